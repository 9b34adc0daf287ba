package dev.mote.filter.weights;

import dev.mote.engine.OrderedBits;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.math.ErrorFunction;
import dev.mote.math.Exponentials;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The quantiles of marginalised columns, each a mixture of the particles' normals. The host takes Newton steps, or bisects where
 * those do not converge, for all columns and probabilities together. The engine sums each step's distribution function and density.
 */
final class MixtureQuantiles {
    /** Far more than the bisections that any search needs, with Newton steps between them. */
    private static final int MAX_STEPS = 1000;

    private static final int PLAIN_BISECTIONS = 16;
    private static final int MAX_SMALLEST_STEPS = 4;

    /** A weight is 2 to this power in a sum of probabilities, and 2 to the next in a sum of densities. */
    private static final int PROBABILITY_BITS = 60;

    private static final int DENSITY_BITS = 40;
    private static final double ROOT_TWO_PI = 2.5066282746310002;
    private static final Routine CDF = Routine.unary("mixture_cdf", ErrorFunction::normalCdf);
    private static final Routine BELL =
            Routine.unary("bell", z -> Exponentials.weight(z.squared().times(-0.5)));

    private final WeightedParticles particles;
    private final Workspace workspace;
    private final Type real;
    private final Map<Integer, Integer> variances;
    private final double[] probabilities;

    /** The search for one quantile. An upper one is a lower one of the negated column, where probabilities are more exact. */
    private final class Search {
        final int column;
        final int index;
        final double sign;
        final double tail;

        /** A typical sd. */
        final double scale;

        /** The distribution function's own error at the quantile. */
        final double tolerance;

        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        double at;
        double lastStep = Double.POSITIVE_INFINITY;
        int bisections;
        int smallestSteps;
        boolean isDone;

        /** Takes the same quantile of the means alone. */
        Search(int column, int index, double ofMeans, double scale) {
            this.column = column;
            this.index = index;
            this.scale = scale;
            sign = probabilities[index] > 0.5 ? -1 : 1;
            tail = Math.min(probabilities[index], 1 - probabilities[index]);
            // Φ(−z) ≤ e^(−z²/2) / 2.
            double sds = Math.sqrt(-2 * StrictMath.log(2 * tail));
            tolerance = 4 * (1 + sds * sds) * real.epsilon() * tail;
            at = tail == 0 ? low : real.round(sign * ofMeans - 0.6 * sds * scale);
            isDone = !Double.isFinite(at);
        }

        /** Takes the distribution function at the last point, and the density there times the scale. */
        void step(double probability, double density) {
            boolean isBelow = probability < tail;
            low = isBelow ? at : low;
            high = isBelow ? high : at;
            // The logarithm of a tail is nearly straight.
            double newton = at - StrictMath.log(probability / tail) * probability / density * scale;
            boolean isClose = Math.abs(probability - tail) <= tolerance;
            isDone = isClose || !(neighbour(low, 1) < high);
            if (isDone) {
                at = !isClose ? high : newton >= low && newton <= high ? newton : at;
                return;
            }
            double next = real.round(newton);
            if (next == at && smallestSteps++ < MAX_SMALLEST_STEPS) {
                next = neighbour(at, isBelow ? 1 : -1);
            } else if (!(next > low && next < high && Math.abs(next - at) <= 0.75 * lastStep)) {
                next = middle();
            }
            lastStep = Math.abs(next - at);
            at = next;
        }

        /** Halving the interval is quick at first. Halving the reals that it holds ends within 64 steps. */
        private double middle() {
            boolean halvesLength = Double.isFinite(high - low) && bisections++ < PLAIN_BISECTIONS;
            double middle = halvesLength
                    ? low / 2 + high / 2
                    : OrderedBits.value((OrderedBits.key(low) >> 1) + (OrderedBits.key(high) >> 1));
            return Math.clamp(real.round(middle), neighbour(low, 1), neighbour(high, -1));
        }

        private double neighbour(double value, int direction) {
            double towards = direction * Double.POSITIVE_INFINITY;
            return real == Type.F64 ? Math.nextAfter(value, towards) : Math.nextAfter((float) value, towards);
        }
    }

