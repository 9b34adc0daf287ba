package dev.mote.math;

import dev.mote.program.Lists;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import dev.mote.program.Word;
import java.util.List;
import java.util.Optional;

/** The exponential and related functions. Each reduces x to k·log 2 + r, and sums a series in the small r. */
public final class Exponentials {
    private static final double LOG2_E = 1.4426950408889634;
    private static final double MAX_R = 0.347;

    /** (e^r − 1 − r) / r². */
    private static final Polynomial SERIES =
            new Polynomial(n -> Polynomial.inverseFactorial(n + 2), -MAX_R, MAX_R, 9, 4);

    /** The same at −r. */
    private static final Polynomial DECAY_SERIES =
            new Polynomial(n -> (n % 2 == 0 ? 1 : -1) * Polynomial.inverseFactorial(n + 2), -MAX_R, MAX_R, 9, 4);

    /** The same, one term longer, for results that are small beside 1. */
    private static final Polynomial FINE_SERIES = new Polynomial(SERIES.coefficient(), -MAX_R, MAX_R, 10, 5);

    private static final Routine EXP =
            Routine.unary("exp", x -> expOfSum(x, x.constant(0))).withDerivative((_, result, _) -> result);
    private static final Routine FINITE_DECAY = Routine.unary("finite_decay", Exponentials::defineFiniteDecay)
            .withDerivative((_, result, _) -> result.negated());
    private static final Routine EXPM1 =
            Routine.unary("expm1", Exponentials::defineExpm1).withDerivative((x, _, _) -> exp(x.getFirst()));
    private static final Routine TANH = Routine.unary("tanh", Exponentials::defineTanh)
            .withDerivative((_, result, _) -> result.squared().subtractedFrom(1));
    private static final Routine INVERSE_LOGIT = Routine.unary("inv_logit", Exponentials::defineInverseLogit)
            .withDerivative((_, result, _) -> result.times(result.subtractedFrom(1)));

    private static final Routine SOFTPLUS = Routine.unary(
                    "softplus", x -> x.max(0).plus(Logarithms.log1p(exp(x.abs().negated()))))
            .withDerivative((x, _, _) -> inverseLogit(x.getFirst()));

    private Exponentials() {}

    /** Within 1 ulp. */
    public static Real exp(Real x) {
        return EXP.apply(x);
    }

    /** Within 2 ulps. */
    public static Real expm1(Real x) {
        return EXPM1.apply(x);
    }

    /** Within 3 ulps. */
    public static Real tanh(Real x) {
        return TANH.apply(x);
    }

    /** 1 / (1 + e^−x), within 3 ulps. */
    public static Real inverseLogit(Real x) {
        return INVERSE_LOGIT.apply(x);
    }

    /** The z of a probability that was written as inv_logit(z). */
    static Optional<Real> logitOf(Real probability) {
        return INVERSE_LOGIT.argumentOf(probability);
    }

    /** log(1 + e^x), which neither overflows nor loses a small result. */
    public static Real softplus(Real x) {
        return SOFTPLUS.apply(x);
    }

    /** log Σ e^x, which neither overflows nor underflows. */
    public static Real logSumExp(List<Real> terms) {
        Real largest = terms.getFirst().constant(Double.NEGATIVE_INFINITY);
        for (Real term : terms) {
            largest = largest.max(term);
        }
        Real shift = largest.isFinite().select(largest, 0);
        return Logarithms.log(Algebra.sum(shift.constant(0), Lists.map(terms, term -> exp(term.minus(shift)))))
                .plus(shift);
    }

    /**
     * 1/x, kept finite, so that a distance of 0 times it is 0. For e^a that is e^−a, which spares a division and often the
     * first exponential too. A per-particle denormal is flushed to 0.
     */
    static Real finiteReciprocal(Real x) {
        Optional<Real> exponent = EXP.argumentOf(x);
        if (exponent.isPresent() && x.node().isVarying()) {
            return FINITE_DECAY.apply(exponent.get());
        }
        return exponent.map(a -> exp(a.negated()))
                .orElseGet(() -> x.reciprocal())
                .min(x.format().largest());
    }

