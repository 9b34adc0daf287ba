package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;

/**
 * A condition on a distribution's arguments. NaN fails each of them.
 *
 * @param text the condition in the user's words
 */
public record Requirement(String text, Bool holds) {
    static Requirement positive(String name, Real value) {
        return new Requirement(
                name + " must be positive and finite", value.above(0).and(isBounded(value)));
    }

    static Requirement notNegative(String name, Real value) {
        return new Requirement(
                name + " must be finite and not negative", value.atLeast(0).and(isBounded(value)));
    }

    /** A standard deviation or the like. An infinite one gives an infinite draw, or a density of zero. */
    static Requirement spread(String name, Real value, Distribution.Use use) {
        if (Exponentials.isExponential(value)) {
            return new Requirement(name + " must be a number", value.graph().truth(true));
        }
        return use == Distribution.Use.DRAW
                ? new Requirement(name + " must not be negative", value.atLeast(0))
                : new Requirement(name + " must be positive", value.above(0));
    }

    static Requirement probability(String name, Real value) {
        return new Requirement(name + " must be from 0 to 1", value.atLeast(0).and(value.atMost(1)));
    }

    private static Bool isBounded(Real value) {
        return value.below(Double.POSITIVE_INFINITY);
    }
}
