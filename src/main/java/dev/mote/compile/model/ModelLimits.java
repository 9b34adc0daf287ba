package dev.mote.compile.model;

/** Bounds on a model's size. They lie far above real use, and keep a runaway model from taking all time or memory. */
public final class ModelLimits {
    static final int ARRAY_SIZE = 10_000;

    /** The indices of one array. */
    static final int ARRAY_RANK = 8;

    /** The states and reports, counting each element. */
    static final int COLUMNS = 2_000;

    /** The operations in a block, once its loops are unrolled. */
    public static final int OPERATIONS = 100_000;

    /** The expressions and loop iterations that unrolling a block may visit. */
    static final int VISITS = 2_000_000;

    /** How deep among expressions and calls a function may be called. It keeps recursion within a small stack. */
    static final int CALL_DEPTH = 100;

    /** The length of an mvnormal, whose cost grows with the cube. */
    static final int MVNORMAL_LENGTH = 64;

    public static final int SUB_STEPS = 100_000;

    /** Those of a multinomial, an Euler-multinomial or a Dirichlet. */
    static final int CATEGORIES = 256;

    private ModelLimits() {}
}
