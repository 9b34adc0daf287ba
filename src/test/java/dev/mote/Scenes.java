package dev.mote;

import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import java.util.function.Consumer;

/** Lets the tests of other packages run a collector on a filter that the API has set up. */
public final class Scenes {
    private Scenes() {}

    public static Collector.Scene forSmoothing(ParticleFilter filter, long rows, Consumer<String> notes) {
        Options options = filter.options();
        Job job = options.with(copy -> copy.smooths = true).job(filter.model());
        return new Collector.Scene(job, options.engines.choose(job, rows), "t", rows, options.probabilities, notes);
    }
}
