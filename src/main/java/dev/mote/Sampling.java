package dev.mote;

import java.util.Locale;

/** How a {@link Sampler} draws from the posterior. */
public enum Sampling {
    /** Particle marginal Metropolis-Hastings. It suits any model with a state. */
    PMMH,

    /** Particle Gibbs with ancestor sampling. It needs few particles, and the density of every draw. */
    GIBBS,

    /** SMC²: a filter for each parameter particle. It gives the evidence. */
    SMC2,

    /** One filter whose particles carry the parameters. It is quick, and approximate. */
    LIU_WEST,

    /** Importance sampling of a static model, from its {@code propose} block or its prior. It gives the evidence. */
    IMPORTANCE,

    /** An SMC sampler that raises a static model's likelihood from the power 0 to 1. It gives the evidence. */
    TEMPERING,

    /** An SMC sampler that adds a static model's rows one at a time. It gives the evidence. */
    IBIS;

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
