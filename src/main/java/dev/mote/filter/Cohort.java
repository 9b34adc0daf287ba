package dev.mote.filter;

import dev.mote.engine.Streams;
import java.util.List;

/**
 * How a job's filters differ.
 *
 * @param parameters each filter's own, or none if they are replicates that share the job's
 */
public record Cohort(List<double[]> parameters, Streams streams) {
    static final Cohort REPLICATES = new Cohort(List.of(), Streams.OWN);

    /** Whether each filter has a likelihood of its own, which may be zero, and nothing is pooled. */
    boolean isApart() {
        return !parameters.isEmpty();
    }
}
