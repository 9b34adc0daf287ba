package dev.mote.infer;

import dev.mote.compile.Priors;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.engine.Streams;
import dev.mote.filter.Batch;
import dev.mote.filter.Job;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A model, its data, and the means to work on them.
 *
 * @param job the user's filter. Its parameters are only there to fill the place.
 * @param choosesParticles whether the user has left the number of particles open
 * @param free null if no parameter is to be estimated
 * @param timeName what messages call a row's time
 */
public record Problem(
        Job job,
        boolean choosesParticles,
        @Nullable Priors free,
        List<Row> rows,
        String timeName,
        Engine engine,
        Workers workers,
        Observer observer) {
    public Priors priors() {
        return Objects.requireNonNull(free);
    }

    /** Takes the memory for so many filters, each of so many particles. */
    public Batch open(int particles, int filters, Streams streams) {
        return new Batch(job.withParticles(particles), engine, filters, streams, timeName, observer::count);
    }

    /** Does all of some work, here or on a cluster, and returns each unit's result. */
    public List<double[]> spread(Work work) {
        return workers.run(this, work);
    }
}
