package dev.mote.filter.collect;

import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.filter.system.FilterJob;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Looks at the particles after each row, and never changes them. It queues its work in the engine's {@link
 * dev.mote.engine.Workspace}, and gets the results when the row has finished, which may be many rows later.
 */
public interface Collector extends AutoCloseable {
    /**
     * The run that a collector is made for.
     *
     * @param timeName what messages call a row's time
     * @param rows how many will come, or −1 if that is not known
     * @param probabilities those of the quantiles that were asked for
     */
    record Context(
            FilterJob job, Engine engine, String timeName, long rows, double[] probabilities, Consumer<String> notes) {}

    /** A statistic that it gives, and the latest row's values, in an array that it will not change. */
    record Output(Statistic statistic, Supplier<double[]> latest) {}

    /** One that carries something from row to row, and so has a section in a checkpoint. */
    interface Stateful extends Collector {
        /** The name of that section. It is part of the file's format. */
        String tag();

        void save(DataOutput out) throws IOException;

        /** Reads what {@link #save} wrote, before {@link #resume}. */
        void restore(DataInput in) throws IOException;
    }

    /** What it adds to each row's estimate. Its {@linkplain Statistic columns} and a resumed run's last row follow from this. */
    default List<Output> outputs() {
        return List.of();
    }

    /** Whether it reads {@link Particles#residentParents}. */
    default boolean needsParents() {
        return false;
    }

    /** Whether it reads the moments of each row, in its estimate or on the engine. */
    default boolean needsMoments() {
        return false;
    }

    /** The memory that it takes for each particle, as far as the loop should refuse a run for it. */
    default long bytesPerParticle() {
        return 0;
    }

    /** In a single filter with first-stage weights, takes the particles under those, before any resampling. */
    default void beforeResampling(Particles particles) {}

    /**
     * Takes a row that has been queued. The particles last for this call. They may hold anything if the row is to fail.
     *
     * @return what takes the row's estimate, which has no outputs yet, if the row succeeds
     */
    Consumer<RowEstimate> collect(Particles particles, Row row);

    /** Takes a checkpoint's last row. One that has outputs and no state works them out again. */
    default void resume(Particles particles, RowEstimate last) {
        if (!(this instanceof Stateful) && !outputs().isEmpty()) {
            collect(particles, last.row()).accept(last);
        }
    }

    /** Follows the last row, and any checkpoint of it. */
    default void finish(Particles particles) {}

    @Override
    default void close() {}
}
