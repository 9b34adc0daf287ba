package dev.mote;

import java.util.Locale;

/** Where a filter draws each move from. The weights are corrected, so the likelihood is unbiased with each. */
public enum Proposal {
    /** The model's {@code transition}: the bootstrap filter. */
    PRIOR,
    /** The model's {@code propose} block. */
    MODEL,
    /** The exact distribution given the coming row, for observations that are linear in normal draws, with normal noise. */
    OPTIMAL,
    /** One extended Kalman update for each particle. */
    EKF,
    /** One unscented Kalman update for each particle. */
    UKF,
    /** A Student's t at the mode given the coming row, for observations of any distribution. */
    LAPLACE,
    /** The first that the model allows of {@link #OPTIMAL}, {@link #MODEL}, {@link #LAPLACE} and {@link #PRIOR}. */
    AUTO;

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
