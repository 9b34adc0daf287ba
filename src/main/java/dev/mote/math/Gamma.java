package dev.mote.math;

import dev.mote.program.Real;
import java.util.List;

/** The gamma distribution, by shape and rate. */
record Gamma(Real shape, Real rate) implements Univariate {
    @Override
    public Support support() {
        return new Support(shape.constant(0), null, shape, null);
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.positive("shape", shape), Requirement.positive("rate", rate));
    }

    @Override
    public Real typical() {
        return shape.over(rate);
    }

    @Override
    public Real draw(Draws draws) {
        return GammaDraw.of(shape, draws).over(rate).max(rate.format().smallestNormal());
    }

    @Override
    public Real logDensity(Real x) {
        Real inside = logKernel(
                shape, x, SaddlePoint.deviance(shape, x, rate, x.negated().fma(rate, shape)));
        return x.is(0).select(atZero(shape, rate), Univariate.within(x.above(0).and(x.isFinite()), inside));
    }

    /** log(scaled^shape·e^−scaled / (x·Γ(shape))), given the deviance of the shape from the scaled value. */
    static Real logKernel(Real shape, Real x, Real deviance) {
        Real constant = Logarithms.log(shape).minus(SaddlePoint.remainder(shape));
        return constant.minus(Logarithms.log(x)).minus(deviance);
    }

    /** The log-density at 0 of something that goes as x^(shape − 1) there, with a given density at shape 1. */
    static Real atZero(Real shape, Real densityAtShapeOne) {
        Real otherwise = shape.below(1).select(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
        return shape.is(1).select(Logarithms.log(densityAtShapeOne), otherwise);
    }
}
