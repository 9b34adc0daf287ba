package dev.mote;

import java.util.Locale;

/** How a filter favours the particles that fit the coming row, when it resamples. */
public enum Auxiliary {
    /** It does not. */
    NONE,
    /** By the model's {@code lookahead} block. */
    MODEL,
    /** By the coming row's density at the transition's mean. */
    PREDICTED,
    /** By the coming row's exact density. With {@link Proposal#OPTIMAL}, this is the fully adapted filter. */
    OPTIMAL;

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
