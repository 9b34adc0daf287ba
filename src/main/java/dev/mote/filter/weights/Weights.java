package dev.mote.filter.weights;

import dev.mote.engine.ParallelLoop;
import dev.mote.engine.WeightSummary;
import java.util.Arrays;

/** Importance weights on the host, held as w = exp(log-weight − the largest) with their sum. It is immutable. */
public final class Weights {
    private final double maxLogWeight;

    /** They are NaN if none has weight. */
    private final double[] scaled;

    private final double sum;

    private Weights(double maxLogWeight, double[] scaled, double sum) {
        this.maxLogWeight = maxLogWeight;
        this.scaled = scaled;
        this.sum = sum;
    }

    /** From log-weights. The sum is taken in order. */
    public static Weights of(double[] logWeights) {
        double max = Arrays.stream(logWeights).max().orElseThrow();
        double[] scaled = exp(logWeights, max);
        return new Weights(max, scaled, sum(scaled));
    }

    /** From log-weights that an engine has summed. */
    public static Weights of(double[] logWeights, WeightSummary summary) {
        return new Weights(summary.maxLogWeight(), exp(logWeights, summary.maxLogWeight()), summary.weightSum());
    }

    /** From weights on any scale, in an array that nothing will change. */
    public static Weights ofLinear(double[] weights) {
        return new Weights(0, weights, sum(weights));
    }

    /** W = 1 / count, for each of so many. */
    public static double[] equal(int count) {
        double[] weights = new double[count];
        Arrays.fill(weights, 1.0 / count);
        return weights;
    }

    /** Turns log-weights that an engine has summed into weights with a given total, in place, as a filter has many. */
    public static void normalize(double[] logWeights, WeightSummary summary, double total, ParallelLoop threads) {
        double scale = total / summary.weightSum();
        threads.forParts(logWeights.length, (_, from, to) -> {
            for (int i = from; i < to; i++) {
                logWeights[i] =
                        summary.hasFailed() ? 0 : scale * StrictMath.exp(logWeights[i] - summary.maxLogWeight());
            }
        });
    }

    /** The same weights, with their sum taken by Kahan's compensated summation. */
    public Weights compensated() {
        return new Weights(maxLogWeight, scaled, Arrays.stream(scaled).sum());
    }

    /** The logarithm of the sum of the weights that it was given. */
    public double logSum() {
        return maxLogWeight == Double.NEGATIVE_INFINITY ? maxLogWeight : maxLogWeight + StrictMath.log(sum);
    }

    /** The logarithm of their mean. */
    public double logMean() {
        return maxLogWeight == Double.NEGATIVE_INFINITY
                ? maxLogWeight
                : maxLogWeight + StrictMath.log(sum / scaled.length);
    }

    /** What an engine would find, with no moments. */
    public WeightSummary summary() {
        double squares = 0;
        for (double weight : scaled) {
            squares += weight * weight;
        }
        double total = maxLogWeight == Double.NEGATIVE_INFINITY ? 0 : sum;
        return new WeightSummary(maxLogWeight, total, squares, new double[0], new double[0]);
    }

    /** W = w / Σw, in a new array. */
    public double[] normalized() {
        return Arrays.stream(scaled).map(weight -> weight / sum).toArray();
    }

    /**
     * Systematic resampling to any size: ancestor i inverts the cumulative weights at (i + u) / count. A count of 1 is one
     * categorical draw. Rounding never picks a particle of no weight.
     */
    public int[] systematic(int count, double uniform) {
        int[] ancestors = new int[count];
        int next = 0;
        int found = 0;
        double cumulative = 0;
        for (int i = 0; i < count; i++) {
            for (; next < scaled.length && cumulative <= (i + uniform) / count * sum; next++) {
                cumulative += scaled[next];
                found = scaled[next] > 0 ? next : found;
            }
            ancestors[i] = found;
        }
        return ancestors;
    }

    private static double[] exp(double[] logWeights, double max) {
        return Arrays.stream(logWeights).map(own -> StrictMath.exp(own - max)).toArray();
    }

    private static double sum(double[] weights) {
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        return sum;
    }
}
