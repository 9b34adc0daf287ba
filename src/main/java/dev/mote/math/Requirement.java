package dev.mote.math;

import dev.mote.math.Distribution.Use;
import dev.mote.program.Bool;
import dev.mote.program.Real;

/** A condition on a distribution's arguments, with its text for the user. NaN fails it, or else reaches the result. */
public record Requirement(String text, Bool holds) {
    static Requirement positive(String name, Real value) {
        return new Requirement(
                name + " must be positive and finite", value.above(0).and(isBounded(value)));
    }

    /** The mean of a count. One that has overflowed gives every count a density of zero, but cannot be drawn from. */
    static Requirement mean(Real value, Use use) {
        return use == Use.DRAW
                ? new Requirement(
                        "mean must be finite and not negative", value.atLeast(0).and(isBounded(value)))
                : new Requirement("mean must not be negative", value.atLeast(0));
    }

    /** That a value is not NaN. For e^a it tests a, so that the exponential need not be computed. */
    static Requirement number(String name, Real value) {
        Real tested = Exponentials.isExponential(value) ? Exponentials.logOfScale(value) : value;
        return new Requirement(name + " must be a number", tested.isNumber());
    }

    /**
     * A standard deviation or the like. An infinite one gives an infinite draw, or a density of zero. An exponential
     * passes untested, so a density that can hide its NaN must ask for a {@link #number} too.
     */
    static Requirement spread(String name, Real value, Use use) {
        if (Exponentials.isExponential(value)) {
            return new Requirement(name + " must be a number", value.graph().bool(true));
        }
        return use == Use.DRAW
                ? new Requirement(name + " must not be negative", value.atLeast(0))
                : new Requirement(name + " must be positive", value.above(0));
    }

    static Requirement count(String name, Real value) {
        return new Requirement(name + " must be a whole number, 0 or more", Rounding.isCount(value));
    }

    static Requirement probability(String name, Real value) {
        return new Requirement(name + " must be from 0 to 1", value.atLeast(0).and(value.atMost(1)));
    }

    private static Bool isBounded(Real value) {
        return value.below(Double.POSITIVE_INFINITY);
    }
}
