package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.data.Row;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.StreamIds;
import dev.mote.filter.system.BatchParameters;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.MemoryCheck;
import dev.mote.filter.system.ReplicateSummary;
import dev.mote.filter.system.SavedFilters;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Filters that run in the same launches, each with its own parameters. A filter's bits are set by its parameters, the seed
 * and its stream, whatever the others are. The memory and the kernels serve any number of passes through the rows. One thread
 * uses it at a time.
 */
public final class FilterBatch implements AutoCloseable {
    private final FilterJob job;
    private final FilterLoop loop;
    private final LongConsumer steps;
    private boolean hasMoments;
    private @Nullable SavedFilters saved;

    /**
     * Takes the memory, and builds the kernels.
     *
     * @param steps hears of the particle-steps that are done
     * @throws InputException if the particles do not fit
     */
    public FilterBatch(
            FilterJob job, Engine engine, int filters, StreamIds streams, String timeName, LongConsumer steps) {
        this.job = job.withReplicates(filters)
                .withBatch(new BatchParameters(Collections.nCopies(filters, job.parameters()), streams));
        this.steps = steps;
        loop = new FilterLoop(this.job, engine, timeName, _ -> {});
    }

    /** The same, where the memory must also hold what {@link #save} keeps. */
    public static FilterBatch resumable(
            FilterJob job, Engine engine, int filters, StreamIds streams, String timeName, LongConsumer steps) {
        MemoryCheck.require(job.withReplicates(filters), engine, SavedFilters.bytesPerParticle(job));
        return new FilterBatch(job, engine, filters, streams, timeName, steps);
    }

    public int filters() {
        return job.replicates();
    }

    /**
     * Each filter's log-likelihood of some rows, which is −∞ if all its particles were ruled out.
     *
     * @param parameters for each filter, all the model's
     * @throws FilterException at a NaN, with the parameters that led to it
     */
    public double[] logLikelihoods(List<double[]> parameters, long seed, List<Row> rows) {
        restart(parameters, seed);
        rows.forEach(this::add);
        return logLikelihoods();
    }

    /** Goes back to before the first row. */
    public void restart(List<double[]> parameters, long seed) {
        loop.flush();
        FilterJob next = with(parameters, seed);
        loop.system().restart(next);
        loop.restart(next, 0, 0);
    }

    /**
     * Saves a copy for each filter, in a {@link #resumable} batch.
     *
     * @param sources for each, the filter to copy as it stands, or {@link SavedFilters#KEEP}
     */
    public void save(int[] sources) {
        loop.flush();
        saved = saved == null ? new SavedFilters(loop.system()) : saved;
        saved.save(sources);
    }

    /** Goes on from the saved copies, which have all seen the same rows. */
    public void resume(List<double[]> parameters, long seed, List<Row> seen) {
        loop.flush();
        FilterJob next = with(parameters, seed);
        Objects.requireNonNull(saved, "No filters were saved").restore(next);
        loop.restart(next, seen.size(), seen.getLast().time());
    }

    /** Has the filters' summaries of each row handed on, with their moments. */
    public void sendSummaries(Consumer<List<ReplicateSummary>> consumer) {
        loop.sendSummaries(consumer);
        hasMoments = true;
    }

    public void add(Row row) {
        loop.add(row, hasMoments);
        steps.accept((long) job.particles() * filters());
    }

    /** Waits for the rows that were added, and returns each filter's log-likelihood of all so far. */
    public double[] logLikelihoods() {
        loop.flush();
        return loop.system().likelihood.each();
    }

    @Override
    public void close() {
        loop.close();
    }

    /** Its cloud, with nothing queued. */
    Cloud drained() {
        loop.flush();
        return loop.system().cloud();
    }

    private FilterJob with(List<double[]> parameters, long seed) {
        if (parameters.size() != filters()) {
            throw new IllegalArgumentException(parameters.size() + " sets of parameters for " + filters() + " filters");
        }
        return job.withSeed(seed)
                .withBatch(
                        new BatchParameters(List.copyOf(parameters), job.batch().streams()));
    }
}
