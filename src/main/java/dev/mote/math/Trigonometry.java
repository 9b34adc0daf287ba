package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import dev.mote.program.Word;

/** Trigonometric functions, and the angle and length of a vector. */
public final class Trigonometry {
    /** (sin r − r) / r³, in powers of r², for r a little past π/4. */
    static final Polynomial SINE =
            new Polynomial(n -> -Polynomial.alternating(n) * Polynomial.inverseFactorial(2 * n + 3), 0, 0.8, 6, 3);

    /** (cos r − 1) / r², likewise. */
    static final Polynomial COSINE =
            new Polynomial(n -> -Polynomial.alternating(n) * Polynomial.inverseFactorial(2 * n + 2), 0, 0.8, 6, 3);

    /** (atan r − r) / r³, in powers of r², for r up to ½. */
    private static final Polynomial ARCTANGENT =
            new Polynomial(n -> -Polynomial.alternating(n) / (2.0 * n + 3), 0, 0.25, 12, 5);

    private static final Routine SIN =
            Routine.unary("sin", x -> sineAfterQuarterTurns(x, 0)).withDerivative((x, _, _) -> cos(x.getFirst()));
    private static final Routine COS = Routine.unary("cos", x -> sineAfterQuarterTurns(x, 1))
            .withDerivative((x, _, _) -> sin(x.getFirst()).negated());
    private static final Routine ATAN2 = Routine.real("atan2", inputs -> defineAtan2(inputs.real(), inputs.real()))
            .withDerivative((point, _, place) ->
                    (place == 0 ? point.get(1) : point.get(0).negated()).over(Algebra.dot(point, point)));

    private static final Routine TAN =
            Routine.unary("tan", x -> sin(x).over(cos(x))).withDerivative((_, result, _) -> result.fma(result, 1));
    private static final Routine HYPOT = Routine.real("hypot", inputs -> defineHypot(inputs.real(), inputs.real()))
            .withDerivative((sides, result, place) ->
                    result.is(0).select(0, sides.get(place).over(result)));
    private static final Routine WRAP =
            Routine.unary("wrap", Trigonometry::defineWrap).withDerivative((_, result, _) -> result.constant(1));

    private Trigonometry() {}

    /** Within 2 ulps up to {@link #largestAngle}, and NaN past it. */
    public static Real sin(Real x) {
        return SIN.apply(x);
    }

    /** Within 2 ulps up to {@link #largestAngle}, and NaN past it. */
    public static Real cos(Real x) {
        return COS.apply(x);
    }

    /** Within 3 ulps. */
    public static Real atan2(Real y, Real x) {
        return ATAN2.apply(y, x);
    }

    /** Within 5 ulps up to {@link #largestAngle}, and NaN past it. */
    public static Real tan(Real x) {
        return TAN.apply(x);
    }

    /** Within 4 ulps, and NaN outside [−1, 1]. */
    public static Real asin(Real x) {
        return atan2(x, otherLeg(x));
    }

    /** Within 4 ulps, and NaN outside [−1, 1]. */
    public static Real acos(Real x) {
        return atan2(otherLeg(x), x);
    }

    /** Within 3 ulps. */
    public static Real atan(Real x) {
        return atan2(x, x.constant(1));
    }

    /** √(a² + b²) within 1.5 ulps, with no overflow or underflow on the way. */
    public static Real hypot(Real a, Real b) {
        return HYPOT.apply(a, b);
    }

    /** The same angle in (−π, π], where π is the precision's own. One that lies there is unchanged. It is NaN past {@link #largestAngle}. */
    public static Real wrap(Real x) {
        return WRAP.apply(x);
    }

    /** Past this angle, neighbouring numbers are an eighth of a radian apart, and a sine means nothing. */
    public static double largestAngle(Type type) {
        return 0.125 / type.epsilon();
    }

    private static Real sineAfterQuarterTurns(Real x, int quarterTurns) {
        Type type = x.format();
        double shifter = Rounding.shifter(type) + quarterTurns;
        Real shifted = x.fma(2 / Math.PI, shifter);
        Real k = shifted.minus(shifter);
        Real r = x;
        for (int part = 0; part < 3; part++) {
            r = k.fma(-SplitConstant.HALF_PI.part(type, part), r);
        }
        Real square = r.squared();
        Real sine = SINE.at(square).fma(square.times(r), r);
        Real cosine = COSINE.at(square).fma(square, 1);
        Word quadrant = shifted.bits();
        Bool odd = Rounding.flipSign(x.constant(1), quadrant).below(0);
        Real result = Rounding.flipSign(odd.select(cosine, sine), quadrant.shiftRight(1));
        return x.abs().atMost(largestAngle(type)).select(result, Double.NaN);
    }

    /** √(1 − x²), without cancellation near ±1. */
    private static Real otherLeg(Real x) {
        return x.negated().fma(x, 1).sqrt();
    }

    private static Real defineHypot(Real a, Real b) {
        int exponent = a.format().exponentBias() * 3 / 4;
        double limit = Math.scalb(1.0, exponent / 2);
        Real larger = a.abs().max(b.abs());
        Real scale = larger.above(limit)
                .select(Math.scalb(1.0, -exponent), larger.below(1 / limit).select(Math.scalb(1.0, exponent), 1));
        return a.times(scale)
                .fma(a.times(scale), b.times(scale).squared())
                .sqrt()
                .over(scale);
    }

    private static Real defineWrap(Real x) {
        Type type = x.format();
        double pi = type.round(Math.PI);
        Real turns = x.fma(0.5 / Math.PI, Rounding.shifter(type)).minus(Rounding.shifter(type));
        Real r = x;
        for (int part = 0; part < 3; part++) {
            r = turns.fma(-4 * SplitConstant.HALF_PI.part(type, part), r);
        }
        // The number of turns may be out by one near an odd multiple of π. What rounding alone takes past π stays
        // there.
        r = r.above(pi + 2 * type.epsilon())
                .select(r.minus(2 * pi), r.above(-pi).select(r, r.plus(2 * pi)))
                .min(pi);
        return x.above(-pi)
                .and(x.atMost(pi))
                .select(x, x.abs().atMost(largestAngle(type)).select(r, Double.NaN));
    }

    private static Real defineAtan2(Real y, Real x) {
        Type type = x.format();
        double halfPi = SplitConstant.HALF_PI.part(type, 0);
        double halfPiLow = SplitConstant.HALF_PI.part(type, 1);
        Bool steep = y.abs().above(x.abs());
        Real smaller = steep.select(x, y).abs();
        Real larger = steep.select(y, x).abs();
        Real ratio = smaller.is(larger).select(larger.is(0).select(0, 1), smaller.over(larger));
        Bool folded = ratio.above(0.5);
        Real r = folded.select(ratio.minus(1).over(ratio.plus(1)), ratio);
        Real square = r.squared();
        Real angle = ARCTANGENT.at(square).fma(square.times(r), r);
        angle = folded.select(angle.plus(halfPiLow / 2).plus(halfPi / 2), angle);
        angle = steep.select(angle.subtractedFrom(halfPiLow).plus(halfPi), angle);
        Bool leftward = Rounding.copySign(x.constant(1), x).below(0);
        angle = leftward.select(angle.subtractedFrom(2 * halfPiLow).plus(2 * halfPi), angle);
        return x.isNumber().and(y.isNumber()).select(Rounding.copySign(angle, y), Double.NaN);
    }
}
