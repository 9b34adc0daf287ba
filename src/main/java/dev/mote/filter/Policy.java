package dev.mote.filter;

import dev.mote.Adaptation;
import dev.mote.Resampling;
import org.jspecify.annotations.Nullable;

/**
 * The choices that the host makes between a filter's passes.
 *
 * @param priority the power of the weights by which it resamples
 * @param targetEss the ESS that the number of particles is set for, or 0 to keep that number
 * @param reportsEntropy whether each reading has the weights' entropy
 */
public record Policy(
        Resampling scheme,
        Rule rule,
        double priority,
        @Nullable Adaptation adaptation,
        double targetEss,
        int mostParticles,
        boolean reportsEntropy) {
    public static Policy plain(Resampling scheme, Rule rule) {
        return new Policy(scheme, rule, 1, null, 0, 0, false);
    }

    boolean hasPilots() {
        return adaptation != null || targetEss > 0;
    }

    boolean gaugesEntropy() {
        return reportsEntropy || rule.needsEntropy();
    }
}
