package dev.mote.math;

import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;

/**
 * The normal distribution function. For x ≥ 0, (1 + 2x)·e^(x²)·erfc(x) is a smooth function of t = (x − k) / (x + k) on [−1, 1],
 * and a Chebyshev series in t gives it to full relative accuracy.
 */
public final class ErrorFunction {
    private static final double CENTRE = 3.75;
    private static final int NODES = 128;

    /** Past this many sds, a tail is 0 in either precision. */
    private static final double MAX_Z = 40;

    private static final double[] CHEBYSHEV = chebyshev();
    private static final Routine NORMAL_CDF = Routine.unary("normal_cdf", ErrorFunction::defineNormalCdf);

    private ErrorFunction() {}

    /** Φ(z), with a relative error of a few ulps however far into the lower tail. */
    public static Real normalCdf(Real z) {
        return NORMAL_CDF.apply(z);
    }

    private static Real defineNormalCdf(Real z) {
        Real size = z.abs().min(MAX_Z);
        Logarithms.Pair square = Logarithms.Pair.product(size, size.times(-0.5));
        Real tail = scaledComplement(size.times(Math.sqrt(0.5)))
                .times(0.5)
                .times(Exponentials.expOfSum(square.high(), square.low()));
        return z.above(0).select(tail.subtractedFrom(1), tail);
    }

    /** e^(x²)·erfc(x) for a finite x ≥ 0, by Clenshaw's recurrence. */
    private static Real scaledComplement(Real x) {
        Real t = x.minus(CENTRE).over(x.plus(CENTRE));
        Real twice = t.times(2);
        Real next = x.constant(0);
        Real after = next;
        for (int n = x.format() == Type.F64 ? 24 : 10; n > 0; n--) {
            Real current = twice.timesPlus(next, after.subtractedFrom(CHEBYSHEV[n]));
            after = next;
            next = current;
        }
        return t.fma(next, after.subtractedFrom(CHEBYSHEV[0] / 2)).over(x.fma(2, 1));
    }

    private static double[] chebyshev() {
        double[] values = new double[NODES];
        for (int node = 0; node < NODES; node++) {
            double tangent = StrictMath.tan(Math.PI * (node + 0.5) / (2 * NODES));
            double x = CENTRE / (tangent * tangent);
            // The offset makes the terms small, and so their rounding errors.
            values[node] = (1 + 2 * x) * byQuadrature(x) - 1.125;
        }
        double[] coefficients = new double[NODES / 4];
        for (int n = 0; n < coefficients.length; n++) {
            for (int node = 0; node < NODES; node++) {
                coefficients[n] += values[node]
                        * StrictMath.cos(Math.PI * (n * (2 * node + 1) % (4 * NODES)) / (2 * NODES))
                        * 2
                        / NODES;
            }
        }
        coefficients[0] += 2 * 1.125;
        return coefficients;
    }

    /**
     * e^(x²)·erfc(x) = (2x/π) ∫₀^∞ e^(−u²) / (u² + x²) du. The midpoint rule with step h, plus a term for the integrand's pole, errs
     * by about e^(−π²/h²). A library's value would differ between machines in its last bit.
     */
    private static double byQuadrature(double x) {
        double step = 0.375;
        double sum = 0;
        for (double u = 20.5 * step; u > 0; u -= step) {
            sum += StrictMath.exp(-u * u) / (u * u + x * x);
        }
        double pole = x < Math.PI / step ? 2 * StrictMath.exp(x * x) / (1 + StrictMath.exp(2 * Math.PI * x / step)) : 0;
        return 2 * step * x / Math.PI * sum + pole;
    }
}
