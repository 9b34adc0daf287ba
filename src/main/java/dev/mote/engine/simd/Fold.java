package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.program.Layout;
import dev.mote.program.Op;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Reduces a slot to one value by halves, in the order that the reference defines: three halvings to a sweep. */
final class Fold {
    private static final int WAYS = 8;

    private final boolean isMaximum;
    private final Loop loop;
    private final int work;

    private Fold(boolean isMaximum, Arena arena, Place work) {
        this.isMaximum = isMaximum;
        this.work = work.offset();
        loop = arena.vectors().loop(segment(arena.precision()));
    }

    /** A sum that uses the first eighth of a slot for its work. */
    static Fold sum(Arena arena, Place work) {
        return new Fold(false, arena, work);
    }

    /** The same for the largest value. Where there is a NaN, it may give any of the values. */
    static Fold maximum(Arena arena, Place work) {
        return new Fold(true, arena, work);
    }

    /** Reduces some values, whose number is a power of two from 64. */
    double of(Scratch scratch, int at, int length) {
        Reals memory = scratch.memory;
        int from = at;
        int left = length;
        while (left > Loop.WIDEST) {
            left /= WAYS;
            for (int way = 0; way < WAYS; way++) {
                scratch.offsets[way] = from + way * left;
            }
            from = from == work ? work + Layout.TILE / WAYS : work;
            scratch.offsets[WAYS] = from;
            loop.run(memory.array(), scratch.offsets, left);
        }
        for (int half = left / 2; half >= 1; half /= 2) {
            for (int i = from; i < from + half; i++) {
                double low = memory.get(i);
                double high = memory.get(i + half);
                memory.set(i, isMaximum ? Math.max(low, high) : low + high);
            }
        }
        return memory.get(from);
    }

    private Segment segment(Precision precision) {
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
