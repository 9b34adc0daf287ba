package dev.mote.filter.weights;

import dev.mote.engine.ParallelLoop;
import dev.mote.engine.host.HistogramSelection;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import java.util.Arrays;

/**
 * Weighted quantiles. The quantile at p is the least value at which the cumulative weight reaches p. Weights are in fixed
 * point here, so their sums are exact and no order matters.
 */
public final class WeightedQuantiles {
    private static final double TOTAL = 0x1p61;

    private WeightedQuantiles() {}

    /** Those of some values on the host, under weights that sum to 1. A value of no weight may be anything, even NaN. */
    public static double[] of(double[] values, double[] weights, double[] probabilities, ParallelLoop threads) {
        long[] cumulative = new long[values.length + 1];
        for (int i = 0; i < values.length; i++) {
            cumulative[i + 1] = cumulative[i] + (weights[i] > 0 ? Math.max(1, (long) (weights[i] * TOTAL)) : 0);
        }
        return new HistogramSelection(threads)
                .select(
                        new HostArray(Type.F64, new Object[] {values}, values.length),
                        HostArray.of(cumulative),
                        ranks(probabilities, cumulative[values.length]));
    }

    /** The cumulative weight that each quantile must reach. */
    static long[] ranks(double[] probabilities, long total) {
        long[] ranks = new long[probabilities.length];
        Arrays.setAll(ranks, i -> Math.clamp((long) (probabilities[i] * total), 1, total));
        return ranks;
    }
}
