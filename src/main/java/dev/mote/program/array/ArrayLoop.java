package dev.mote.program.array;

import dev.mote.Precision;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Records the body of a loop, written as ordinary Java, as an {@link ArrayKernel}. The arrays and scalars that the body uses
 * become the arguments of its launch. A value that is made in a block is valid only there.
 */
public final class ArrayLoop {
    private static final int MAX_UNROLLED = 4;

    /** What a loop counts as if only the arrays know its length. */
    private static final int USUAL_TURNS = 8;

    private final Type real;
    private final List<ArrayKernel.Step> code = new ArrayList<>();
    private final List<ArrayStorage> arrays = new ArrayList<>();
    private final List<Long> scalars = new ArrayList<>();
    private double operations;

    /** About how often the next step runs in one iteration. */
    private double turns = 1;

    private ArrayLoop(Type real) {
        this.real = real;
    }

    /** Takes a body, which gets the loop and the iteration's number. */
    public static ArrayLaunch record(String name, Type real, int count, BiConsumer<ArrayLoop, IntValue> body) {
        ArrayLoop loop = new ArrayLoop(real);
        body.accept(loop, new IntValue(loop, loop.add(ArrayOp.INDEX, false, -1, -1, -1, 0)));
        List<Type> types = new ArrayList<>();
        loop.arrays.forEach(array -> types.add(array.type()));
        long[] scalars = new long[loop.scalars.size()];
        Arrays.setAll(scalars, loop.scalars::get);
        return new ArrayLaunch(
                new ArrayKernel(name, real, types, loop.code), count, loop.arrays, scalars, (long) loop.operations);
    }

    /** A number that may differ between launches of the same kernel. */
    public IntValue integer(long value) {
        scalars.add(value);
        return new IntValue(this, add(ArrayOp.SCALAR, false, -1, -1, -1, scalars.size() - 1L));
    }

    /** The same for a real, which is rounded to the precision. */
    public RealValue real(double value) {
        scalars.add(real.encode(value));
        return new RealValue(this, add(ArrayOp.SCALAR, true, -1, -1, -1, scalars.size() - 1L));
    }

    /** A number that is part of the kernel. */
    public IntValue constant(long literal) {
        return new IntValue(this, add(ArrayOp.CONSTANT, false, -1, -1, -1, literal));
    }

    public RealValue realConstant(double literal) {
        return new RealValue(this, add(ArrayOp.CONSTANT, true, -1, -1, -1, real.encode(literal)));
    }

    /** Runs a block where a condition holds. */
    public void when(IntValue condition, Runnable block) {
        mark(ArrayOp.IF, condition.position());
        block.run();
        mark(ArrayOp.END, -1);
    }

    /** Repeats a block. The caller must bound it, whatever the arrays hold: a filter that has failed leaves anything in them. */
    public void repeatWhile(Supplier<IntValue> condition, Runnable block) {
        repeat(USUAL_TURNS, condition, block);
    }

    /** Runs a block for each number from one up to another, in order. */
    public void forRange(IntValue from, IntValue to, Consumer<IntValue> block) {
        IntValue next = from.variable();
        repeat(known(to).orElse(USUAL_TURNS), () -> next.below(to), () -> {
            block.accept(next);
            next.set(next.plus(1));
        });
    }

    /** The same below a count that is part of the kernel. A short one is unrolled. */
    public void forRange(int count, Consumer<IntValue> block) {
        if (count > MAX_UNROLLED) {
            forRange(constant(0), constant(count), block);
            return;
        }
        for (int i = 0; i < count; i++) {
            block.accept(constant(i));
        }
    }

    boolean isConstant(int position) {
        return code.get(position).op() == ArrayOp.CONSTANT;
    }

    long immediate(int position) {
        return code.get(position).immediate();
    }

    Precision precision() {
        return real == Type.F64 ? Precision.FLOAT64 : Precision.FLOAT32;
    }

    int add(ArrayOp op, boolean isReal, int a, int b, int c, long immediate) {
        code.add(new ArrayKernel.Step(op, isReal, a, b, c, immediate));
        operations += turns;
        return code.size() - 1;
    }

    void assign(int variable, int value) {
        if (code.get(variable).op() != ArrayOp.VARIABLE) {
            throw new IllegalArgumentException("Only a variable can be set");
        }
        add(ArrayOp.SET, false, variable, value, -1, 0);
    }

    int access(ArrayOp op, ArrayStorage array, IntValue column, IntValue index, int value) {
        if (op == ArrayOp.ACCUMULATE && array.type() != Type.I64) {
            throw new IllegalArgumentException("Sums need a 64-bit array");
        }
        if (!arrays.contains(array)) {
            arrays.add(array);
        }
        return add(
                op,
                op == ArrayOp.LOAD && array.type().isReal(),
                column.position(),
                index.position(),
                value,
                arrays.indexOf(array));
    }

    private void repeat(long times, Supplier<IntValue> condition, Runnable block) {
        double outer = turns;
        turns *= (double) Math.max(1, times);
        mark(ArrayOp.LOOP, -1);
        mark(ArrayOp.WHILE, condition.get().position());
        block.run();
        mark(ArrayOp.END, -1);
        turns = outer;
    }

    private OptionalLong known(IntValue value) {
        ArrayKernel.Step step = code.get(value.position());
        return switch (step.op()) {
            case CONSTANT -> OptionalLong.of(step.immediate());
            case SCALAR -> OptionalLong.of(scalars.get((int) step.immediate()));
            default -> OptionalLong.empty();
        };
    }

    private void mark(ArrayOp op, int condition) {
        add(op, false, condition, -1, -1, 0);
    }
}
