# shellcheck shell=sh
# Sourced by the project's scripts. It sets $tornado to the SDK that TORNADOVM_HOME names, or to nothing if there is
# none, and defines `tornado_options`, which prints an argument file that loads it.

tornado=
if [ -n "${TORNADOVM_HOME:-}" ] && [ -d "$TORNADOVM_HOME/share/java/tornado" ]; then
    tornado=$(readlink -f "$TORNADOVM_HOME")
    export TORNADOVM_HOME="$tornado"
fi

# These are the SDK's own options, less three: its choice of collector, which clashes with Mote's; the working
# directory on the module path, where a stray jar would stop Java; and ALL-SYSTEM, which makes Java print a warning.
tornado_options() {
    set -- "$tornado/tornado-argfile.template"
    [ -f "$1" ] || set -- "$tornado/tornado-argfile"
    if [ ! -f "$1" ]; then
        echo "mote: $1 is missing. Make it with: tornado --generate-argfile" >&2
        exit 4
    fi
    # shellcheck disable=SC2016 # The template holds the variable's name.
    sed -e '/^-XX:+Use.*GC/d' -e 's/^--module-path \.:/--module-path /' -e 's/ALL-SYSTEM,/java.se,jdk.compiler,jdk.zipfs,/' \
        -e 's|${TORNADOVM_HOME}|"'"$(printf %s "$tornado" | sed 's/[&|]/\\&/g')"'"|g' "$1"
    # Graal stops inlining after 5000 calls, which fails a larger model's build. It reads this only from the command line.
    echo -Djdk.graal.MethodInlineBailoutLimit=100000000
    # TornadoVM calls sun.misc.Unsafe, about which Java would warn.
    echo --sun-misc-unsafe-memory-access=allow
}