    private static Real defineFiniteDecay(Real a) {
        Type type = a.format();
        double limit = type.exponentBias() / LOG2_E;
        Real clamped = a.max(-limit).min(limit);
        double shifter = Rounding.shifter(type) + type.exponentBias();
        Real shifted = clamped.fma(-LOG2_E, shifter);
        Real r = reduce(clamped, shifted.subtractedFrom(shifter));
        return DECAY_SERIES.at(r).fma(r, -1).fma(r, 1).times(powerOfTwo(shifted.bits(), type));
    }

    /** log x, which for e^a is a itself. */
    static Real logOfScale(Real x) {
        return EXP.argumentOf(x).orElseGet(() -> Logarithms.log(x));
    }

    /** Whether x is e^a for some a, and so is positive even where it underflows. */
    static boolean isExponential(Real x) {
        return EXP.argumentOf(x).isPresent();
    }

    /**
     * e^x for x ≤ 0, within 1 ulp, from log-weights to weights. Below e^−300, or e^−40 in float32, it gives 0:
     * such a weight adds nothing to a sum that holds a 1, and its square would be a slow denormal.
     */
    public static Real weight(Real x) {
        Type type = x.format();
        double shifter = Rounding.shifter(type) + type.exponentBias();
        Real shifted = x.narrowed().fma(LOG2_E, shifter);
        Real r = reduce(x, shifted.minus(shifter));
        Real weight = SERIES.at(r).fma(r, 1).fma(r, 1).times(powerOfTwo(shifted.bits(), type));
        return x.below(type == Type.F64 ? -300 : -40).select(0, weight);
    }

    /** e^(x + tail), where the tail is too small for x to hold. */
    static Real expOfSum(Real x, Real tail) {
        Type type = x.format();
        double limit = type == Type.F64 ? 750 : 105;
        Real clamped = x.max(-limit).min(limit);
        double shifter = Rounding.shifter(type) + 2 * type.exponentBias();
        Real shifted = clamped.fma(LOG2_E, shifter);
        Real k = shifted.minus(shifter);
        Real r = reduce(clamped, k).plus(tail);
        Real fraction = SERIES.at(r).fma(r, 1).fma(r, 1);
        // 2^k goes in as two factors, since one cannot reach the denormals or the edge of overflow.
        Word half = k.fma(0.5, Rounding.shifter(type) + type.exponentBias()).bits();
        return fraction.times(powerOfTwo(half, type))
                .times(powerOfTwo(shifted.bits().minus(half), type));
    }

    private static Real defineExpm1(Real x) {
        Type type = x.format();
        Real clamped = x.max(-50).min(type == Type.F64 ? 710 : 89);
        double shifter = Rounding.shifter(type) + type.exponentBias() - 1;
        Real shifted = clamped.fma(LOG2_E, shifter);
        Real k = shifted.minus(shifter);
        Real r = reduce(clamped, k);
        Real small = FINE_SERIES.at(r).fma(r.squared(), r);
        Real halfScale = powerOfTwo(shifted.bits(), type);
        return k.is(0).select(small, small.fma(halfScale, halfScale.minus(0.5)).times(2));
    }

    private static Real defineTanh(Real x) {
        Real grown = expm1(x.abs().min(20).times(2));
        return Rounding.copySign(grown.over(grown.plus(2)), x);
    }

    private static Real defineInverseLogit(Real x) {
        Real small = exp(x.abs().negated());
        return x.below(0).select(small, 1).over(small.plus(1));
    }

    private static Real reduce(Real x, Real k) {
        Type type = x.format();
        return k.fma(-SplitConstant.LOG_TWO.part(type, 1), k.fma(-SplitConstant.LOG_TWO.part(type, 0), x));
    }

    private static Real powerOfTwo(Word biasedExponent, Type type) {
        return biasedExponent.shiftLeft(type.fractionBits()).asReal();
    }
}
