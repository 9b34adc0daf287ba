package dev.mote.run;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.Monitor;
import dev.mote.Precision;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.parameter.ParameterTransform;
import dev.mote.data.Row;
import dev.mote.data.Series;
import dev.mote.engine.Engine;
import dev.mote.filter.FilterLoop;
import dev.mote.filter.system.FilterJob;
import dev.mote.infer.DivisibleWork;
import dev.mote.infer.EstimationMonitor;
import dev.mote.infer.InferenceProblem;
import dev.mote.option.Options;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of many filters, as in a profile, a fit or a sampler: its problem, where its work is done, and its notes. */
public final class EstimationSession implements EstimationMonitor {
    /** For the choice of an engine: about how often a batch goes through the rows. */
    private static final int USUAL_PASSES = 100;

    private final FilterSpec spec;
    private final Target target;
    private final InferenceProblem problem;
    private final Monitor monitor;
    private final List<String> notes = new ArrayList<>();
    private final long start = System.nanoTime();
    private Supplier<RunFacts.Platform> platform = () -> new RunFacts.Platform("", "", "");
    private @Nullable Engine latestEngine;
    private long particleSteps;

    /** The rows, and whether the parameters that have a prior are to be estimated. */
    record Target(List<Row> rows, String timeName, boolean estimates) implements Serializable {
        static Target of(Series series, boolean estimates) {
            List<Row> rows = new ArrayList<>();
            series.forEach(rows::add);
            return new Target(rows, series.timeName(), estimates);
        }
    }

    private record Reply(List<double[]> results, RunFacts.Platform platform, long particleSteps)
            implements Serializable {}

    EstimationSession(FilterSpec given, Target target) {
        this.target = target;
        spec = given.seeded();
        monitor = spec.get(Options.MONITOR);
        ParameterTransform free = free(spec, target.estimates);
        boolean choosesParticles = !spec.options().isGiven(Options.PARTICLES);
        problem = new InferenceProblem(
                job(spec, free),
                choosesParticles,
                free,
                target.rows,
                target.timeName,
                this::choose,
                this::distribute,
                this);
        if (free != null && !free.priors().heldDependents().isEmpty()) {
            note(
                    "What is held of " + String.join(" and ", free.priors().heldDependents())
                            + " counts as a constant. Its prior is dropped, with all that this says of the other parameters and of their bounds.");
        }
    }

    /** Reads the data. Without any, there is one row whose cells are blank. */
    public static EstimationSession of(FilterSpec spec, @Nullable MappedData data, boolean estimates) {
        job(spec, free(spec, estimates));
        CheckedModel model = spec.model().checked();
        if (data == null) {
            double[] blanks = new double[model.facts().observations().size()];
            Arrays.fill(blanks, Double.NaN);
            return new EstimationSession(
                    spec, new Target(List.of(new Row("1", 1, blanks, new double[0])), "row", estimates));
        }
        // A static model's rows need be in no order.
        boolean isUntimed = model.isStatic()
                && !model.compile(Precision.FLOAT64).readsTime()
                && data.mapping().time() == null;
        Series series = data.source()
                .select(spec.model().request(), isUntimed ? data.mapping().withTime("row") : data.mapping());
        EstimationSession session = new EstimationSession(spec, Target.of(series, estimates));
        series.notes().forEach(session::note);
        return session;
    }

    static @Nullable ParameterTransform free(FilterSpec spec, boolean estimates) {
        return estimates ? new ParameterTransform(spec.model().priors(spec.get(Options.FIX))) : null;
    }

