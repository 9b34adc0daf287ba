package dev.mote.filter.collect;

import dev.mote.engine.ParallelLoop;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.ParticleSystem;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.filter.weights.Weights;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * A filter's particles after its latest row, before resampling. The replicates stand one after another, each weighted
 * by its likelihood, so that together they are one filter.
 * <p>{@link #resident} and {@link #residentParents} stay on the engine. The other methods make copies on the host, and need a row that has finished. */
public final class Particles {
    private final ParticleSystem system;
    private final ReplicatePool pool;
    private final PooledParticles pooled;
    private final Runnable stopIfCancelled;

    public Particles(ParticleSystem system, ReplicatePool pool, PooledParticles pooled, Runnable stopIfCancelled) {
        this.pooled = pooled;
        this.system = system;
        this.pool = pool;
        this.stopIfCancelled = stopIfCancelled;
    }

    /** The job, with as many particles as each replicate has now. */
    public FilterJob job() {
        return system.job();
    }

    public int count() {
        return job().particles() * job().replicates();
    }

    public WeightedParticles resident() {
        return pooled.get();
    }

    /**
     * Each particle's parent among the last row's particles. A look-ahead can resample at the first row too, whose parents are the
     * draws of {@code initial}. A collector that uses them says so by {@link Collector#needsParents}.
     */
    public Parents residentParents() {
        return system.parents();
    }

    /** One column. A particle of no weight may hold anything, even NaN. */
    public double[] column(int column) {
        return joined(replicate -> system.cloud().column(replicate, column));
    }

    /** Each particle's Kalman variance of a column, if it is marginalised. */
    public Optional<double[]> variances(int column) {
        return Optional.ofNullable(job().compiled().columns().variances().get(column))
                .map(this::column);
    }

    /** The weights, which sum to 1. */
    public double[] weights() {
        return joined(replicate -> {
            double[] weights = system.cloud().logWeights(replicate);
            Weights.normalize(weights, system.latest().get(replicate), pool.weightOf(replicate), threads());
            return weights;
        });
    }

    /** Queues the quantiles of each of the first so many columns. Those of a marginalised one count the Kalman variance. */
    public Supplier<double[][]> quantiles(int columns, double[] probabilities) {
        return resident().quantiles(columns, job().compiled().columns().variances(), probabilities);
    }

    /** The threads that the engine may use, for work of the host's. */
    private ParallelLoop threads() {
        return (count, task) -> {
            stopIfCancelled();
            system.cloud().parallelFor(count, task);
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
