package dev.mote.filter.variance;

import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;

/**
 * The terms of the variance estimators, as prefix sums in fixed point on the engine. A family's sum is then the difference
 * of two elements. Column 0 has the normalised weights W, and column 1 + c has W·(x − mean) / sd for the particles' column c.
 * The absolute values of either sum to at most 1.
 */
final class CumulativeTerms {
    /** A term's unit is 2 to minus this power. */
    static final int BITS = 60;

    /** What 1 comes to in a {@linkplain IntValue#timesHigh product} of two sums. */
    static final long UNIT_PRODUCT = 1L << (2 * BITS - Long.SIZE);

    private final Workspace workspace;
    private Integers sums;

    /** It starts with equal weights. */
    CumulativeTerms(Workspace workspace, int count, int columns) {
        this.workspace = workspace;
        sums = workspace.longs(1 + columns, count + 1);
        workspace.forEach(
                "equal_weights", count + 1, (loop, i) -> sums.set(i, i.times(loop.integer((1L << BITS) / count))));
    }

    /** Element i of a column is the sum over the particles before i. */
    Integers sums() {
        return sums;
    }

    /** Takes the weights alone. */
    void setWeights(WeightedParticles particles) {
        resize(particles.count());
        workspace.forEach(
                "weight_terms",
                particles.count(),
                (_, i) -> sums.set(i.plus(1), scaled(particles, i).toInteger()));
        workspace.prefixSums(sums.column(0));
    }

    /** Takes particles whose advance took moments. Each term also goes to the estimator of the means' errors. */
    void set(WeightedParticles particles, FilterMeanVariance.Update errors) {
        resize(particles.count());
        workspace.forEach("variance_terms", particles.count(), (loop, i) -> {
            RealValue weight = scaled(particles, i);
            IntValue fixedWeight = weight.toInteger();
            sums.set(i.plus(1), fixedWeight);
            errors.addWeight(fixedWeight);
            loop.forRange(sums.columns() - 1, column -> {
                RealValue value = particles.columns().get(column, i);
                RealValue distance = value.minus(moment(particles, column, 0)).minus(moment(particles, column, 1));
                RealValue inverseSd =
                        loop.realConstant(1).over(variance(particles, column).sqrt());
                // A NaN, from a particle of no weight or a column with no spread, becomes 0.
                IntValue term = weight.times(distance.times(inverseSd)).toInteger();
                sums.set(column.plus(1), i.plus(1), term);
                errors.addTerm(column, term);
                loop.when(
                        hasUsableVariance(particles, column).not(),
                        () -> errors.addDifferences(
                                column,
                                value.is(particles.columns().get(column, loop.constant(0)))
                                        .not(),
                                weight.above(0).and(distance.is(0).not())));
            });
        });
        workspace.prefixSums(sums);
    }

    /** Whether a column's variance is positive, and has neither overflowed nor lost digits by underflow. */
    static IntValue hasUsableVariance(WeightedParticles particles, IntValue column) {
        RealValue variance = variance(particles, column);
        return variance.above(particles.workspace().real().smallestNormal())
                .and(variance.below(Double.POSITIVE_INFINITY));
    }

    static RealValue variance(WeightedParticles particles, IntValue column) {
        return moment(particles, column, 2);
    }

    /** A column's centre, offset or variance. */
    private static RealValue moment(WeightedParticles particles, IntValue column, int which) {
        int first = WeightSummary.centre(0);
        return particles.summary(column.times(WeightSummary.centre(1) - first).plus(first + which));
    }

    private static RealValue scaled(WeightedParticles particles, IntValue i) {
        RealValue weightSum = particles.summary(i.constant(WeightSummary.WEIGHT_SUM));
        return particles
                .weight(i)
                .times(weightSum.constant(Math.scalb(1.0, BITS)).over(weightSum));
    }

    private void resize(int count) {
        if (sums.length() != count + 1) {
            workspace.free(sums);
            sums = workspace.longs(sums.columns(), count + 1);
        }
    }
}
