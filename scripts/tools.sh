# shellcheck shell=sh disable=SC2154
# Sourced by ./bench and ./experiments. `run_tool` builds the tests' classes, and runs one in place of the shell.

# shellcheck source=scripts/jdk.sh
. "$root/scripts/jdk.sh"

run_tool() {
    build=$root/target/bench
    mkdir -p "$build"
    if ! maven --quiet -Pbench test-compile dependency:build-classpath -Dmdep.outputFile="$build/classpath" \
        >"$build/log" 2>&1; then
        cat "$build/log" >&2
        exit 1
    fi
    # JMH's forks inherit these options, which are the launcher's.
    # shellcheck disable=SC2086 # MOTE_JAVA_OPTS holds several words.
    exec "$jdk/bin/java" "@$root/scripts/jvm.options" $huge_pages --sun-misc-unsafe-memory-access=allow \
        -Dstdout.encoding=UTF-8 ${MOTE_JAVA_OPTS:-} -cp "$build/test-classes:$build/classes:$(cat "$build/classpath")" "$@"
}
