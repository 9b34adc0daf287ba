package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** The uniform distribution on a closed interval. */
record Uniform(Real low, Real high) implements Univariate {
    @Override
    public Support support() {
        return new Support(low, high);
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(
                new Requirement("low and high must be finite", high.minus(low).isFinite()),
                use == Use.DRAW
                        ? new Requirement("low must not be above high", low.atMost(high))
                        : new Requirement("low must be below high", low.below(high)));
    }

    @Override
    public Real typical() {
        return high.minus(low).fma(0.5, low);
    }

    @Override
    public Real draw(Draws draws) {
        return draws.next(Noise.UNIFORM).fma(high.minus(low), low).min(high);
    }

    @Override
    public Real logDensity(Real x) {
        Bool inside = x.atLeast(low).and(x.atMost(high));
        return Univariate.within(inside, Logarithms.log(high.minus(low)).negated());
    }
}
