package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import dev.mote.program.Word;

/** Logarithms. Each writes x as 2^e·(1 + f), and takes log(1 + f) = 2·atanh(s) at s = f / (2 + f). */
public final class Logarithms {
    private static final double MAX_S_SQUARED = 0.02944;

    /** (2·atanh(s) − 2s) / s³, in powers of s². */
    private static final Polynomial SERIES = new Polynomial(n -> 2.0 / (2 * n + 3), 0, MAX_S_SQUARED, 6, 2);

    /** The same without its first term, and to more digits. */
    private static final Polynomial FINE_SERIES = new Polynomial(n -> 2.0 / (2 * n + 5), 0, MAX_S_SQUARED, 7, 3);

    private static final Routine LOG = Routine.unary("log", Logarithms::defineLog)
            .withDerivative((x, _, _) -> x.getFirst().reciprocal());

    private static final Routine LOG10 = Routine.unary("log10", Logarithms::defineLog10)
            .withDerivative((x, _, _) -> x.getFirst().dividedInto(SplitConstant.LOG10_E.part(Type.F64, 0)));

    private Logarithms() {}

    /** x = 2^exponent·(1 + fraction), with 1 + fraction between √½ and √2. */
    private record Parts(Real exponent, Real fraction) {
        static Parts ofNormal(Real x) {
            Type type = x.format();
            long rootHalf = type.encode(Math.sqrt(0.5));
            Word moved = x.bits().plus(type.encode(1) - rootHalf);
            Real exponent = moved.shiftRight(type.fractionBits()).toReal().minus(type.exponentBias());
            Word mantissa = moved.and((1L << type.fractionBits()) - 1).plus(rootHalf);
            return new Parts(exponent, mantissa.asReal().minus(1));
        }

        static Parts of(Real x) {
            int shift = x.format().fractionBits();
            Bool denormal = x.below(x.format().smallestNormal());
            Parts parts = ofNormal(denormal.select(x.times(Math.scalb(1.0, shift)), x));
            return new Parts(parts.exponent.minus(denormal.select(shift, 0)), parts.fraction);
        }

        Real log() {
            Type type = fraction.format();
            Real s = fraction.over(fraction.plus(2));
            Real square = s.squared();
            // 2s = f − s·f, so the exact f leads and the rounding of s touches only the rest.
            Real small = s.fma(square.fma(SERIES.at(square), fraction.negated()), fraction);
            return exponent.fma(
                    SplitConstant.LOG_TWO.part(type, 0), exponent.fma(SplitConstant.LOG_TWO.part(type, 1), small));
        }
    }

    /** A double-word number: a rounded value, and its rounding error. */
    record Pair(Real high, Real low) {
        /** The exact sum of two numbers, of which the first is 0 or the larger. */
        static Pair sum(Real larger, Real smaller) {
            Real high = larger.plus(smaller);
            return new Pair(high, smaller.minus(high.minus(larger)));
        }

        static Pair product(Real a, Real b) {
            Real high = a.times(b);
            return new Pair(high, a.fma(b, high.negated()));
        }
    }

    /** Within 1.5 ulps. */
    public static Real log(Real x) {
        return LOG.apply(x);
    }

    /** Within 1 ulp, and exact at the powers of ten. */
    public static Real log10(Real x) {
        return LOG10.apply(x);
    }

    /** Within 2 ulps. */
    public static Real log1p(Real x) {
        Real sum = x.plus(1);
        Real lost = x.minus(sum.minus(1)).over(sum);
        return log(sum).plus(lost.isNumber().select(lost, 0));
    }

    /** log(p / (1 − p)), within 3 ulps. */
    public static Real logit(Real p) {
        Real smaller = p.min(p.subtractedFrom(1));
        Real excess = smaller.fma(-2, 1).over(smaller);
        Real size = excess.isFinite().select(log1p(excess), log(smaller).negated());
        return p.below(0.5).select(size.negated(), size);
    }

    /** The logarithm of a number that is known to be positive, finite and normal. */
    static Real logOfNormal(Real x) {
        return Parts.ofNormal(x).log();
    }

    /** The logarithm of a positive, finite number, to about ten more bits than its type holds. */
    static Pair extendedLog(Real x) {
        Type type = x.format();
        Parts parts = Parts.of(x);
        Pair divisor = Pair.sum(x.constant(2), parts.fraction);
        Real s = parts.fraction.over(divisor.high);
        Real minusS = s.negated();
        Real sLow = minusS.fma(divisor.low, minusS.fma(divisor.high, parts.fraction))
                .over(divisor.high);

        Pair square = Pair.product(s, s);
        Pair cube = Pair.product(square.high, s);
        double twoThirds = type.round(2.0 / 3);
        double twoThirdsLow = Math.fma(-3, twoThirds, 2) / 3;
        Pair second = Pair.product(cube.high, x.constant(twoThirds));
        Real rest = cube.high.times(square.high.fma(FINE_SERIES.at(square.high), twoThirdsLow));
        rest = square.low.fma(s, cube.low).fma(twoThirds, rest).plus(second.low);
        rest = sLow.fma(square.high.fma(2, 2), rest);

        Pair whole = Pair.product(parts.exponent, x.constant(SplitConstant.LOG_TWO.part(type, 0)));
        Pair first = Pair.sum(whole.high, s.times(2));
        Pair both = Pair.sum(first.high, second.high);
        Real low = parts.exponent.fma(SplitConstant.LOG_TWO.part(type, 1), whole.low);
        return Pair.sum(both.high, low.plus(first.low).plus(both.low).plus(rest));
    }

    private static Real defineLog(Real x) {
        return withEdges(x, Parts.of(x).log());
    }

    private static Real defineLog10(Real x) {
        Pair log = extendedLog(x);
        double factor = SplitConstant.LOG10_E.part(x.format(), 0);
        return withEdges(
                x,
                log.high.fma(factor, log.low.fma(factor, log.high.times(SplitConstant.LOG10_E.part(x.format(), 1)))));
    }

    /** A logarithm that is right for a positive, finite x, made right for any. */
    private static Real withEdges(Real x, Real log) {
        Real atEdge = x.is(0).select(Double.NEGATIVE_INFINITY, x.below(0).select(Double.NaN, x));
        return x.above(0).and(x.below(Double.POSITIVE_INFINITY)).select(log, atEdge);
    }
}
