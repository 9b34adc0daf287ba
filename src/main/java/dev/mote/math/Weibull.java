package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** The Weibull distribution, whose survival function is exp(−(x / scale)^shape). */
record Weibull(Real shape, Real scale) implements Univariate {
    @Override
    public Support support() {
        return new Support(shape.constant(0), null, shape, null);
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.positive("shape", shape), Requirement.positive("scale", scale));
    }

    @Override
    public Real typical() {
        return Exponentials.exp(LogGamma.ofPositive(shape.reciprocal().plus(1)))
                .times(scale)
                .min(scale.format().largest());
    }

    @Override
    public Real draw(Draws draws) {
        Real standard = Exponentials.exp(
                Logarithms.logOfNormal(Exponential.standard(draws)).over(shape));
        return standard.times(scale).max(scale.format().smallestNormal());
    }

    @Override
    public Real logDensity(Real x) {
        Real log = Logarithms.log(x);
        Real ratio = x.over(scale);
        // The ratio has the smaller error, unless it leaves the normal numbers.
        Bool isNormal = ratio.atLeast(x.format().smallestNormal())
                .and(ratio.atMost(x.format().largest()));
        Real power = isNormal.select(Logarithms.log(ratio), log.minus(Logarithms.log(scale)))
                .times(shape);
        Real inside = Logarithms.log(shape).minus(log).plus(power).minus(Exponentials.exp(power));
        return x.is(0)
                .select(
                        Gamma.atZero(shape, scale.reciprocal()),
                        Univariate.within(x.above(0).and(x.isFinite()), inside));
    }
}
