package dev.mote.program.array;

/**
 * The operations of an {@link ArrayKernel}. A value is a 64-bit two's complement integer, or a real of the kernel's
 * precision, and each operation has one right result. A comparison gives the integer 1 or 0.
 */
public enum ArrayOp {
    /** The iteration's number. */
    INDEX,
    /** The immediate holds the bits. */
    CONSTANT,
    /** The immediate says which of the launch's scalars. */
    SCALAR,
    /** A variable that starts as a. */
    VARIABLE,
    /** Sets the variable a to b. */
    SET,
    /** Element b of column a. The immediate says which of the launch's arrays, as it does for the next two. */
    LOAD,
    /** Sets element b of column a to c. A 32-bit integer keeps the low half. */
    STORE,
    /** Adds c to element b of a 64-bit array of one column. Any iterations may add to the same element. */
    ACCUMULATE,
    /** Opens a block that runs if a is not 0. */
    IF,
    /** Opens a block that repeats. */
    LOOP,
    /** Leaves the loop that it stands directly in, if a is 0. */
    WHILE,
    /** Closes the innermost block. */
    END,
    ADD,
    SUBTRACT,
    MULTIPLY,
    /** Of integers, it rounds towards 0, and b must be positive. */
    DIVIDE,
    LESS,
    EQUAL,
    /** b if the comparison a is 1, and c if it is 0. */
    SELECT,
    /** ⌊a·b / 2^64⌋. This and the following, up to the shifts, take integers alone. */
    MULTIPLY_HIGH,
    AND,
    OR,
    XOR,
    /** The immediate holds the distance, as it does for the next two. */
    SHIFT_LEFT,
    /** Keeps the sign. */
    SHIFT_RIGHT,
    SHIFT_RIGHT_UNSIGNED,
    SQRT,
    /** a·b + c, rounded once. */
    FMA,
    /** A real's bits, as {@link dev.mote.program.Type} says that they travel. */
    TO_BITS,
    FROM_BITS,
    /** The nearest real. */
    TO_REAL,
    /** Rounds towards 0, and saturates. NaN gives 0. */
    TO_INTEGER
}
