package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Queues 1 / ΣV², where V is the total weight on each distinct index of a sample. The sums are integers, exact in any order. */
final class DistinctEss {
    /** The weights are scaled to sum to about this, so that the high words of their squares sum to at most 2^60. */
    private static final long SCALED_TOTAL = 1L << 62;
    /** On the CPU a longer loop is shared among threads, each with its own copy of the counts. */
    private static final int UNSHARED_LOOP = 16_000;

    private final Workspace workspace;
    /** The position where each index's run starts, and then an element for each other position to write to. */
    private @Nullable Integers starts;
    /** Zeros between calls. */
    private @Nullable Integers counts;

    DistinctEss(Workspace workspace) {
        this.workspace = workspace;
    }

    /** For an index of each of some weighted particles. They are sorted, and differ by less than a span. */
    DoubleSupplier ofSorted(Integers indices, int span, WeightedParticles weights) {
        int count = weights.count();
        Integers runs = atLeast(starts, Type.I32, Math.addExact(span, count));
        starts = runs;
        // Neither loop branches, as the ends of runs are as good as random. Element 0 of the starts stays 0.
        workspace.forEach("find_runs", count, (loop, i) -> {
            IntValue index = indices.get(i);
            IntValue isFirst = isNegative(
                    indices.get(i.minus(isNegative(loop.constant(0).minus(i)))).minus(index));
            IntValue run = index.minus(indices.get(loop.constant(0)));
            runs.set(isFirst.select(run, i.plus(loop.integer(span))), i);
        });
        Integers cumulative = weights.cumulativeWeights();
        return ofTotals(weights, i -> {
            ArrayLoop loop = i.loop();
            IntValue index = indices.get(i);
            IntValue hasNext = isNegative(i.minus(loop.integer(count - 1)));
            IntValue isLast =
                    isNegative(index.minus(indices.get(i.plus(hasNext)))).or(hasNext.not());
            IntValue start = runs.get(index.minus(indices.get(loop.constant(0))));
            return isLast.select(cumulative.get(i.plus(1)).minus(cumulative.get(start)), loop.constant(0));
        });
    }

    /** What {@link #ofSorted} gives if no index repeats. */
    DoubleSupplier ofDistinct(WeightedParticles weights) {
        Integers cumulative = weights.cumulativeWeights();
        return ofTotals(weights, i -> cumulative.get(i.plus(1)).minus(cumulative.get(i)));
    }

    /** For indices of equal weight in any order, each below a span. */
    DoubleSupplier ofUnsorted(Integers indices, int span) {
        int count = indices.length();
        Integers repeats = atLeast(counts, Type.I64, span);
        counts = repeats;
        Integers sum = workspace.longs(1, 1);
        addToCounts(indices, repeats, 1);
        workspace.forEach("square_counts", count, (_, i) -> sum.add(0, repeats.get(indices.get(i))));
        addToCounts(indices, repeats, -1);
        return ratio((double) count * count, sum, count);
    }

    private DoubleSupplier ofTotals(WeightedParticles weights, UnaryOperator<IntValue> totalAt) {
        long scale = SCALED_TOTAL / weights.totalWeight();
        Integers sum = workspace.longs(1, 1);
        workspace.forEach("square_totals", weights.count(), (loop, i) -> {
            IntValue total = totalAt.apply(i).times(loop.integer(scale));
            sum.add(0, total.timesRounded(total));
        });
        double whole = (double) (scale * weights.totalWeight());
        return ratio(Math.scalb(whole * whole, -Long.SIZE), sum, weights.count());
    }

    private void addToCounts(Integers indices, Integers repeats, int amount) {
        int most = workspace.deviceBytesFree().isPresent() ? indices.length() : UNSHARED_LOOP;
        for (long done = 0; done < indices.length(); done += most) {
            long first = done;
            workspace.forEach(
                    "count_draws",
                    (int) Math.min(most, indices.length() - first),
                    (loop, i) -> repeats.add(indices.get(i.plus(loop.integer(first))), loop.integer(amount)));
        }
    }

    private DoubleSupplier ratio(double squaredTotal, Integers sum, int count) {
        Supplier<HostArray> squares = workspace.take(sum);
        return () -> Math.clamp(squaredTotal / (double) squares.get().bits(0, 0), 1, count);
    }

    private Integers atLeast(@Nullable Integers old, Type type, int length) {
        if (old != null && old.length() >= length) {
            return old;
        }
        if (old != null) {
            workspace.free(old);
        }
        return new Integers(workspace.allocate(type, 1, length));
    }

    private static IntValue isNegative(IntValue value) {
        return value.shiftRightUnsigned(Long.SIZE - 1);
    }
}
