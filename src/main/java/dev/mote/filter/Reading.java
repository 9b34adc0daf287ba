package dev.mote.filter;

import dev.mote.data.Row;

/**
 * What a filter knows after one row, pooled over its replicates.
 *
 * @param means one for each column, or none if moments were not asked for
 * @param quantiles for each column, one for each probability that was asked for
 */
public record Reading(
        Row row,
        double[] means,
        double[] sds,
        double[][] quantiles,
        double ess,
        double logPredictive,
        Diagnostics diagnostics) {
    /**
     * How the filter itself did.
     *
     * @param entropy in bits, or NaN if it was not asked for
     */
    public record Diagnostics(boolean resampled, int particles, double entropy, double[] tunes) {}

    public boolean resampled() {
        return diagnostics.resampled;
    }

    Reading withQuantiles(double[][] found) {
        return new Reading(row, means, sds, found, ess, logPredictive, diagnostics);
    }
}
