package dev.mote.filter;

import dev.mote.data.Row;

/**
 * What a filter knows after one row, pooled over its replicates.
 *
 * @param means one for each column, or none if moments were not asked for
 * @param quantiles for each column, one for each probability that was asked for
 * @param resampled whether resampling follows the row
 */
public record Reading(
        Row row,
        double[] means,
        double[] sds,
        double[][] quantiles,
        double ess,
        boolean resampled,
        double logPredictive) {}
