package dev.mote;

/**
 * How one observation's values fell within their one-step {@linkplain Prediction predictions}.
 *
 * @param rows those in which it is not blank
 * @param below the rows under their prediction's 5% point. Under the right model, that is about 1 in 20.
 * @param above the rows over its 95% point
 * @param autocorrelation that of each {@link Prediction#pit} with the next, or NaN with fewer than 3 rows. Under the
 *     right model, it is within about 2/√rows of 0.
 */
public record Calibration(long rows, long below, long above, double autocorrelation) {}
