package dev.mote.math;

import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;

/**
 * The error function, and the normal distribution function. For x ≥ 0, (1 + 2x)·e^(x²)·erfc(x) is a smooth function of t = (x − k) / (x + k) on [−1, 1],
 * and a Chebyshev series in t gives it to full relative accuracy.
 */
public final class ErrorFunction {
    private static final double CENTRE = 3.75;
    private static final double TWO_OVER_ROOT_PI = 1.1283791670955126;
    private static final int NODES = 128;

    /** Past this many sds, a tail is 0 in either precision. */
    private static final double MAX_Z = 40;

    private static final double[] CHEBYSHEV = chebyshev();
    private static final Routine NORMAL_CDF = Routine.unary("normal_cdf", ErrorFunction::defineNormalCdf);

    /** erf(x) / x, in powers of x², for x up to 1. */
    private static final Polynomial SERIES = new Polynomial(
            n -> TWO_OVER_ROOT_PI * Polynomial.alternating(n) * Polynomial.inverseFactorial(n) / (2 * n + 1),
            0,
            1,
            12,
            6);

    private static final Routine ERF =
            Routine.unary("erf", ErrorFunction::defineErf).withDerivative((x, _, _) -> slope(x.getFirst()));
    private static final Routine ERFC = Routine.unary("erfc", ErrorFunction::defineErfc)
            .withDerivative((x, _, _) -> slope(x.getFirst()).negated());

    private ErrorFunction() {}

    /** Within 3 ulps. */
    public static Real erf(Real x) {
        return ERF.apply(x);
    }

    /** Within 7 ulps. */
    public static Real erfc(Real x) {
        return ERFC.apply(x);
    }

    /** Φ(z), with a relative error of a few ulps however far into the lower tail. */
    public static Real normalCdf(Real z) {
        return NORMAL_CDF.apply(z);
    }

    private static Real slope(Real x) {
        return Exponentials.exp(x.squared().negated()).times(TWO_OVER_ROOT_PI);
    }

    private static Real defineErf(Real x) {
        Real far = Rounding.copySign(erfc(x.abs()).subtractedFrom(1), x);
        return x.abs().below(1).select(SERIES.at(x.squared()).times(x), far);
    }

    private static Real defineErfc(Real x) {
        Real size = x.abs().min(MAX_Z);
        Logarithms.Pair square = Logarithms.Pair.product(size, size.negated());
        Real tail = scaledComplement(size).times(Exponentials.expOfSum(square.high(), square.low()));
        // The series makes erfc(0) exactly 1.
        return size.below(0.25)
                .select(SERIES.at(x.squared()).fma(x.negated(), 1), x.below(0).select(tail.subtractedFrom(2), tail));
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
