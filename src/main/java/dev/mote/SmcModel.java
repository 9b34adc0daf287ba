package dev.mote;

import java.util.random.RandomGenerator;

/**
 * A sequence of targets over any type of state, for {@link Smc}. The methods are called from several threads at once.
 * Offspring share their ancestor's state, so a state must not be changed once it has been returned.
 *
 * @param <S> the state, which may hold its whole history
 */
public interface SmcModel<S> {
    /** Draws a state for step 0. All its randomness must come from the generator. */
    S first(RandomGenerator random);

    /** Draws a state for a step from 1 on. It is not called for a particle whose weight is zero. */
    S move(S previous, int step, RandomGenerator random);

    /**
     * Returns the logarithm of what a step multiplies a particle's weight by: the new target's density, over the old
     * target's and the draw's. Minus infinity is a weight of zero.
     *
     * @param previous the state that it moved from, or at step 0 the state itself
     */
    double logWeight(S previous, S state, int step);
}
