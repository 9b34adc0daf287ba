package dev.mote.filter;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Weighted quantiles, by selection, in time linear in the particles. The quantile at p is the least value at which the
 * running weight reaches p. Weights are whole numbers here, so their sums are exact and no order matters.
 */
final class Quantiles {
    private static final double TOTAL = 0x1p61;

    private final double[] values;
    private final long[] weights;

    /** Which pivots are picked changes the time alone. */
    private final SplittableRandom pivots = new SplittableRandom(0);

    private int count;
    private long total;

    private Quantiles(double[] given, double[] shares) {
        values = given;
        weights = new long[given.length];
        for (int i = 0; i < given.length; i++) {
            // A particle of no weight may hold anything, even NaN.
            if (shares[i] > 0) {
                values[count] = given[i] + 0.0;
                weights[count] = Math.max(1, (long) (shares[i] * TOTAL));
                total += weights[count++];
            }
        }
    }

    /** The quantiles of some values, which it reorders, under weights that sum to 1. */
    static double[] of(double[] values, double[] weights, double[] probabilities) {
        Quantiles quantiles = new Quantiles(values, weights);
        double[] found = new double[probabilities.length];
        Arrays.setAll(found, i -> quantiles.select(probabilities[i]));
        return found;
    }

    private double select(double probability) {
        long wanted = Math.clamp((long) (probability * total), 1, total);
        int from = 0;
        int to = count;
        while (true) {
            double pivot = values[pivots.nextInt(from, to)];
            int equalFrom = partition(from, to, pivot);
            long below = sum(from, equalFrom);
            if (wanted <= below) {
                to = equalFrom;
                continue;
            }
            int equalTo = pivot == Double.POSITIVE_INFINITY ? to : partition(equalFrom, to, Math.nextUp(pivot));
            wanted -= below + sum(equalFrom, equalTo);
            if (wanted <= 0 || equalTo == to) {
                return pivot;
            }
            from = equalTo;
        }
    }

    /** Moves the values below a limit to the front, and returns where they end. It always swaps, to spare a branch. */
    private int partition(int from, int to, double limit) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = values[i];
            long weight = weights[i];
            values[i] = values[end];
            weights[i] = weights[end];
            values[end] = value;
            weights[end] = weight;
            end += value < limit ? 1 : 0;
        }
        return end;
    }

    private long sum(int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += weights[i];
        }
        return sum;
    }
}
