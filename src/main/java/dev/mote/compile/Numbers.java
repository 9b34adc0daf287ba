package dev.mote.compile;

import dev.mote.program.Type;

/** Numbers as messages show them. */
public final class Numbers {
    private Numbers() {}

    /** The shortest text that tells a number from its neighbours, with no ".0". */
    public static String shown(double value) {
        return shown(value, Type.F64);
    }

    static String shown(double value, Type type) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return type == Type.F64 ? Double.toString(value) : Float.toString((float) value);
    }
}
