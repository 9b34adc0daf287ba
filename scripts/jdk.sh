# shellcheck shell=sh
# Sourced by the project's scripts. It sets $jdk to a JDK 25 or later, and defines `maven`, which runs Maven on it.
# The caller sets $root to the project's folder.

is_recent_jdk() {
    [ -x "$1/bin/javac" ] && [ -r "$1/release" ] || return 1
    while IFS='=".-' read -r key _ major _; do
        if [ "$key" = JAVA_VERSION ]; then
            [ "$major" -ge 25 ] 2>/dev/null
            return
        fi
    done <"$1/release"
    return 1
}

find_jdk() {
    jdk=${JAVA_HOME:-}
    is_recent_jdk "$jdk" && return
    jdk=$(readlink -f "$(command -v java)" 2>/dev/null) || true
    jdk=${jdk%/bin/java}
    is_recent_jdk "$jdk" && return
    # MOTE_JDK_FOLDER names a folder of JDKs to look through in place of the usual ones.
    if [ -n "${MOTE_JDK_FOLDER:-}" ]; then
        set -- "$MOTE_JDK_FOLDER"/*
    else
        set -- /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/jdk* "${HOME:-}"/.sdkman/candidates/java/* \
            "${HOME:-}"/.jdks/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
            "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
            /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home
    fi
    for jdk; do
        is_recent_jdk "$jdk" && return
    done
    echo "mote: no JDK 25 or later was found. Get one from https://adoptium.net, or with SDKMAN: sdk install java." >&2
    echo "If you have one in an unusual place, set JAVA_HOME to it." >&2
    exit 4
}

maven() {
    if ! command -v mvn >/dev/null; then
        echo "mote: building needs Maven. Install it (apt install maven, brew install maven), and try again." >&2
        exit 4
    fi
    # shellcheck disable=SC2154
    JAVA_HOME=$jdk MAVEN_OPTS="--sun-misc-unsafe-memory-access=allow --enable-native-access=ALL-UNNAMED ${MAVEN_OPTS:-}" \
        mvn --batch-mode --no-transfer-progress -Dstyle.color=never --file "$root/pom.xml" "$@"
}

find_jdk

# Only Java on Linux knows this option, so it cannot stand in jvm.options.
huge_pages=
# shellcheck disable=SC2034 # The caller reads it.
[ ! -d /sys/kernel/mm/transparent_hugepage ] || huge_pages=-XX:+UseTransparentHugePages
