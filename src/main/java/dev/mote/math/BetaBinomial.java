package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** A binomial count whose probability has a beta distribution. */
record BetaBinomial(Real n, Real a, Real b) implements Univariate {
    @Override
    public Kind kind() {
        return Kind.COUNT;
    }

    @Override
    public Support support() {
        return new Support(n.constant(0), n);
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.count("n", n), Requirement.positive("a", a), Requirement.positive("b", b));
    }

    @Override
    public Real typical() {
        return Rounding.round(n.times(a.over(a.plus(b))));
    }

    /** The rarer outcome is drawn, since a probability near 1 has too few digits. */
    @Override
    public Real draw(Draws draws) {
        Bool mirrored = a.above(b);
        Real count = new Binomial(n, new Beta(a.min(b), a.max(b)).draw(draws)).draw(draws);
        return mirrored.select(n.minus(count), count);
    }

    /** By Bayes' rule, P(x) = P(x | p)·f(p) / f(p | x) at any p. At the posterior's mean, no large terms cancel. */
    @Override
    public Real logDensity(Real x) {
        Bool mirrored = a.plus(x).above(b.plus(n.minus(x)));
        Real count = mirrored.select(n.minus(x), x);
        Real own = mirrored.select(b, a);
        Real other = mirrored.select(a, b);
        Beta posterior = new Beta(own.plus(count), other.plus(n.minus(count)));
        Real p = posterior.typical().max(x.format().smallestNormal());
        Real inside = new Binomial(n, p)
                .logDensity(count)
                .plus(new Beta(own, other).logDensity(p))
                .minus(posterior.logDensity(p));
        return Univariate.within(Rounding.isCount(x).and(x.atMost(n)), inside);
    }
}
