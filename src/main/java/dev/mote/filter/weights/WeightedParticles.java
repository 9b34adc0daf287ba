package dev.mote.filter.weights;

import dev.mote.Precision;
import dev.mote.engine.CdfInterval;
import dev.mote.engine.Cloud;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.math.Exponentials;
import dev.mote.program.Routine;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The particles of a cloud of one filter, as its latest queued advance leaves them. They stay on the engine, and all that
 * is asked of them is queued. What it returns is for work that is queued before the next advance.
 */
public final class WeightedParticles implements AutoCloseable {
    private static final Routine WEIGHT = Routine.unary("weight", Exponentials::weight);

    /** Below this, a weight is 0 in float64. */
    private static final double MIN_LOG_WEIGHT = -745;

    private final Cloud cloud;
    private final int count;
    private @Nullable ParticleArrays arrays;
    private @Nullable Function<IntValue, RealValue> weights;
    private @Nullable Integers cumulative;
    private boolean hasCumulative;

    public WeightedParticles(Cloud cloud, int count) {
        this.cloud = cloud;
        this.count = count;
    }

    /** What the quantiles of some columns take for each particle, beside its cumulative weight. */
    public static long bytesForQuantiles(Precision precision, int columns, double[] probabilities) {
        return hasExtremes(probabilities) ? 2L * columns * precision.bits() / Byte.SIZE + Long.BYTES : 0;
    }

    /** Its owner calls this after each advance. */
    public void advanced() {
        arrays = null;
        weights = null;
        hasCumulative = false;
    }

    public Workspace workspace() {
        return cloud.workspace();
    }

    public int count() {
        return count;
    }

    /** The columns, which may be longer than the count. A particle of no weight may hold anything, even NaN. */
    public Reals columns() {
        return arrays().columns();
    }

    /** A particle's log-weight, less the largest. */
    public RealValue logWeight(IntValue particle) {
        return arrays().logWeights().get(particle).minus(summary(particle.constant(WeightSummary.MAX_LOG_WEIGHT)));
    }

    /** The exponential of that. */
    public RealValue weight(IntValue particle) {
        if (weights == null) {
            weights = cloud.weights()
                    .<Function<IntValue, RealValue>>map(array -> array::get)
                    .orElse(i -> logWeight(i).apply(WEIGHT));
        }
        return weights.apply(particle);
    }

    /** One field of the {@link WeightSummary}'s record. */
    public RealValue summary(IntValue field) {
        return arrays().summaries().get(field, field.constant(0));
    }

    /** The last of the {@link #cumulativeWeights}. */
    public long totalWeight() {
        return (long) count << CdfInterval.STRATUM_BITS;
    }

    /** The fixed-point weights that resampling would go by: element i is the total of the particles before i, up to i = count. */
    public Integers cumulativeWeights() {
        if (cumulative == null) {
            cumulative = workspace().longs(1, count + 1);
        }
        if (!hasCumulative) {
            cloud.cumulativeWeights(cumulative);
            hasCumulative = true;
        }
        return cumulative;
    }

    /** A particle's part of the {@link #totalWeight}. */
    public IntValue fixedWeight(IntValue particle) {
        Integers ends = cumulativeWeights();
        return ends.get(particle.plus(1)).minus(ends.get(particle));
    }

    /** For each of some columns, the least value at which the cumulative weight reaches each probability. */
    public Supplier<double[][]> quantiles(int firstColumn, int columns, double[] probabilities) {
        if (probabilities.length == 0 || columns == 0) {
            return () -> new double[columns][0];
        }
        long[] ranks = WeightedQuantiles.ranks(probabilities, totalWeight());
        Supplier<HostArray> found = workspace()
                .take(workspace().select(columns().columns(firstColumn, columns), cumulativeWeights(), ranks));
        if (!hasExtremes(probabilities)) {
            return () -> found.get().doubles();
        }
        Supplier<HostArray> extremes = extremes(columns().columns(firstColumn, columns));
        return () -> {
            double[][] quantiles = found.get().doubles();
            for (int column = 0; column < columns; column++) {
                for (int k = 0; k < probabilities.length; k++) {
                    if (probabilities[k] == 0 || probabilities[k] == 1) {
                        int end = (int) probabilities[k];
                        quantiles[column][k] = extremes.get().doubles(end * columns + column)[end];
                    }
                }
            }
            return quantiles;
        };
    }

    /**
     * The same for the first columns, where some are the means of normal mixtures. If there are any, it waits a few times.
     *
     * @param variances for each of those, the column of its variances
     */
    public Supplier<double[][]> quantiles(int columns, Map<Integer, Integer> variances, double[] probabilities) {
        Supplier<double[][]> ofValues = quantiles(0, columns, probabilities);
        if (probabilities.length == 0 || variances.isEmpty()) {
            return ofValues;
        }
        double[][] quantiles = new MixtureQuantiles(this, variances, probabilities).find(columns, ofValues);
        return () -> quantiles;
    }

    @Override
    public void close() {
        if (cumulative != null) {
            workspace().free(cumulative);
            cumulative = null;
        }
    }

    /**
     * The least and the greatest values of the particles that have any weight, though it may round to 0 in fixed point. The first are
     * element 0 of the first columns, and the second element 1 of as many more.
     */
    private Supplier<HostArray> extremes(Reals values) {
        int columns = values.columns();
        Reals bounded = workspace().reals(2 * columns, count);
        Integers equal = workspace().longs(1, count + 1);
        workspace().forEach("mask_values", count, (loop, i) -> {
            IntValue counts = logWeight(i).above(MIN_LOG_WEIGHT);
            equal.set(i.plus(1), i.plus(1));
            loop.forRange(columns, column -> {
                RealValue value = values.get(column, i);
                bounded.set(column, i, counts.select(value, value.constant(Double.POSITIVE_INFINITY)));
                bounded.set(column.plus(columns), i, counts.select(value, value.constant(Double.NEGATIVE_INFINITY)));
            });
        });
        Supplier<HostArray> found = workspace().take(workspace().select(bounded, equal, new long[] {1, count}));
        workspace().free(bounded);
        workspace().free(equal);
        return found;
    }

    private static boolean hasExtremes(double[] probabilities) {
        return Arrays.stream(probabilities).anyMatch(p -> p == 0 || p == 1);
    }

    private ParticleArrays arrays() {
        if (arrays == null) {
            arrays = cloud.view();
        }
        return arrays;
    }
}
