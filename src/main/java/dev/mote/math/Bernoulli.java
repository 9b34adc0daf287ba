package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** 1 with a given probability, and else 0. */
record Bernoulli(Real p) implements Univariate {
    @Override
    public Kind kind() {
        return Kind.CHOICE;
    }

    @Override
    public Support support() {
        return new Support(p.constant(0), p.constant(1));
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Exponentials.logitOf(p)
                .map(logit -> new Requirement("p must be a number", logit.isNumber()))
                .orElseGet(() -> Requirement.probability("p", p)));
    }

    @Override
    public Real typical() {
        return p.above(0.5).select(1, 0);
    }

    @Override
    public Real draw(Draws draws) {
        return draws.next(Noise.UNIFORM).below(p).select(1, 0);
    }

    @Override
    public Real logDensity(Real x) {
        Bool success = x.is(1);
        // From the logit, where there is one: a p that has rounded to 1 would make a failure impossible.
        Real inside = Exponentials.logitOf(p)
                .map(logit -> Exponentials.softplus(success.select(logit.negated(), logit))
                        .negated())
                .orElseGet(() -> success.select(Logarithms.log(p), Logarithms.log1p(p.negated())));
        return Univariate.within(success.or(x.is(0)), inside);
    }
}
