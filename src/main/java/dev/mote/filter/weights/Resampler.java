package dev.mote.filter.weights;

import dev.mote.Resampling;
import dev.mote.engine.ResamplingCriterion;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.option.ResamplingTrigger;

/** A resampling scheme and its trigger. The filter, conditional SMC and general SMC all ask their engine through one. */
public record Resampler(Resampling scheme, ResamplingTrigger trigger) {
    /** An engine has the sums for an ESS, but the entropy takes a column of log-weights. */
    public boolean needsEntropy() {
        return trigger instanceof ResamplingTrigger.EntropyBelow;
    }

    /**
     * The request that follows so many steps.
     *
     * @param column the one that holds the log-weights, if it {@link #needsEntropy}
     */
    public ResamplingRequest request(int particles, long seed, long steps, int column) {
        ResamplingCriterion criterion =
                switch (trigger) {
                    case ResamplingTrigger.EssBelow ess -> ResamplingCriterion.essBelow(ess.fraction() * particles);
                    case ResamplingTrigger.Always _ -> ResamplingCriterion.essBelow(Double.POSITIVE_INFINITY);
                    case ResamplingTrigger.Periodic every ->
                        ResamplingCriterion.essBelow(
                                steps > 0 && steps % every.rows() == 0 ? Double.POSITIVE_INFINITY : 0);
                    case ResamplingTrigger.EntropyBelow entropy ->
                        ResamplingCriterion.entropyBelow(entropy.fraction(), particles, column);
                };
        return ResamplingRequest.random(scheme, criterion, seed, steps - 1);
    }

    /** −Σ W log W = log Σw − Σ W log w, given the column that holds log w. */
    public static double entropy(WeightSummary summary, int column) {
        return StrictMath.log(summary.weightSum()) + (summary.maxLogWeight() - summary.means()[column]);
    }
}
