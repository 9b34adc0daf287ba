package dev.mote.program.array;

import dev.mote.program.Type;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The body of a loop whose iterations may run in any order, and at once. So none may read what another stores, nor an
 * array that the kernel accumulates in. Equal kernels share their compiled code.
 *
 * @param name an identifier, chosen by Mote and never by a user, since it appears in generated source
 * @param arrays the type of each array that a launch gives it
 */
public record ArrayKernel(String name, Type real, List<Type> arrays, List<Step> code) {
    /**
     * One operation. Its operands a, b and c are the positions of earlier ones in its own block or an enclosing one, or
     * −1.
     *
     * @param isReal whether its result is a real
     */
    public record Step(ArrayOp op, boolean isReal, int a, int b, int c, long immediate) {
        // Written out, because a record's generated pair takes tens of milliseconds to link at start-up.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Step step
                    && op == step.op
                    && isReal == step.isReal
                    && a == step.a
                    && b == step.b
                    && c == step.c
                    && immediate == step.immediate;
        }

        @Override
        public int hashCode() {
            return (((op.hashCode() * 31 + a) * 31 + b) * 31 + c) * 31 + Long.hashCode(immediate);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ArrayKernel kernel
                && name.equals(kernel.name)
                && real == kernel.real
                && arrays.equals(kernel.arrays)
                && code.equals(kernel.code);
    }

    @Override
    public int hashCode() {
        return name.hashCode() * 31 + code.hashCode();
    }

    public boolean isConstant(int position) {
        return code.get(position).op == ArrayOp.CONSTANT;
    }

    /** Whether it accumulates in one of its arrays. */
    public boolean accumulatesIn(int array) {
        return accesses(ArrayOp.ACCUMULATE, array);
    }

    /**
     * The steps that have the same value in every iteration, and can run before the first. If the whole body is a block on such a
     * condition, its two ends are among them.
     */
    public BitSet invariantSteps() {
        BitSet invariant = new BitSet();
        int depth = 0;
        for (int at = 0; at < code.size() && !invariant.get(at); at++) {
            Step step = code.get(at);
            if (step.op == ArrayOp.IF
                    && invariant.get(step.a)
                    && invariant.nextClearBit(1) == at
                    && endOf(at) == code.size() - 1) {
                invariant.set(at);
                invariant.set(code.size() - 1);
                continue;
            }
            depth += nesting(step);

            boolean isPure =
                    switch (step.op) {
                        case INDEX, VARIABLE, SET, STORE, ACCUMULATE, IF, LOOP, WHILE, END -> false;
                        // A block may be what keeps an index in bounds, or a divisor positive.
                        case LOAD -> depth == 0 && !accesses(ArrayOp.STORE, step.immediate);
                        case DIVIDE -> depth == 0 || step.isReal;
                        default -> true;
                    };
            invariant.set(
                    at,
                    isPure
                            && (step.a < 0 || invariant.get(step.a))
                            && (step.b < 0 || invariant.get(step.b))
                            && (step.c < 0 || invariant.get(step.c)));
        }
        return invariant;
    }

    private int endOf(int block) {
        int at = block;
        for (int depth = 1; depth > 0; depth += nesting(code.get(at))) {
            at++;
        }
        return at;
    }

    private static int nesting(Step step) {
        return step.op == ArrayOp.IF || step.op == ArrayOp.LOOP ? 1 : step.op == ArrayOp.END ? -1 : 0;
    }

    private boolean accesses(ArrayOp op, long array) {
        for (Step step : code) {
            if (step.op == op && step.immediate == array) {
                return true;
            }
        }
        return false;
    }
}
