package dev.mote;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The weighted particles of an {@link Smc} run, after its last step. It is immutable if the states are.
 *
 * @param <S> the state
 */
public final class SmcResult<S> {
    private final List<S> particles;
    private final double[] weights;
    private final double logEvidence;
    private final double[] ess;
    private final long seed;

    SmcResult(List<S> particles, double[] weights, double logEvidence, double[] ess, long seed) {
        this.particles = List.copyOf(particles);
        this.weights = weights;
        this.logEvidence = logEvidence;
        this.ess = ess;
        this.seed = seed;
    }

    /** Returns the states. One whose weight is zero may have stopped at an earlier step. */
    public List<S> particles() {
        return particles;
    }

    /** Returns a copy of their weights, which sum to 1. */
    public double[] weights() {
        return weights.clone();
    }

    /** Returns the weighted mean of a function, which is applied only to the states that have weight. */
    public double mean(ToDoubleFunction<? super S> function) {
        return IntStream.range(0, weights.length)
                .filter(i -> weights[i] > 0)
                .mapToDouble(i -> weights[i] * function.applyAsDouble(particles.get(i)))
                .sum();
    }

    /** Returns the logarithm of an unbiased estimate of the last target's normalising constant. */
    public double logEvidence() {
        return logEvidence;
    }

    /** Returns a copy of each step's effective sample size, before any resampling. */
    public double[] ess() {
        return ess.clone();
    }

    /** Returns the seed, whether it was given or picked at random. */
    public long seed() {
        return seed;
    }
}
