package dev.mote.math;

import dev.mote.program.Real;

/** A distribution of an angle. It draws from (−π, π], and values that differ by 2π score alike. */
interface Circular extends Univariate {
    Real mean();

    /** The log-density at a distance from the mean, which is from 0 to π. */
    Real logDensityAt(Real distance);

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
}
