package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** A distribution of an angle. It draws from (−π, π], and values that differ by 2π score alike. */
interface Circular extends Univariate {
    Real mean();

    /** The log-density at a distance from the mean, which is from 0 to π. */
    Real logDensityAt(Real distance);

    @Override
    default boolean isCircular() {
        return true;
    }

    @Override
    default Support support() {
        return new Support(mean().constant(-Math.PI), mean().constant(Math.PI));
    }

    @Override
    default Real typical() {
        return Trigonometry.wrap(mean());
    }

    @Override
    default Real logDensity(Real x) {
        return logDensityAt(Trigonometry.wrap(x.minus(mean())).abs());
    }

    /** A draw that is worked back out of a state may have been rounded past π. */
    @Override
    default Real logDensityOfDraw(List<Real> values, List<Bool> present) {
        Real x = values.getFirst();
        return Univariate.within(
                x.abs().atMost(Math.PI * (1 + 4 * x.node().type().epsilon())), logDensity(x));
    }
}
