package dev.mote.program.array;

import dev.mote.program.Routine;

/**
 * A real in the body of an {@link ArrayLoop}. Every comparison with NaN is false. A literal becomes part of the kernel, so
 * a number that differs between launches comes from {@link ArrayLoop#real}.
 */
public record RealValue(ArrayLoop loop, int position) {
    public RealValue constant(double literal) {
        return loop.realConstant(literal);
    }

    /** A variable that starts at this value. */
    public RealValue variable() {
        return new RealValue(loop, loop.add(ArrayOp.VARIABLE, true, position, -1, -1, 0));
    }

    /** Assigns to this {@link #variable}. */
    public void set(RealValue value) {
        loop.assign(position, value.position);
    }

    public RealValue plus(RealValue other) {
        return apply(ArrayOp.ADD, other);
    }

    public RealValue plus(double literal) {
        return plus(constant(literal));
    }

    public RealValue minus(RealValue other) {
        return apply(ArrayOp.SUBTRACT, other);
    }

    public RealValue minus(double literal) {
        return minus(constant(literal));
    }

    public RealValue times(RealValue other) {
        return apply(ArrayOp.MULTIPLY, other);
    }

    public RealValue times(double literal) {
        return times(constant(literal));
    }

    public RealValue over(RealValue other) {
        return apply(ArrayOp.DIVIDE, other);
    }

    public RealValue over(double literal) {
        return over(constant(literal));
    }

    public IntValue below(RealValue other) {
        return new IntValue(loop, loop.add(ArrayOp.LESS, false, position, other.position, -1, 0));
    }

    public IntValue below(double literal) {
        return below(constant(literal));
    }

    public IntValue above(RealValue other) {
        return other.below(this);
    }

    public IntValue above(double literal) {
        return above(constant(literal));
    }

    public IntValue is(RealValue other) {
        return new IntValue(loop, loop.add(ArrayOp.EQUAL, false, position, other.position, -1, 0));
    }

    public IntValue is(double literal) {
        return is(constant(literal));
    }

    public RealValue min(RealValue other) {
        return other.below(this).select(other, this);
    }

    public RealValue min(double literal) {
        return min(constant(literal));
    }

    public RealValue max(RealValue other) {
        return other.above(this).select(other, this);
    }

    public RealValue max(double literal) {
        return max(constant(literal));
    }

    public RealValue sqrt() {
        return new RealValue(loop, loop.add(ArrayOp.SQRT, true, position, -1, -1, 0));
    }

    /** One of the instruction set's functions of a real, such as the logarithm, with the bits that a model would get. */
    public RealValue apply(Routine function) {
        return new RealValue(loop, new ProgramInliner(loop).inline(function.program(loop.precision()), position)[0]);
    }

    /** Rounds towards 0, and saturates. NaN gives 0. */
    public IntValue toInteger() {
        return new IntValue(loop, loop.add(ArrayOp.TO_INTEGER, false, position, -1, -1, 0));
    }

    private RealValue apply(ArrayOp op, RealValue other) {
        return new RealValue(loop, loop.add(op, true, position, other.position, -1, 0));
    }
}
