package dev.mote;

/** A linear model of a position and a velocity, with its exact filter. Two sensors with correlated noise see both. */
public final class Tracker {
    /** The position is set and not drawn, and one local draw moves both states. */
    public static final String TEXT = """
            initial { v ~ normal(1, 2); p ~ normal(v, 1) }
            transition { let push ~ normal(0.1, 0.7); p = p + v * dt + push / 2; v ~ normal(0.9 * v + push, 0.2) }
            observe { y ~ mvnormal([p, p + v], [[0.25, 0.1], [0.1, 0.5]]) }
            report gap = p - 2 * v + 1
            """;

    private static final double[] TIMES = {0, 1, 1.5, 3, 4, 4.25};
    private static final double[][] Y = {
        {1.2, 2.9, Double.NaN, 6.1, Double.NaN, 8.8}, {2.5, 4.1, 5.3, Double.NaN, Double.NaN, 10.9}
    };

    public static final Data DATA = Data.of("t", TIMES).with("y1", Y[0]).with("y2", Y[1]);

    private Tracker() {}

    /** The means and covariance of p and v after the last row, and the log-likelihood. */
    public record Exact(double p, double v, double pp, double pv, double vv, double logLikelihood) {
        Exact move(double dt) {
            return new Exact(
                    p + v * dt + 0.05,
                    0.9 * v + 0.1,
                    pp + 2 * dt * pv + dt * dt * vv + 0.49 / 4,
                    0.9 * (pv + dt * vv) + 0.49 / 2,
                    0.81 * vv + 0.49 + 0.04,
                    logLikelihood);
        }

        /** Observes a·p + b·v, with independent noise. */
        Exact observe(double y, double a, double b, double noise) {
            if (Double.isNaN(y)) {
                return this;
            }
            double withP = a * pp + b * pv;
            double withV = a * pv + b * vv;
            double total = a * withP + b * withV + noise;
            double miss = y - a * p - b * v;
            return new Exact(
                    p + withP * miss / total,
                    v + withV * miss / total,
                    pp - withP * withP / total,
                    pv - withP * withV / total,
                    vv - withV * withV / total,
                    logLikelihood - 0.5 * (Math.log(2 * Math.PI * total) + miss * miss / total));
        }
    }

    public static Exact exact() {
        Exact state = new Exact(1, 1, 5, 4, 4, 0);
        for (int row = 0; row < TIMES.length; row++) {
            state = (row == 0 ? state : state.move(TIMES[row] - TIMES[row - 1])).observe(Y[0][row], 1, 0, 0.25);
            // Taking 0.4 of the first sensor off the second leaves noise that is independent of the first's.
            state = Double.isNaN(Y[0][row])
                    ? state.observe(Y[1][row], 1, 1, 0.5)
                    : state.observe(Y[1][row] - 0.4 * Y[0][row], 0.6, 1, 0.5 - 0.04);
        }
        return state;
    }
}