    /** Refuses what would fail on any data, and returns the job. A free parameter need have no value, so it gets one. */
    static FilterJob job(FilterSpec spec, @Nullable ParameterTransform free) {
        if (spec.has(Options.TARGET_ESS)) {
            throw new InputException(Options.TARGET_ESS
                    + " cannot be used here, since the filters of a batch all have one size. Set that with "
                    + Options.PARTICLES + ".");
        }
        spec.requireNoCheckpoint();
        FilterSpec placed = free == null
                ? spec
                : spec.withModel(spec.model()
                        .with(free.names(), free.draw(0, 1).getFirst().values()));
        CheckedModel model = spec.model().checked();
        return model.isStatic() ? placed.job(model.compile(spec.get(Options.PRECISION))) : placed.job();
    }

    public InferenceProblem problem() {
        return problem;
    }

    /** Filters once at some values of the free parameters, for any warning that float32 cannot hold the states there. */
    void checkPrecision(double[] values, int particles) {
        if (spec.get(Options.PRECISION) == Precision.FLOAT64
                || spec.model().checked().isStatic()
                || spec.has(Options.CLUSTER)
                || isCancelled()) {
            return;
        }
        FilterJob job = spec.withModel(spec.model().with(problem.priors().names(), values))
                .job();
        try (FilterLoop loop = new FilterLoop(
                job.withParticles(particles).withReplicates(1), choose(particles, 1), target.timeName, this::note)) {
            target.rows.forEach(row -> loop.add(row, false));
            loop.flush();
        } catch (FilterException fault) {
            note("Whether float32 can hold the states is not known, since one filter at the result fails. "
                    + fault.getMessage());
        }
    }

    /** If its latest batch ran here on a GPU, how many filters of so many particles would fill that. */
    OptionalInt filtersToFill(int particles) {
        return latestEngine == null || spec.has(Options.CLUSTER)
                ? OptionalInt.empty()
                : latestEngine.filtersToFill(particles);
    }

    /** How it ran, up to now. */
    RunFacts facts(int particles) {
        return new RunFacts(
                platform.get(),
                spec.get(Options.PRECISION),
                problem.job().seed(),
                particles,
                spec.get(Options.REPLICATES),
                target.rows.size(),
                0,
                (System.nanoTime() - start) / 1e9,
                particleSteps);
    }

    List<String> notes() {
        return List.copyOf(notes);
    }

    @Override
    public void progress(long done, long total) {
        monitor.progress(done, total);
    }

    @Override
    public void note(String text) {
        notes.add(text);
        monitor.note(text);
    }

    @Override
    public boolean isCancelled() {
        return new Cancellation(monitor).isRequested();
    }

    @Override
    public void count(long steps) {
        particleSteps += steps;
    }

    private Engine choose(int particles, int filters) {
        FilterJob job = problem.job().withParticles(particles).withReplicates(filters);
        Engine engine = EngineSelector.choose(spec.options(), job, (long) USUAL_PASSES * target.rows.size());
        latestEngine = engine;
        platform = () -> RunFacts.Platform.of(engine);
        return engine;
    }

    private List<double[]> distribute(InferenceProblem asking, DivisibleWork work) {
        if (!spec.has(Options.CLUSTER)) {
            return work.run(asking, 0, work.units());
        }
        List<ClusterTask.Body<TaskResult<Reply>>> bodies = new ArrayList<>();
        long count = Math.clamp(spec.get(Options.CLUSTER).width(), 1, work.units());
        for (long part = 0; part < count; part++) {
            bodies.add(
                    part(target, work, (int) (part * work.units() / count), (int) ((part + 1) * work.units() / count)));
        }
        List<double[]> results = new ArrayList<>();
        for (TaskResult<Reply> result : ClusterTask.runAll(spec, bodies, asking.monitor())) {
            Reply reply = result.get();
            results.addAll(reply.results);
            platform = reply::platform;
            particleSteps += reply.particleSteps;
        }
        return results;
    }

    private static ClusterTask.Body<TaskResult<Reply>> part(Target target, DivisibleWork work, int from, int to) {
        return spec -> TaskResult.of(() -> {
            EstimationSession own = new EstimationSession(spec, target);
            return new Reply(work.run(own.problem, from, to), own.platform.get(), own.particleSteps);
        });
    }
}
