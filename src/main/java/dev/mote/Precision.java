package dev.mote;

/** The floating-point format in which particles are held and moved. */
public enum Precision {
    /** IEEE 754 binary64, Java's {@code double}. */
    FLOAT64,
    /** IEEE 754 binary32, Java's {@code float}. It halves the memory, and is far faster on most GPUs. */
    FLOAT32;

    /** Returns 64 or 32. */
    public int bits() {
        return this == FLOAT64 ? 64 : 32;
    }
}
