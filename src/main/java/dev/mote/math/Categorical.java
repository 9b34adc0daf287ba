package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** One of 1, 2, 3..., with given probabilities. They are divided by their sum, which absorbs their rounding. */
public record Categorical(List<Real> probabilities) implements Univariate {
    /** Wide enough for [0.33, 0.33, 0.33], and narrow enough to catch a typo. */
    static final double SUM_TOLERANCE = 0.0101;

    @Override
    public Kind kind() {
        return Kind.CHOICE;
    }

    @Override
    public Support support() {
        return new Support(total().constant(1), total().constant(probabilities.size()));
    }

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(
                new Requirement("no probability may be negative", noneNegative()),
                new Requirement(
                        "the probabilities must sum to 1",
                        total().minus(1).abs().below(SUM_TOLERANCE)));
    }

    @Override
    public Real typical() {
        Real mode = probabilities.getFirst().constant(1);
        Real highest = probabilities.getFirst();
        for (int i = 1; i < probabilities.size(); i++) {
            mode = probabilities.get(i).above(highest).select(i + 1, mode);
            highest = highest.max(probabilities.get(i));
        }
        return mode;
    }

    @Override
    public Real draw(Draws draws) {
        Real total = total();
        // Shared weights are divided by their sum in float64, since float32 may not hold them. Either way the point
        // stays below the last sum, so a last category of probability 0 is never drawn.
        boolean shared = !total.node().isVarying();
        Real point =
                shared ? draws.next(Noise.UNIFORM) : draws.next(Noise.UNIFORM).times(total);
        Real category = point.constant(1);
        Real cumulative = point.constant(0);
        for (int i = 1; i < probabilities.size(); i++) {
            cumulative = cumulative.plus(probabilities.get(i - 1));
            category =
                    point.atLeast(shared ? cumulative.over(total) : cumulative).select(i + 1, category);
        }
        return category;
    }

    @Override
    public Real logDensity(Real x) {
        Real total = total();
        // Shared probabilities have their logarithms taken once, and in float64.
        boolean shared = !total.node().isVarying();
        Real picked = x.constant(shared ? Double.NEGATIVE_INFINITY : 0);
        for (int i = 0; i < probabilities.size(); i++) {
            Real probability = probabilities.get(i);
            picked = x.is(i + 1).select(shared ? Logarithms.log(probability.over(total)) : probability, picked);
        }
        return shared ? picked : Logarithms.log(picked.over(total));
    }

    Bool noneNegative() {
        Bool all = probabilities.getFirst().graph().bool(true);
        for (Real probability : probabilities) {
            all = all.and(probability.atLeast(0));
        }
        return all;
    }

    Real total() {
        return Algebra.sum(probabilities.getFirst().constant(0), probabilities);
    }
}
