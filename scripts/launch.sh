# shellcheck shell=sh disable=SC2154
# Sourced by the launchers of a clone and of a release. `launch` runs the command line, in place of the shell.
# The caller sets $root, and $app to the folder of the jars. It may set $spark_jars to a folder of Spark's.

# shellcheck source=scripts/jdk.sh
. "$root/scripts/jdk.sh"
# shellcheck source=scripts/tornado.sh
. "$root/scripts/tornado.sh"

wants_spark() {
    for word; do
        case $word in
        --spark | --spark=*) return 0 ;;
        esac
    done
    return 1
}

launch() {
    # In the C locale, Java could not open a file whose name is not ASCII.
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX) export LC_ALL=C.UTF-8 ;;
    esac

    columns=0
    if [ -t 2 ]; then
        columns=$(stty size <&2 2>/dev/null) || true
        columns=${columns#* }
        [ "${columns:-0}" -gt 0 ] || columns=80
    fi

    # Spark's options and TornadoVM's rule out the start-up cache, so only the commands that may use them get them.
    start=-XX:AOTCache=$app/start-up.aot
    jars="$app/*"
    if wants_spark "$@"; then
        start=@$root/scripts/spark.options
        [ ! -d "${SPARK_HOME:-}/jars" ] || spark_jars=$SPARK_HOME/jars
        jars=${spark_jars:+$spark_jars/*:}$jars
    elif [ -f "$app/tornado.options" ]; then
        case " $* " in
        " devices "* | " check "* | *" --engine"[\ =][Tt][Oo][Rr][Nn][Aa][Dd][Oo]" "*) start=@$app/tornado.options ;;
        esac
    fi

    # shellcheck disable=SC2086 # MOTE_JAVA_OPTS holds several words.
    exec "$jdk/bin/java" "@$root/scripts/jvm.options" $huge_pages "$start" -Dmote.terminal.columns="$columns" \
        ${MOTE_JAVA_OPTS:-} -cp "$jars" dev.mote.cli.Main "$@"
}
