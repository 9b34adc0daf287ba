package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.program.Op;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Reduces a slot to one value by halves, in the order that the reference defines. A plan takes it down to one vector or
 * less, three halvings to a sweep.
 *
 * @param at where the plan leaves the values that are left
 */
record Fold(boolean isMaximum, int at, int left) {
    private static final int WAYS = 8;

    /** Adds the sweeps that sum a slot's first values, whose number is a power of two from 64. */
    static Fold sum(Planner planner, Place values, int length) {
        return plan(false, planner, values, length);
    }

    /** The same for the largest value. Where there is a NaN, it may give any of the values. */
    static Fold maximum(Planner planner, Place values, int length) {
        return plan(true, planner, values, length);
    }

    /** The result, once after each run of the plan. */
    double finish(Scratch scratch) {
        return isMaximum ? scratch.memory.largest(at, left) : scratch.memory.sumByHalves(at, left);
    }

    private static Fold plan(boolean isMaximum, Planner planner, Place values, int length) {
        Segment segment = segment(isMaximum, planner.arena().precision());
        int from = values.offset();
        int left = length;
        while (left > Loop.WIDEST) {
            left /= WAYS;
            int[] offsets = new int[WAYS + 1];
            for (int way = 0; way < WAYS; way++) {
                offsets[way] = from + way * left;
            }
            // A sweep over fewer than a vector's lanes reads on past them.
            from = planner.arena().reserve(Loop.roundUp(left) + Loop.WIDEST);
            offsets[WAYS] = from;
            planner.add(new Draft.Sweep(segment, offsets, Loop.roundUp(left)));
        }
        return new Fold(isMaximum, from, left);
    }

    private static Segment segment(boolean isMaximum, Precision precision) {
        Type real = Type.real(precision);
        List<Segment.Operation> operations = new ArrayList<>();
        int[] values = new int[WAYS];
        Arrays.setAll(values, way -> way);
        for (int half = WAYS / 2; half >= 1; half /= 2) {
            for (int i = 0; i < half; i++) {
                int[] pair = {values[i], values[i + half]};
                if (isMaximum) {
                    int[] choice = {WAYS + operations.size(), pair[1], pair[0]};
                    operations.add(new Segment.Operation(Op.LESS, Type.BOOL, pair, 0));
                    operations.add(new Segment.Operation(Op.SELECT, real, choice, 0));
                } else {
                    operations.add(new Segment.Operation(Op.ADD, real, pair, 0));
                }
                values[i] = WAYS + operations.size() - 1;
            }
        }
        List<Segment.Operand> operands = Collections.nCopies(WAYS, new Segment.Operand(real, false));
        return new Segment(precision, operands, operations, List.of(values[0]));
    }
}
