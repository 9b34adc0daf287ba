package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** One of 1, 2, 3..., with given probabilities. They are divided by their sum, which absorbs their rounding. */
public record Categorical(List<Real> probabilities) implements Univariate {
    /** Wide enough for [0.33, 0.33, 0.33], and narrow enough to catch a slip. */
    private static final double SUM_TOLERANCE = 0.0101;

    @Override
    public Kind kind() {
        return Kind.CHOICE;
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
    public Real draw(Draws draws) {
        Real total = total();
        // Held below the total, so that rounding never picks a last category of probability 0.
        Real point =
                draws.next(Noise.UNIFORM).times(total.times(1 - total.format().epsilon()));
        Real category = point.constant(1);
        Real running = point.constant(0);
        for (int i = 1; i < probabilities.size(); i++) {
            running = running.plus(probabilities.get(i - 1));
            category = point.atLeast(running).select(i + 1, category);
        }
        return category;
    }

    @Override
    public Real logDensity(Real x) {
        Real probability = x.constant(0);
        for (int i = 0; i < probabilities.size(); i++) {
            probability = x.is(i + 1).select(probabilities.get(i), probability);
        }
        return Logarithms.log(probability.over(total()));
    }

    Bool noneNegative() {
        Bool all = probabilities.getFirst().graph().truth(true);
        for (Real probability : probabilities) {
            all = all.and(probability.atLeast(0));
        }
        return all;
    }

    Real total() {
        Real total = probabilities.getFirst().constant(0);
        for (Real probability : probabilities) {
            total = total.plus(probability);
        }
        return total;
    }
}
