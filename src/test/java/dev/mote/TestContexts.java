package dev.mote;

import dev.mote.engine.Engine;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.infer.InferenceProblem;
import dev.mote.run.EngineSelector;
import dev.mote.run.EstimationSession;
import dev.mote.run.FilterSpec;
import java.util.function.Consumer;

/** Lets the tests of other packages run a collector or an algorithm on a filter that the API has set up. */
public final class TestContexts {
    private TestContexts() {}

    /** The problem of learning all a model's parameters, with a filter's settings. */
    public static InferenceProblem problem(ParticleFilter filter, Data data) {
        return EstimationSession.of(filter.spec(), data.mapped(), true).problem();
    }

    /** The context of a filter's collectors, on an engine that the test has set up. */
    public static Collector.Context on(Engine engine, ParticleFilter filter, long rows, Consumer<String> notes) {
        return new Collector.Context(
                filter.spec().smoothingJob(), engine, "t", rows, filter.spec().probabilities(), notes);
    }

    public static Collector.Context forSmoothing(ParticleFilter filter, long rows, Consumer<String> notes) {
        FilterSpec spec = filter.spec();
        FilterJob job = spec.smoothingJob();
        return new Collector.Context(
                job, EngineSelector.choose(spec.options(), job, rows), "t", rows, spec.probabilities(), notes);
    }
}
