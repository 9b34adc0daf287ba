package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * How many of n fall into each category. Each count is binomial given those before it.
 *
 * @param weights of each category, which are divided by their sum
 * @param length how many of the first categories it gives the counts of
 */
public record Multinomial(Real n, List<Real> weights, int length, List<Requirement> conditions)
        implements Distribution {
    public static Multinomial of(Real n, List<Real> probabilities) {
        return new Multinomial(
                n, probabilities, probabilities.size(), new Categorical(probabilities).requirements(Use.DRAW));
    }

    /** The Euler-multinomial: each of n leaves with probability 1 − exp(−Σrates·dt), by a route in proportion to its rate. */
    public static Multinomial ofRates(Real n, List<Real> rates, Real dt) {
        Categorical routes = new Categorical(rates);
        Real total = routes.total();
        Real exponent = total.times(dt).negated();
        Real perRate =
                total.is(0).select(0, Exponentials.expm1(exponent).negated().over(total));
        List<Real> weights =
                Lists.concat(Lists.map(rates, rate -> rate.times(perRate)), List.of(Exponentials.exp(exponent)));
        return new Multinomial(
                n,
                weights,
                rates.size(),
                List.of(
                        new Requirement(
                                "the rates must be finite and not negative",
                                routes.noneNegative().and(total.isFinite())),
                        new Requirement(
                                "dt must be finite and not negative",
                                dt.atLeast(0).and(dt.isFinite()))));
    }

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
        return Lists.concat(List.of(Requirement.count("n", n)), conditions);
    }

    @Override
    public List<Real> drawAll(Draws draws) {
        return split(binomial -> binomial.draw(draws));
    }

    @Override
    public List<Real> centre() {
        return split(Binomial::typical);
    }

    /** The categories that are not present count as one. */
    @Override
    public Real logDensity(List<Real> values, List<Bool> present) {
        List<Real> later = Algebra.suffixSums(weights);
        Real left = n;
        Real passed = n.constant(0);
        Real sum = n.constant(0);
        Bool isPossible = n.graph().bool(true);
        for (int i = 0; i < length; i++) {
            Real count = present.get(i).select(values.get(i), 0);
            Split split = new Split(left, weights.get(i), later.get(i + 1).plus(passed));
            sum = sum.plus(present.get(i).select(split.rarer().logDensity(split.mirror(count)), 0));
            isPossible = isPossible.and(Rounding.isCount(count)).and(count.atMost(left));
            left = left.minus(count);
            passed = passed.plus(present.get(i).select(0, weights.get(i)));
        }
        return Univariate.within(isPossible, sum);
    }

    private List<Real> split(Function<Binomial, Real> countOf) {
        List<Real> later = Algebra.suffixSums(weights);
        List<Real> counts = new ArrayList<>();
        Real left = n;
        for (int i = 0; i < length; i++) {
            Split split = new Split(left, weights.get(i), later.get(i + 1));
            counts.add(i + 1 == weights.size() ? left : split.mirror(countOf.apply(split.rarer())));
            left = left.minus(counts.getLast());
        }
        return counts;
    }

    /** Some trials between one category and the rest. The rarer side is counted, since a probability near 1 has too few digits. */
    private record Split(Real trials, Real own, Real rest) {
        Binomial rarer() {
            Real smaller = own.min(rest);
            return new Binomial(trials, smaller.is(0).select(0, smaller.over(own.plus(rest))));
        }

        /** From the category's count to the rarer side's, or back. */
        Real mirror(Real count) {
            return own.above(rest).select(trials.minus(count), count);
        }
    }
}
