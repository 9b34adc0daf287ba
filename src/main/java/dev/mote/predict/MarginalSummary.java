package dev.mote.predict;

import java.io.Serializable;

/**
 * The distribution of some columns at one row.
 *
 * @param quantiles for each column, one for each probability that was asked for
 */
public record MarginalSummary(double[] means, double[] sds, double[][] quantiles) implements Serializable {}
