package dev.mote.engine;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.program.TileLayout;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;

/**
 * One weighing and one resampling.
 *
 * @param uniform the uniform of every stratum or spacing, or {@link #TWO_VALUES}, or empty for random ones
 */
record ResamplingCase(int particles, WeightPattern weights, Resampling scheme, OptionalInt uniform) {
    /** Leaves the top bit random. Half the spacings are then the shortest, which puts draws at the axis's very ends. */
    private static final int TWO_VALUES = Integer.MAX_VALUE;

    /** What came of it, in the last of two filters. */
    record Outcome(WeightSummary summary, double[] logWeights, int[] ancestors) {}

    Outcome run(Engine engine, Precision precision) {
        BatchShape shape =
                new BatchShape(precision, new TileLayout(particles), particles < 5000 ? 2 : 1, WeightPattern.COLUMNS);
        int filter = shape.filters() - 1;
        try (Cloud cloud = engine.open(shape, List.of())) {
            cloud.advance(weights.numbering(precision), true);
            WeightSummary summary = cloud.drain().getFirst().get(filter);
            double[] logWeights = cloud.logWeights(filter);
            cloud.resampleIfDue(new ResamplingRequest(
                    scheme,
                    ResamplingCriterion.essBelow(Double.POSITIVE_INFINITY),
                    ResamplingRequest.Timing.AT_ONCE,
                    weights.seed(),
                    0,
                    andMask(),
                    uniform.orElse(0)));
            cloud.advance(WeightPattern.equal().keeping(precision), false);
            cloud.drain();
            int[] ancestors = Arrays.stream(cloud.column(filter, 0))
                    .mapToInt(value -> (int) value)
                    .toArray();
            return new Outcome(summary, logWeights, ancestors);
        }
    }

    private int andMask() {
        if (uniform.isEmpty()) {
            return -1;
        }
        return uniform.getAsInt() == TWO_VALUES ? ~TWO_VALUES : 0;
    }

    /** Cases at some sizes, with every kind of weights: flat, steep, sparse, with gaps, and all on one particle. */
    static Arbitrary<ResamplingCase> at(List<Integer> sizes) {
        Arbitrary<OptionalInt> uniforms = Arbitraries.of(
                OptionalInt.empty(),
                OptionalInt.empty(),
                OptionalInt.of(0),
                OptionalInt.of(-1),
                OptionalInt.of(TWO_VALUES));
        return Arbitraries.of(sizes)
                .flatMap(size -> Combinators.combine(weights(size), Arbitraries.of(Resampling.class), uniforms)
                        .as((weights, scheme, uniform) -> new ResamplingCase(size, weights, scheme, uniform)));
    }

    private static Arbitrary<WeightPattern> weights(int size) {
        Arbitrary<Integer> place = Arbitraries.oneOf(
                Arbitraries.of(0, size - 1),
                Arbitraries.integers().between(0, size - 1).withDistribution(RandomDistribution.uniform()));
        return Combinators.combine(
                        Arbitraries.integers(),
                        Arbitraries.of(0.0, 1.0, 1.0, 10.0, 2000.0),
                        Arbitraries.of(0.0, 0.0, 0.5, 0.999, 1.0),
                        place,
                        place,
                        place,
                        Arbitraries.of(0.0, 0.0, 7.0, 900.0))
                .as(WeightPattern::new);
    }
}
