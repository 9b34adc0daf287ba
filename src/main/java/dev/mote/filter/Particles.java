package dev.mote.filter;

import dev.mote.engine.Summary;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A filter's particles after its latest row, before resampling. The replicates stand one after another, each weighted
 * by its likelihood, so that together they are one filter. Each array is a new copy.
 */
public final class Particles {
    private final Course course;
    private final Runnable stopIfCancelled;

    Particles(Course course) {
        this(course, () -> {});
    }

    Particles(Course course, Runnable stopIfCancelled) {
        this.stopIfCancelled = stopIfCancelled;
        this.course = course;
    }

    /** The job, with as many particles as each replicate has now. */
    public Job job() {
        return course.job();
    }

    public int count() {
        return job().particles() * job().replicates();
    }

    /** One column. A particle of no weight may hold anything, even NaN. */
    public double[] column(int column) {
        return joined(replicate -> course.cloud().column(replicate, column));
    }

    /** The first so many columns. */
    public double[][] columns(int count) {
        double[][] columns = new double[count][];
        Arrays.setAll(columns, this::column);
        return columns;
    }

    /** Each particle's Kalman variance of a column, if it is marginalised. */
    public Optional<double[]> variances(int column) {
        return Optional.ofNullable(job().compiled().columns().variances().get(column))
                .map(this::column);
    }

    /** The weights, which sum to 1. */
    public double[] weights() {
        return joined(replicate -> {
            Summary summary = course.latest().get(replicate);
            double scale = course.likelihood.share(replicate) / summary.mass();
            double[] weights = course.cloud().logWeights(replicate);
            threads().forParts(weights.length, (_, from, to) -> {
                for (int i = from; i < to; i++) {
                    weights[i] = summary.hasFailed() ? 0 : scale * StrictMath.exp(weights[i] - summary.top());
                }
            });
            return weights;
        });
    }

    /** The logarithms of the weights, which cost far less. */
    public double[] logWeights() {
        return joined(replicate -> {
            Summary summary = course.latest().get(replicate);
            double[] logWeights = course.cloud().logWeights(replicate);
            if (summary.hasFailed()) {
                Arrays.fill(logWeights, Double.NEGATIVE_INFINITY);
                return logWeights;
            }
            double logScale = StrictMath.log(course.likelihood.share(replicate) / summary.mass());
            for (int i = 0; i < logWeights.length; i++) {
                logWeights[i] = (logWeights[i] - summary.top()) + logScale;
            }
            return logWeights;
        });
    }

    /**
     * For each particle, its parent's place among the last row's particles. It is empty if each is its own parent. The
     * places never fall. A look-ahead can resample at the first row too, whose parents are the draws of {@code initial}.
     */
    public Optional<int[]> parents() {
        return course.lineage().joined();
    }

    /** The same within one replicate. */
    public Optional<int[]> parents(int replicate) {
        return course.lineage().of(replicate);
    }

    /** For each of the first so many columns, its quantiles. Those of a marginalised one count the Kalman variance. */
    public double[][] quantiles(int columns, double[] probabilities) {
        double[] weights = weights();
        double[][] quantiles = new double[columns][];
        Arrays.setAll(
                quantiles,
                column -> variances(column)
                        .map(variances -> new NormalMixture(column(column), variances, weights)
                                .quantiles(probabilities, threads()))
                        .orElseGet(() -> Quantiles.of(column(column), weights, probabilities, threads())));
        return quantiles;
    }

    /** The threads that the engine may use, for work of the host's. */
    public Sharing threads() {
        return (count, task) -> {
            stopIfCancelled();
            course.cloud().share(count, task);
        };
    }

    /** Lets long work in {@link Collector#finish} end early, by an exception. A row is never cut short. */
    public void stopIfCancelled() {
        stopIfCancelled.run();
    }

    private double[] joined(IntFunction<double[]> ofReplicate) {
        if (job().replicates() == 1) {
            return ofReplicate.apply(0);
        }
        int each = job().particles();
        double[] all = new double[count()];
        for (int replicate = 0; replicate < job().replicates(); replicate++) {
            System.arraycopy(ofReplicate.apply(replicate), 0, all, replicate * each, each);
        }
        return all;
    }
}
