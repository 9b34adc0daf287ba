package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** A distribution of one number. */
interface Univariate extends Distribution {
    Real draw(Draws draws);

    Real logDensity(Real x);

    /** See {@link #centre}. */
    Real typical();

    @Override
    default List<Real> centre() {
        return List.of(typical());
    }

    @Override
    default int length() {
        return 0;
    }

    @Override
    default List<Real> drawAll(Draws draws) {
        return List.of(draw(draws));
    }

    @Override
    default Real logDensity(List<Real> values, List<Bool> present) {
        return logDensity(values.getFirst());
    }

    /** A log-density inside the support, and −∞ outside it. */
    static Real within(Bool support, Real logDensity) {
        return support.select(logDensity, Double.NEGATIVE_INFINITY);
    }
}
