package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import java.util.List;

/**
 * The binomial distribution. The rarer of successes and failures is drawn, by {@link InversionSampler} for small means and by
 * Hörmann's BTRS for the rest.
 */
record Binomial(Real n, Real p) implements Univariate {
    private static final Routine SMALL = Routine.branch("binomial_small", Binomial::small);
    private static final Routine EXACT_TEST = Routine.branch("binomial_test", Binomial::exactTest);
    static final RejectionSampler LARGE =
            new RejectionSampler("binomial", 2, List.of(Noise.UNIFORM, Noise.UNIFORM), Binomial::attempt);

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
        return List.of(Requirement.count("n", n), Requirement.probability("p", p));
    }

    @Override
    public Real typical() {
        return Rounding.round(n.times(p));
    }

    @Override
    public Real draw(Draws draws) {
        List<Real> noise = List.of(draws.next(Noise.UNIFORM), draws.next(Noise.UNIFORM));
        Bool mirrored = p.above(0.5);
        Real rarer = mirrored.select(p.subtractedFrom(1), p);
        Real mean = n.times(rarer);
        Bool large = mean.atLeast(InversionSampler.MAX_MEAN);
        Real count = SMALL.when(large.not(), mean, List.of(n, rarer, noise.getFirst()));
        count = LARGE.draw(large, count, List.of(n, rarer), noise, draws);
        return mirrored.select(n.minus(count), count);
    }

    @Override
    public Real logDensity(Real x) {
        Real failures = n.minus(x);
        Real q = p.subtractedFrom(1);
        Real difference =
                p.above(0.5).select(n.fma(q, failures.negated()), n.negated().fma(p, x));
        Real inside = SaddlePoint.countRemainder(n)
                .minus(SaddlePoint.countRemainder(x))
                .minus(SaddlePoint.countRemainder(failures))
                .minus(SaddlePoint.deviance(x, n, p, difference))
                .minus(SaddlePoint.deviance(failures, n, q, difference.negated()));
        return Univariate.within(Rounding.isCount(x).and(x.atMost(n)), inside);
    }

    private static Real small(Routine.Parameters inputs) {
        Real n = inputs.real();
        Real p = inputs.real();
        Real odds = p.over(p.subtractedFrom(1));
        Real logFirst = n.times(Logarithms.log1p(p.negated()));
        return InversionSampler.draw(logFirst, n.fma(odds, odds), odds, inputs.real())
                .min(n);
    }

    private static Real attempt(Routine.Parameters inputs) {
        Real n = inputs.real();
        Real p = inputs.real();
        Real sd = n.times(p).times(p.subtractedFrom(1)).sqrt();
        Real b = sd.fma(2.53, 1.15);
        TransformedRejection point = TransformedRejection.at(p.fma(0.01, b.fma(0.0248, -0.0873)), b, inputs.real());
        Real uniform = inputs.real();
        Real mode = Rounding.floor(n.fma(p, p));
        Real step = point.step(n.fma(p, mode.negated()).plus(0.5));
        Real count = mode.plus(step);
        Real inverseB = b.reciprocal();
        Bool squeezed = point.isSqueezed(uniform, inverseB.fma(-4.2, 0.92));
        Real height = point.height(uniform, inverseB.fma(5.1, 2.83).times(sd));
        Bool open = squeezed.not().and(count.atLeast(0)).and(count.atMost(n));
        return EXACT_TEST.when(open, squeezed.select(count, Double.NaN), List.of(n, p, mode, step, height));
    }

    /** The acceptance test: height < P(mode + step) / P(mode), in deviances so that nothing large cancels. */
    private static Real exactTest(Routine.Parameters inputs) {
        Real n = inputs.real();
        Real p = inputs.real();
        Real mode = inputs.real();
        Real step = inputs.real();
        Real height = inputs.real();
        Real left = mode.plus(1);
        Real right = n.minus(mode).plus(1);
        Real newLeft = left.plus(step);
        Real newRight = right.minus(step);
        Real ratioMinusOne = p.fma(2, n.fma(p, left.negated())).over(left.times(p.subtractedFrom(1)));
        Real errors = LogGamma.stirlingSeries(left)
                .plus(LogGamma.stirlingSeries(right))
                .minus(SaddlePoint.stirlingError(newLeft))
                .minus(SaddlePoint.stirlingError(newRight));
        Real logRatio = step.fma(Logarithms.log1p(ratioMinusOne), errors)
                .minus(SaddlePoint.moderateDeviance(newLeft, left, step))
                .minus(SaddlePoint.moderateDeviance(newRight, right, step.negated()));
        Real root = left.over(newLeft).times(right.over(newRight)).sqrt();
        return Logarithms.log(height.times(root)).below(logRatio).select(mode.plus(step), Double.NaN);
    }
}
