package dev.mote;

import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.infer.Problem;
import java.util.List;
import java.util.function.Consumer;

/** Lets the tests of other packages run a collector or an algorithm on a filter that the API has set up. */
public final class Scenes {
    private Scenes() {}

    /** The problem of learning all a model's parameters, with a filter's settings. */
    public static Problem problem(ParticleFilter filter, Data data) {
        return Estimation.of(filter.model(), filter.options(), data, List.of()).problem;
    }

    public static Collector.Scene forSmoothing(ParticleFilter filter, long rows, Consumer<String> notes) {
        Options options = filter.options();
        Job job = options.with(copy -> copy.smooths = true).job(filter.model());
        return new Collector.Scene(job, options.engines.choose(job, rows), "t", rows, options.probabilities, notes);
    }
}
