package dev.mote.filter.weights;

import dev.mote.engine.ParallelLoop;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** The distribution of a marginalised state: each particle's normal, under weights that sum to 1. */
public record NormalMixture(double[] means, double[] variances, double[] weights) {
    /** No probability that a double can tell from 0 lies further out, in sds. */
    private static final double TAIL_SDS = 40;

    private static final double TOLERANCE = 1e-12;

    public double[] quantiles(double[] probabilities, ParallelLoop threads) {
        DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
        for (int i = 0; i < means.length; i++) {
            if (weights[i] > 0) {
                ends.accept(means[i] - TAIL_SDS * sd(i));
                ends.accept(means[i] + TAIL_SDS * sd(i));
            }
        }
        if (IntStream.range(0, means.length).noneMatch(i -> weights[i] > 0 && sd(i) > 0)) {
            return WeightedQuantiles.of(means, weights, probabilities, threads);
        }
        double low = Math.nextDown(ends.getMin());
        double high = Math.nextUp(ends.getMax());
        double total = cdf(high);
        BrentSolver solver = new BrentSolver(Math.ulp(1.0), TOLERANCE * (high - low), 0);
        return Arrays.stream(probabilities)
                .map(p -> p == 0 || p == 1
                        ? (p - 0.5) * Double.POSITIVE_INFINITY
                        : solver.findRoot(x -> cdf(x) - p * total, low, high))
                .toArray();
    }

    private double cdf(double x) {
        double sum = 0;
        for (int i = 0; i < means.length; i++) {
            if (weights[i] > 0) {
                sum += weights[i]
                        * (sd(i) > 0 ? Erfc.value((means[i] - x) / sd(i) / Math.sqrt(2)) / 2 : x >= means[i] ? 1 : 0);
            }
        }
        return sum;
    }

    private double sd(int particle) {
        return Math.sqrt(Math.max(0, variances[particle]));
    }
}
