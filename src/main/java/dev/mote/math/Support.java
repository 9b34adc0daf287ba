package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import org.jspecify.annotations.Nullable;

/**
 * The interval that a distribution's values lie in, and a map onto it from the whole line: the identity, an exponential
 * or a logistic curve.
 *
 * @param low null if there is no lower bound, and then there is no upper one
 */
public record Support(@Nullable Real low, @Nullable Real high) {
    static final Support LINE = new Support(null, null);

    static Support above(Real low) {
        return new Support(low, null);
    }

    Support union(Support other) {
        if (low == null || other.low == null) {
            return LINE;
        }
        return new Support(low.min(other.low), high == null || other.high == null ? null : high.max(other.high));
    }

    /** The value at a coordinate. It stays off the bounds, where a model may divide by zero. */
    public Real value(Real coordinate) {
        if (low == null) {
            return coordinate;
        }
        if (high == null) {
            return inside(low.plus(Exponentials.exp(coordinate)));
        }
        Real part =
                high.minus(low).times(Exponentials.inverseLogit(coordinate.abs().negated()));
        return inside(coordinate.below(0).select(low.plus(part), high.minus(part)));
    }

    /** The logarithm of the slope of {@link #value}. */
    public Real logSlope(Real coordinate) {
        if (low == null) {
            return coordinate.constant(0);
        }
        if (high == null) {
            return coordinate;
        }
        Real fall = coordinate.abs().negated();
        return Logarithms.log(high.minus(low))
                .plus(fall)
                .minus(Logarithms.log1p(Exponentials.exp(fall)).times(2));
    }

    /** The inverse of {@link #value}. A value on a bound is first moved just inside. */
    public Real coordinate(Real value) {
        if (low == null) {
            return value;
        }
        Real within = inside(value);
        Real fromLow = Logarithms.log(within.minus(low));
        return high == null ? fromLow : fromLow.minus(Logarithms.log(high.minus(within)));
    }

    public Bool holds(Real value) {
        Bool isAbove = low == null ? value.isFinite() : value.isFinite().and(value.atLeast(low));
        return high == null ? isAbove : isAbove.and(value.atMost(high));
    }

    /** Whether {@link #value} could give it. */
    public Bool isInside(Real value) {
        return low == null ? value.isFinite() : inside(value).is(value);
    }

    /** The nearest value that is not beyond a bound. */
    public Real nearest(Real value) {
        Real raised = low == null ? value : value.max(low);
        return high == null ? raised : raised.min(high);
    }

    private Real inside(Real value) {
        Real raised = low == null ? value : value.max(low.plus(margin(low)));
        return high == null ? raised.min(1 / tiny(value)) : raised.min(high.minus(margin(high)));
    }

    private static Real margin(Real bound) {
        return bound.abs().times(2 * bound.format().epsilon()).max(tiny(bound));
    }

    /** So small a number can still be squared. */
    private static double tiny(Real like) {
        return 4 * Math.sqrt(like.format().smallestNormal());
    }
}
