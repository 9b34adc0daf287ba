package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A distribution with its arguments filled in. One object gives both the sampler and the density. */
public interface Distribution {
    /** What the values can be. */
    enum Kind {
        CONTINUOUS,
        /** Whole numbers with no fixed bound, which float32 may fail to hold. */
        COUNT,
        /** One of a few whole numbers. */
        CHOICE
    }

    /** What is asked of a distribution. A spread of zero can be drawn from, but has no density. */
    enum Use {
        DRAW,
        SCORE
    }

    default Kind kind() {
        return Kind.CONTINUOUS;
    }

    /** The length of the array that it gives, or 0 if it gives a single number. */
    int length();

    /** How many numbers it gives. */
    default int dimension() {
        return Math.max(1, length());
    }

    /** The distributions of its independent runs of values, in order. They have one length. */
    default List<Distribution> parts() {
        return List.of(this);
    }

    default boolean isDiscrete() {
        return kind() != Kind.CONTINUOUS;
    }

    /** Whether it is of an angle: it draws from (−π, π], and values that differ by 2π score alike. */
    default boolean isCircular() {
        return false;
    }

    /** False if some of its continuous values follow from the others, so that all together have no density. */
    default boolean hasFullDimension() {
        return true;
    }

    default Support support() {
        return Support.REALS;
    }

    /** What the arguments must satisfy. A location needs no entry, because a NaN there reaches the result. */
    List<Requirement> requirements(Use use);

    List<Real> drawAll(Draws draws);

    /** The mean, or the nearest value that can be drawn. Where there is no mean, it is a typical value. */
    List<Real> centre();

    /**
     * The density's terms, if it is normal in the values or in a function of them. Each scale goes through a function.
     */
    default Optional<GaussianTerms> gaussian(List<Real> values, List<Bool> present, UnaryOperator<Real> spread) {
        return Optional.empty();
    }

    /**
     * The log-density, with all its constants, of those values that are present. It is −∞ outside the support, and
     * means nothing when no value is present.
     */
    Real logDensity(List<Real> values, List<Bool> present);

    default Real logDensity(List<Real> values) {
        return logDensity(values, allPresent(values));
    }

    /** The log-density of drawing the values. Unlike an observation's, it is −∞ for an angle that is not wrapped. */
    default Real logDensityOfDraw(List<Real> values, List<Bool> present) {
        return logDensity(values, present);
    }

    default Real logDensityOfDraw(List<Real> values) {
        return logDensityOfDraw(values, allPresent(values));
    }

    private static List<Bool> allPresent(List<Real> values) {
        return Collections.nCopies(values.size(), values.getFirst().graph().bool(true));
    }
}
