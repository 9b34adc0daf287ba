package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.List;

/** The Dirichlet distribution of proportions. It is drawn as gamma draws over their sum. */
public record Dirichlet(List<Real> alpha) implements Distribution {
    @Override
    public int length() {
        return alpha.size();
    }

    @Override
    public boolean hasFullDimension() {
        return false;
    }

    @Override
    public Support support() {
        return new Support(zero(), zero().constant(1));
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return Lists.map(alpha, own -> Requirement.positive("each alpha", own));
    }

    /** A proportion that would round to 0 is kept above it, where its density is finite. */
    @Override
    public List<Real> drawAll(Draws draws) {
        List<GammaDraw> gammas = Lists.map(alpha, own -> GammaDraw.of(own, draws));
        Real largest =
                gammas.stream().map(GammaDraw::logFactor).reduce(Real::max).orElseThrow();
        List<Real> scaled = Lists.map(
                gammas,
                gamma -> gamma.main().times(Exponentials.exp(gamma.logFactor().minus(largest))));
        return Lists.map(proportions(scaled), share -> share.max(share.format().smallestNormal()));
    }

    @Override
    public List<Real> centre() {
        return proportions(alpha);
    }

    /**
     * The density of all but one of the proportions, as a product of beta densities: each as a part of what those before it leave.
     * Those that are not present count as one. If all are present, they are divided by their sum, which absorbs their rounding.
     */
    @Override
    public Real logDensity(List<Real> values, List<Bool> present) {
        List<Real> given = Lists.build(length(), i -> present.get(i).select(values.get(i), 0));
        List<Real> later = Algebra.suffixSums(given);
        List<Real> laterAlpha =
                Algebra.suffixSums(Lists.build(length(), i -> present.get(i).select(alpha.get(i), 0)));
        Real absentAlpha =
                Algebra.sum(zero(), Lists.build(length(), i -> present.get(i).select(0, alpha.get(i))));
        Bool isWhole = absentAlpha.is(0);
        Real absent = isWhole.select(0, later.getFirst().subtractedFrom(1));
        Bool isPossible = isWhole.select(
                        later.getFirst().minus(1).abs().subtractedFrom(Categorical.SUM_TOLERANCE), absent)
                .atLeast(0);
        Real sum = zero();
        for (int i = 0; i < length(); i++) {
            Real own = given.get(i);
            Real rest = later.get(i + 1).plus(absent);
            Real restAlpha = laterAlpha.get(i + 1).plus(absentAlpha);
            Real both = own.plus(rest);
            Bool mirrored = own.above(rest);
            Beta part = new Beta(mirrored.select(restAlpha, alpha.get(i)), mirrored.select(alpha.get(i), restAlpha));
            Real term = part.logDensity(own.min(rest).over(both))
                    .minus(Logarithms.log(both.over(later.getFirst().plus(absent))));
            sum = sum.plus(present.get(i).and(restAlpha.above(0)).select(term, 0));
            // A proportion of 0 makes the density 0, unless its alpha is at most 1.
            isPossible = isPossible.and(present.get(i)
                    .not()
                    .or(own.above(0))
                    .or(own.is(0).and(alpha.get(i).atMost(1))));
        }
        return Univariate.within(isPossible, sum);
    }

    private List<Real> proportions(List<Real> parts) {
        Real total = Algebra.sum(zero(), parts);
        return Lists.map(parts, part -> part.over(total));
    }

    private Real zero() {
        return alpha.getFirst().constant(0);
    }
}
