package dev.mote.smooth;

import dev.mote.data.Row;
import dev.mote.engine.ParallelLoop;
import dev.mote.filter.weights.WeightedQuantiles;

/**
 * One row's smoothing distribution. Each array has an entry for each state and report.
 *
 * @param quantiles one for each requested probability
 * @param ess 1 / ΣV², where V is the total weight on each distinct particle of this row
 * @param paths one value for each sampled path, or none if they were not requested
 */
public record SmoothedEstimate(
        Row row, double[] means, double[] sds, double[][] quantiles, double ess, double[][] paths) {
    /** From columns under normalised weights, and the totals V. A value of zero weight may be anything. */
    static SmoothedEstimate of(
            Row row,
            double[][] columns,
            double[] weights,
            double[] totals,
            double[] probabilities,
            ParallelLoop threads) {
        double[] means = new double[columns.length];
        double[] sds = new double[columns.length];
        double[][] quantiles = new double[columns.length][0];
        int first = 0;
        while (!(weights[first] > 0)) {
            first++;
        }
        for (int column = 0; column < columns.length; column++) {
            double[] values = columns[column];
            // Centred on one of its own values, a constant has its exact mean and an sd of 0.
            means[column] = values[first] + moment(values, weights, values[first], false);
            sds[column] = Math.sqrt(moment(values, weights, means[column], true));
            if (probabilities.length > 0) {
                quantiles[column] = WeightedQuantiles.of(values, weights, probabilities, threads);
            }
        }
        double ess = Math.clamp(1 / moment(totals, totals, 0, false), 1, totals.length);
        return new SmoothedEstimate(row, means, sds, quantiles, ess, new double[0][]);
    }

    SmoothedEstimate withPaths(double[][] sampled) {
        return new SmoothedEstimate(row, means, sds, quantiles, ess, sampled);
    }

    /** Σ w·(x − centre), or Σ w·(x − centre)². */
    private static double moment(double[] values, double[] weights, double centre, boolean isSecond) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            double deviation = values[i] - centre;
            sum += weights[i] > 0 ? weights[i] * (isSecond ? deviation * deviation : deviation) : 0;
        }
        return sum;
    }
}
