package dev.mote.math;

import dev.mote.program.Real;
import java.util.List;

/** The normal distribution. */
record Normal(Real mean, Real sd) implements Univariate {
    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.spread("sd", sd, use));
    }

    @Override
    public Real draw(Draws draws) {
        return draws.next(Noise.NORMAL).fma(sd, mean);
    }

    @Override
    public Real logDensity(Real x) {
        Real z = standardise(x, mean, sd);
        return z.times(-0.5).fma(z, Exponentials.logOfScale(sd).from(-LogGamma.HALF_LOG_TWO_PI));
    }

    /** (x − location) / scale. */
    static Real standardise(Real x, Real location, Real scale) {
        boolean cheapReciprocal = !scale.node().isVarying() || Exponentials.isExponential(scale);
        Real distance = x.minus(location);
        if (!cheapReciprocal) {
            return distance.over(scale);
        }
        return distance.times(Exponentials.finiteReciprocal(scale));
    }
}
