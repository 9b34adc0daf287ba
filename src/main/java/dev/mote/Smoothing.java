package dev.mote;

import java.util.Locale;

/** How a {@link Smoother} brings later rows to bear on earlier ones. */
public enum Smoothing {
    /** Samples whole paths backwards through the stored particles. It needs the transition's density. */
    FFBS,
    /** Joins the filter to one that runs backwards. It needs the transition's density, and gives no paths. */
    TWO_FILTER,
    /** Estimates each row from a fixed number of later ones. Its memory does not grow, and it gives no paths. */
    FIXED_LAG,
    /** Follows the last particles' ancestors back. Early rows may rest on few of them. */
    PATHS;

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
