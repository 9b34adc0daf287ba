package dev.mote.math;

import dev.mote.program.Real;
import java.util.List;

/** The distribution of a scale over a gamma draw. */
record InverseGamma(Real shape, Real scale) implements Univariate {
    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.positive("shape", shape), Requirement.positive("scale", scale));
    }

    @Override
    public Real draw(Draws draws) {
        return scale.over(GammaDraw.of(shape, draws).value()).min(scale.format().largest());
    }

    @Override
    public Real logDensity(Real x) {
        Real scaled = scale.over(x);
        Real inside =
                Gamma.logKernel(shape, scaled, shape.fma(x, scale.negated()).over(x), x);
        return Univariate.within(x.above(0).and(x.isFinite()), inside);
    }
}