    /** Takes the column of the variances for each column of means. */
    MixtureQuantiles(WeightedParticles particles, Map<Integer, Integer> variances, double[] probabilities) {
        this.particles = particles;
        this.variances = variances;
        this.probabilities = probabilities;
        workspace = particles.workspace();
        real = workspace.real();
    }

    /** Takes the quantiles of so many first columns' own values, which stand for any that has no variance. */
    double[][] find(int columns, Supplier<double[][]> ofValues) {
        Map<Integer, Supplier<double[][]>> spreads = new TreeMap<>();
        for (int column = 0; column < columns; column++) {
            Integer own = variances.get(column);
            if (own != null) {
                spreads.put(column, particles.quantiles(own, 1, new double[] {0.5, Math.nextDown(1.0)}));
            }
        }
        double[][] quantiles = ofValues.get();
        List<Search> searches = new ArrayList<>();
        spreads.forEach((column, queued) -> {
            double[] medianAndLargest = queued.get()[0];
            double scale = Math.sqrt(medianAndLargest[medianAndLargest[0] > 0 ? 0 : 1]);
            for (int k = 0; scale > 0 && k < probabilities.length; k++) {
                searches.add(new Search(column, k, quantiles[column][k], scale));
            }
        });
        List<Search> open = searches;
        for (int step = 0; step < MAX_STEPS; step++) {
            open = open.stream().filter(search -> !search.isDone).toList();
            if (open.isEmpty()) {
                break;
            }
            long[] sums = evaluate(open);
            for (int k = 0; k < open.size(); k++) {
                open.get(k)
                        .step(
                                (double) sums[1 + 2 * k] / (double) sums[0],
                                Math.scalb((double) sums[2 + 2 * k], PROBABILITY_BITS - DENSITY_BITS)
                                        / (double) sums[0]);
            }
        }
        searches.forEach(search -> quantiles[search.column][search.index] = search.sign * search.at + 0.0);
        return quantiles;
    }

    /** The total weight, and then each search's two sums. */
    private long[] evaluate(List<Search> searches) {
        Reals points = workspace.reals(
                searches.stream().mapToDouble(search -> search.at).toArray(),
                searches.stream().mapToDouble(search -> search.sign).toArray(),
                searches.stream()
                        .mapToDouble(search -> search.scale / ROOT_TWO_PI)
                        .toArray());
        Integers columns = workspace.integers(HostArray.of(
                searches.stream().mapToInt(search -> search.column).toArray(),
                searches.stream()
                        .mapToInt(search -> Objects.requireNonNull(variances.get(search.column)))
                        .toArray()));
        Integers sums = workspace.longs(1, 1 + 2 * searches.size());
        workspace.forEach("sum_mixture", particles.count(), (loop, i) -> {
            RealValue weight = particles.weight(i).over(particles.summary(loop.constant(WeightSummary.WEIGHT_SUM)));
            sums.add(0, weight.times(Math.scalb(1.0, PROBABILITY_BITS)).toInteger());
            loop.when(
                    weight.above(0),
                    () -> loop.forRange(loop.constant(0), loop.integer(searches.size()), k -> {
                        RealValue distance = points.get(0, k)
                                .minus(points.get(1, k)
                                        .times(particles.columns().get(columns.get(0, k), i)));
                        RealValue sd = particles
                                .columns()
                                .get(columns.get(1, k), i)
                                .max(0)
                                .sqrt();
                        RealValue z = distance.over(sd);
                        // A particle with no variance, at the very point, gives 0 / 0 and counts in full.
                        RealValue probability = z.is(z).select(z.apply(CDF), loop.realConstant(1));
                        RealValue density = z.apply(BELL)
                                .times(points.get(2, k).over(sd))
                                .min(Math.scalb(1.0, PROBABILITY_BITS - DENSITY_BITS));
                        sums.add(
                                k.times(2).plus(1),
                                weight.times(probability)
                                        .times(Math.scalb(1.0, PROBABILITY_BITS))
                                        .toInteger());
                        sums.add(
                                k.times(2).plus(2),
                                weight.times(density)
                                        .times(Math.scalb(1.0, DENSITY_BITS))
                                        .toInteger());
                    }));
        });
        workspace.free(points);
        workspace.free(columns);
        return workspace.take(sums).get().longs(0);
    }
}
