package dev.mote.math;

import dev.mote.program.Real;
import java.util.List;

/** The negative binomial distribution, with variance mean + mean²/size. It is drawn as a Poisson with a gamma mean. */
record NegativeBinomial(Real mean, Real size) implements Univariate {
    @Override
    public Kind kind() {
        return Kind.COUNT;
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.notNegative("mean", mean), Requirement.positive("size", size));
    }

    @Override
    public Real draw(Draws draws) {
        return new Poisson(GammaDraw.of(size, draws).value().over(size).times(mean)).draw(draws);
    }

    @Override
    public Real logDensity(Real x) {
        Real total = size.plus(x);
        Real stretch = total.over(size.plus(mean));
        Real difference = x.minus(mean).times(size.over(size.plus(mean)));
        Real constant = SaddlePoint.remainder(total)
                .minus(SaddlePoint.remainder(size))
                .minus(SaddlePoint.countRemainder(x))
                .minus(Logarithms.log1p(x.over(size)));
        Real inside = constant.minus(SaddlePoint.deviance(x, mean.times(stretch), difference))
                .minus(SaddlePoint.deviance(size, size.times(stretch), difference.negated()));
        return Univariate.within(Rounding.isCount(x), inside);
    }
}
