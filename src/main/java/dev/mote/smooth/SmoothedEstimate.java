package dev.mote.smooth;

import dev.mote.data.Row;
import java.io.Serializable;

/**
 * One row's smoothing distribution. Each array has an entry for each state and report.
 *
 * @param quantiles one for each requested probability
 * @param ess 1 / ΣV², where V is the total weight on each distinct particle of this row
 * @param paths one value for each sampled path, or none if they were not requested
 */
public record SmoothedEstimate(
        Row row, double[] means, double[] sds, double[][] quantiles, double ess, double[][] paths)
        implements Serializable {
    SmoothedEstimate withEss(double other) {
        return new SmoothedEstimate(row, means, sds, quantiles, other, paths);
    }

    SmoothedEstimate withPaths(double[][] sampled) {
        return new SmoothedEstimate(row, means, sds, quantiles, ess, sampled);
    }
}
