package dev.mote.engine.simd.x86;

/**
 * The vector instructions in use, from volume 2 of Intel's Software Developer's Manual. Each has a form for 32-bit
 * lanes and one for 64-bit lanes. On AVX-512, all are in its foundation.
 */
enum Opcode {
    LOAD(0x10),
    STORE(0x11),
    MOVE(0x28),
    SQRT(0x51),
    ADD(0x58),
    MULTIPLY(0x59),
    SUBTRACT(0x5C),
    /** a &lt; b ? a : b, whatever NaN or zero they are. */
    MINIMUM(0x5D),
    DIVIDE(0x5E),
    /** a &gt; b ? a : b. */
    MAXIMUM(0x5F),
    COMPARE(0xC2),
    /** AVX2 only. Each lane's top bit, into a general register. */
    SIGNS(0x50),
    /** No vector instruction: see {@link Assembler#prefetch}. */
    PREFETCH(0x18),
    STORE_FIRST_LANE(1, 0x11, 0x11),
    AND(1, 0xDB, 0xDB),
    OR(1, 0xEB, 0xEB),
    XOR(1, 0xEF, 0xEF),
    WORD_ADD(1, 0xFE, 0xD4),
    WORD_SUBTRACT(1, 0xFA, 0xFB),
    /** The register field says which way. */
    SHIFT(1, 0x72, 0x73),
    /** AVX-512 only. */
    ROTATE(1, 0x72, 0x72),
    /** Reals to 32-bit words, towards zero. */
    TRUNCATE(1, 0x5B, 0xE6),
    /** The low halves of 64-bit lanes, to their whole products. */
    MULTIPLY_HALVES(1, 0xF4, 0xF4),
    /** For 32-bit lanes only, like the next three. */
    PERMUTE(2, 0x36, 0x36),
    WORD_MULTIPLY(2, 0x40, 0x40),
    WORD_ABOVE(1, 0x66, 0x66),
    /** AVX-512 only. */
    SUBTRACT_BY_MASK(1, 0xFA, 0xFA),
    /** AVX-512 only. It picks from its first and third operands, into the first. */
    PERMUTE_TWO(2, 0x7F, 0x7F),
    /** 32-bit words to 64-bit ones. */
    WIDEN(2, 0x35, 0x35),
    /** Joins two halves on AVX2. */
    INSERT_128(3, 0x38, 0x38),
    /** The same on AVX-512, for 64-bit lanes. */
    INSERT_256(3, 0x3A, 0x3A),
    BROADCAST(2, 0x58, 0x59),
    /** AVX-512 only. */
    BLEND_BY_MASK(2, 0x65, 0x65),
    /** result = second·result + third. */
    FMA_ONTO_FACTOR(2, 0xA8, 0xA8),
    /** result = second·third + result. */
    FMA_ONTO_ADDEND(2, 0xB8, 0xB8),
    /** AVX2 only. */
    BLEND_BY_VECTOR(3, 0x4A, 0x4B);

    /** 1 for 0F, 2 for 0F38 and 3 for 0F3A. */
    final int map;

    private final int narrow;
    private final int wide;
    private final boolean widthInPrefix;

    Opcode(int code) {
        map = 1;
        narrow = code;
        wide = code;
        widthInPrefix = true;
    }

    Opcode(int map, int narrow, int wide) {
        this.map = map;
        this.narrow = narrow;
        this.wide = wide;
        widthInPrefix = false;
    }

    int code(boolean isWide) {
        return isWide ? wide : narrow;
    }

    /** 0 for none, 1 for 66, 2 for F3 and 3 for F2. */
    int prefix(boolean isWide) {
        if (this == STORE_FIRST_LANE) {
            return isWide ? 3 : 2;
        }
        if (this == TRUNCATE) {
            return isWide ? 1 : 2;
        }
        return widthInPrefix && !isWide ? 0 : 1;
    }

    /** About how many cycles its result takes. */
    int latency() {
        return switch (this) {
            case DIVIDE, SQRT -> 16;
            case COMPARE -> 6;
            case MULTIPLY, FMA_ONTO_ADDEND -> 4;
            default -> 2;
        };
    }

    /** Whether its AVX2 form gives the width in the W bit, as all the AVX-512 forms do. */
    boolean hasWidthBit() {
        return this == FMA_ONTO_FACTOR || this == FMA_ONTO_ADDEND;
    }
}
