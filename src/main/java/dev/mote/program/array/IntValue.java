package dev.mote.program.array;

/**
 * A 64-bit integer in the body of an {@link ArrayLoop}, or a condition, which is 1 or 0. A literal becomes part of the
 * kernel, so a number that differs between launches comes from {@link ArrayLoop#integer}.
 */
public record IntValue(ArrayLoop loop, int position) {
    public IntValue constant(long literal) {
        return loop.constant(literal);
    }

    /** A variable that starts at this value. */
    public IntValue variable() {
        return new IntValue(loop, loop.add(ArrayOp.VARIABLE, false, position, -1, -1, 0));
    }

    /** Assigns to this {@link #variable}. */
    public void set(IntValue value) {
        loop.assign(position, value.position);
    }

    public IntValue plus(IntValue other) {
        return apply(ArrayOp.ADD, other);
    }

    public IntValue plus(long literal) {
        return plus(constant(literal));
    }

    public IntValue minus(IntValue other) {
        return apply(ArrayOp.SUBTRACT, other);
    }

    public IntValue minus(long literal) {
        return minus(constant(literal));
    }

    public IntValue times(IntValue other) {
        return apply(ArrayOp.MULTIPLY, other);
    }

    public IntValue times(long literal) {
        return times(constant(literal));
    }

    /** Rounds towards 0. The divisor must be positive. */
    public IntValue over(IntValue other) {
        return apply(ArrayOp.DIVIDE, other);
    }

    public IntValue over(long literal) {
        return over(constant(literal));
    }

    public IntValue and(IntValue other) {
        return apply(ArrayOp.AND, other);
    }

    public IntValue and(long literal) {
        return and(constant(literal));
    }

    public IntValue or(IntValue other) {
        return apply(ArrayOp.OR, other);
    }

    public IntValue or(long literal) {
        return or(constant(literal));
    }

    public IntValue xor(IntValue other) {
        return apply(ArrayOp.XOR, other);
    }

    public IntValue xor(long literal) {
        return xor(constant(literal));
    }

    /** ⌊this·other / 2^64⌋. */
    public IntValue timesHigh(IntValue other) {
        return apply(ArrayOp.MULTIPLY_HIGH, other);
    }

    /** this·other / 2^64, to the nearest integer, so that a sum of many has no bias. */
    public IntValue timesRounded(IntValue other) {
        return timesHigh(other).plus(times(other).shiftRightUnsigned(Long.SIZE - 1));
    }

    public IntValue shiftLeft(int distance) {
        return new IntValue(loop, loop.add(ArrayOp.SHIFT_LEFT, false, position, -1, -1, distance));
    }

    public IntValue shiftRight(int distance) {
        return new IntValue(loop, loop.add(ArrayOp.SHIFT_RIGHT, false, position, -1, -1, distance));
    }

    public IntValue shiftRightUnsigned(int distance) {
        return new IntValue(loop, loop.add(ArrayOp.SHIFT_RIGHT_UNSIGNED, false, position, -1, -1, distance));
    }

    public IntValue below(IntValue other) {
        return new IntValue(loop, loop.add(ArrayOp.LESS, false, position, other.position, -1, 0));
    }

    public IntValue below(long literal) {
        return below(constant(literal));
    }

    public IntValue above(IntValue other) {
        return other.below(this);
    }

    public IntValue above(long literal) {
        return above(constant(literal));
    }

    public IntValue is(IntValue other) {
        return new IntValue(loop, loop.add(ArrayOp.EQUAL, false, position, other.position, -1, 0));
    }

    public IntValue is(long literal) {
        return is(constant(literal));
    }

    public IntValue min(IntValue other) {
        return other.below(this).select(other, this);
    }

    public IntValue min(long literal) {
        return min(constant(literal));
    }

    public IntValue max(IntValue other) {
        return other.above(this).select(other, this);
    }

    public IntValue max(long literal) {
        return max(constant(literal));
    }

    /** The opposite of this condition. */
    public IntValue not() {
        return xor(1);
    }

    /** Picks by this condition. Both are computed. */
    public IntValue select(IntValue ifTrue, IntValue ifFalse) {
        return new IntValue(loop, loop.add(ArrayOp.SELECT, false, position, ifTrue.position, ifFalse.position, 0));
    }

    public RealValue select(RealValue ifTrue, RealValue ifFalse) {
        return new RealValue(loop, loop.add(ArrayOp.SELECT, true, position, ifTrue.position(), ifFalse.position(), 0));
    }

    public RealValue toReal() {
        return new RealValue(loop, loop.add(ArrayOp.TO_REAL, true, position, -1, -1, 0));
    }

    private IntValue apply(ArrayOp op, IntValue other) {
        // So the columns of an unrolled loop stay constants.
        if (loop.isConstant(position)
                && loop.isConstant(other.position)
                && (op == ArrayOp.ADD || op == ArrayOp.MULTIPLY)) {
            long a = loop.immediate(position);
            long b = loop.immediate(other.position);
            return constant(op == ArrayOp.ADD ? a + b : a * b);
        }
        return new IntValue(loop, loop.add(op, false, position, other.position, -1, 0));
    }
}
