package dev.mote.program.array;

import dev.mote.program.Type;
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
        for (Step step : code) {
            if (step.op == ArrayOp.ACCUMULATE && step.immediate == array) {
                return true;
            }
        }
        return false;
    }
}
