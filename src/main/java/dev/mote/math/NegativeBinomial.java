package dev.mote.math;

import dev.mote.program.Real;
import dev.mote.program.Type;
import java.util.List;

/** The negative binomial distribution, with variance mean + mean²/size. It is drawn as a Poisson with a gamma mean. */
record NegativeBinomial(Real mean, Real size) implements Univariate {
    @Override
    public Kind kind() {
        return Kind.COUNT;
    }

    @Override
    public Support support() {
        return Support.above(mean.constant(0));
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.mean(mean, use), Requirement.positive("size", size));
    }

    @Override
    public Real typical() {
        return Rounding.round(mean);
    }

    @Override
    public Real draw(Draws draws) {
        return new Poisson(GammaDraw.of(size, draws).over(size).times(mean)).draw(draws);
    }

    @Override
    public Real logDensity(Real x) {
        Real total = size.plus(x);
        Type type = x.format();
        Real stretch = total.over(size.plus(mean)).max(type.smallestNormal()).min(type.largest());
        Real difference = x.minus(mean).times(size.over(size.plus(mean)));
        // The ratio of the roots cannot overflow, however small the size.
        Real logGrowth = Logarithms.log(total.sqrt().over(size.sqrt())).times(2);
        Real constant = SaddlePoint.remainder(total)
                .minus(SaddlePoint.remainder(size))
                .minus(SaddlePoint.countRemainder(x))
                .minus(logGrowth);
        Real inside = constant.minus(SaddlePoint.deviance(x, mean, stretch, difference))
                .minus(SaddlePoint.deviance(size, size, stretch, difference.negated()));
        return Univariate.within(Rounding.isCount(x).and(mean.atMost(x.format().largest())), inside);
    }
}
