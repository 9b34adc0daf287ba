package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;

/**
 * The two pieces of Loader's saddle-point form (2000, "Fast and accurate computation of binomial probabilities"). With
 * them, the densities of counts and of gammas hold no large terms that cancel, and so stay accurate in float32.
 */
final class SaddlePoint {
    private static final double SERIES_REACH = 1.0 / 3;

    /** (atanh v − v) / v³, in powers of v². */
    private static final Polynomial SERIES =
            new Polynomial(n -> 1.0 / (2 * n + 3), 0, SERIES_REACH * SERIES_REACH, 9, 4);

    private static final Routine DEVIANCE = Routine.real("deviance", SaddlePoint::defineDeviance);
    private static final Routine REMAINDER = Routine.unary("factorial_remainder", SaddlePoint::defineRemainder);
    private static final Routine COUNT_ERROR = Routine.unary("stirling_error", SaddlePoint::defineCountError);

    private SaddlePoint() {}

    /** x·log(x / mean) + mean − x. The caller gives x − mean too, as exactly as it can. */
    static Real deviance(Real x, Real mean, Real difference) {
        return DEVIANCE.apply(x, mean, difference);
    }

    /** log x! − x·log x + x, for x > 0. */
    static Real remainder(Real x) {
        return REMAINDER.apply(x);
    }

    /** The same for one of 0, 1, 2..., and quicker. */
    static Real countRemainder(Real count) {
        Real rest = Logarithms.log(count).fma(0.5, LogGamma.HALF_LOG_TWO_PI);
        return count.is(0).select(0, stirlingError(count).plus(rest));
    }

    /** What Stirling's formula misses of log n!, for one of 1, 2, 3... */
    static Real stirlingError(Real count) {
        return COUNT_ERROR.apply(count);
    }

    private static Real defineDeviance(Routine.Parameters parameters) {
        Real x = parameters.real();
        Real mean = parameters.real();
        Real difference = parameters.real();
        Real v = difference.over(x.plus(mean));
        Real square = v.squared();
        Real near = x.times(2).times(square).fma(SERIES.at(square), difference).times(v);
        Real ratio = x.over(mean).max(x.format().smallestNormal());
        // Where the ratio overflows, the mean is scaled up first: a density this small is still not zero.
        Bool overflows = ratio.is(Double.POSITIVE_INFINITY);
        double lift = x.format() == Type.F64 ? 0x1p1000 : 0x1p120;
        Real log = Logarithms.log(overflows.select(x.over(mean.times(lift)), ratio));
        Real far = x.fma(log.plus(overflows.select(StrictMath.log(lift), 0)), difference.negated());
        return x.is(0).select(mean, v.abs().below(SERIES_REACH).select(near, far));
    }

    private static Real defineRemainder(Real x) {
        Real log = Logarithms.log(x);
        Real large = log.fma(0.5, LogGamma.stirlingSeries(x).plus(LogGamma.HALF_LOG_TWO_PI));
        Real small = x.fma(log.from(1), LogGamma.ofPositive(x.plus(1)));
        return x.atLeast(LogGamma.STIRLING_FROM).select(large, small);
    }

    private static Real defineCountError(Real count) {
        Real error = LogGamma.stirlingSeries(count);
        for (int n = 1; n < LogGamma.STIRLING_FROM; n++) {
            double ratio = StrictMath.exp(n) / (Polynomial.inverseFactorial(n) * StrictMath.pow(n, n + 0.5));
            error = count.is(n).select(StrictMath.log(ratio) - LogGamma.HALF_LOG_TWO_PI, error);
        }
        return error;
    }
}
