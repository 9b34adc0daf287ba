package dev.mote;

import dev.mote.compile.Numbers;

/** Decides after which rows a filter resamples. */
public final class Trigger {
    private final double essFraction;

    private Trigger(double essFraction) {
        this.essFraction = essFraction;
    }

    /**
     * Returns the trigger that resamples when the effective sample size falls below a fraction of the particles.
     *
     * @throws InputException unless the fraction is from 0 to 1
     */
    public static Trigger ess(double fraction) {
        if (!(fraction >= 0 && fraction <= 1)) {
            throw new InputException("The ESS threshold is a fraction of the particles from 0 to 1, not "
                    + Numbers.shown(fraction) + ".");
        }
        return new Trigger(fraction);
    }

    /** Returns the trigger that resamples after every row. */
    public static Trigger always() {
        return new Trigger(Double.POSITIVE_INFINITY);
    }

    /** Returns the trigger that never resamples, which gives sequential importance sampling. */
    public static Trigger never() {
        return new Trigger(0);
    }

    double essFraction() {
        return essFraction;
    }
}
