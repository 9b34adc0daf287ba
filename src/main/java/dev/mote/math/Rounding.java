package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import dev.mote.program.Value;
import dev.mote.program.Word;
import java.util.List;

/** Whole numbers, remainders and signs. */
public final class Rounding {
    private static final Routine FLOOR =
            Routine.unary("floor", Rounding::defineFloor).withDerivative((_, result, _) -> result.constant(0));
    private static final Routine WHOLE_PART =
            Routine.unary("nearest_whole", Rounding::nearestWhole).withDerivative((_, result, _) -> result.constant(0));
    private static final Routine MODULO = Routine.real("modulo", inputs -> defineModulo(inputs.real(), inputs.real()))
            .withDerivative((x, result, place) -> place == 0
                    ? result.constant(1)
                    : floor(x.get(0).over(x.get(1))).negated());
    private static final Routine REDUCE = new Routine("modulo_shrink", Rounding::reduce);

    /** Each round takes 52 bits off a quotient of at most 2098, or in float32 23 off at most 277. */
    private static final int MAX_REDUCTIONS = 48;

    private Rounding() {}

    /** Exact. */
    public static Real floor(Real x) {
        return FLOOR.apply(x);
    }

    /** Exact. */
    public static Real ceil(Real x) {
        return floor(x.negated()).subtractedFrom(0);
    }

    /** −1, 0 or 1, and NaN for NaN. */
    public static Real sign(Real x) {
        return x.above(0).select(1, x.below(0).select(-1, x.is(0).select(0, Double.NaN)));
    }

    /** The nearest whole number, with halves going away from zero. Exact. */
    public static Real round(Real x) {
        Real size = x.abs();
        Real below = floor(size);
        Real rounded = size.minus(below).atLeast(0.5).select(below.plus(1), below);
        return x.below(0).select(rounded.negated(), rounded);
    }

    /** The remainder with the divisor's sign, rounded once. It is NaN for an infinite x or a divisor of 0. */
    public static Real modulo(Real x, Real divisor) {
        return MODULO.apply(x, divisor);
    }

    /** Whether x is one of 0, 1, 2... */
    static Bool isCount(Real x) {
        return WHOLE_PART.apply(x).is(x).and(x.below(Double.POSITIVE_INFINITY));
    }

    /** Adding this rounds a small number to a whole one, and leaves that in the sum's lowest bits. */
    static double shifter(Type type) {
        return 1.5 / type.epsilon();
    }

    /** Flips the sign of x where the lowest bit of a word is set. */
    static Real flipSign(Real x, Word lowestBit) {
        return x.bits().xor(lowestBit.shiftLeft(lowestBit.width() - 1)).asReal();
    }

    /** Gives a magnitude, which must not be negative, the sign of another number, even of a zero. */
    static Real copySign(Real size, Real sign) {
        Word bits = sign.bits();
        return size.bits().or(bits.and(1L << (bits.width() - 1))).asReal();
    }

    /** The whole number nearest to |x|. */
    private static Real nearestWhole(Real x) {
        double allWhole = 1 / x.format().epsilon();
        Real size = x.abs();
        return size.below(allWhole).select(size.plus(allWhole).minus(allWhole), size);
    }

    private static Real defineFloor(Real x) {
        Real nearest = copySign(nearestWhole(x), x);
        return nearest.above(x).select(nearest.minus(1), nearest);
    }

    private static Real defineModulo(Real x, Real divisor) {
        Real small = REDUCE.repeat(isQuotientCoarse(x, divisor), MAX_REDUCTIONS, List.of(x, divisor));
        Real quotient = floor(small.over(divisor));
        Real remainder = quotient.is(0).select(small, quotient.negated().fma(divisor, small));
        // A quotient just under a whole number may round up to it.
        Bool overshot = divisor.above(0).select(remainder, remainder.negated()).below(0);
        return overshot.select(remainder.plus(divisor), remainder);
    }

    /** Whether rounding can move the quotient past a whole number. */
    private static Bool isQuotientCoarse(Real x, Real divisor) {
        return x.over(divisor).abs().atLeast(1 / x.format().epsilon());
    }

    /** Subtracts a multiple of the divisor. A coarse quotient is whole, and a division's remainder is exact. */
    private static List<Value> reduce(Routine.Parameters inputs) {
        inputs.word();
        Real x = inputs.real();
        Real divisor = inputs.real();
        // Three scalings by the root of the largest number bring any quotient into range.
        double scale = Math.scalb(1.0, (x.format().exponentBias() + 1) / 2);
        Real multiple = divisor;
        for (int i = 0; i < 3; i++) {
            multiple = x.over(multiple).isFinite().select(multiple, multiple.times(scale));
        }
        Real rest = x.over(multiple).negated().fma(multiple, x);
        return List.of(isQuotientCoarse(rest, divisor), rest);
    }
}
