package dev.mote;

import dev.mote.compile.Priors;
import dev.mote.compile.Space;
import dev.mote.data.Row;
import dev.mote.data.Series;
import dev.mote.engine.Engine;
import dev.mote.filter.Job;
import dev.mote.infer.Observer;
import dev.mote.infer.Problem;
import dev.mote.infer.Workers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of a profile, a fit or a sampler: its problem, and its accounts. */
final class Estimation implements Observer {
    /** For the choice of an engine: about how many filters run at once, and how often they go through the rows. */
    private static final int USUAL_FILTERS = 4;

    private static final int USUAL_TRIPS = 1000;

    final Problem problem;

    private final Monitor monitor;
    private final List<String> notes = new ArrayList<>();
    private final long start;
    private long particleSteps;

    /** Without data, there is one row that has no cells. */
    Estimation(Model model, Options options, @Nullable Data data, @Nullable Priors priors) {
        requirePlain(options);
        monitor = options.monitor;
        List<Row> rows = new ArrayList<>();
        String timeName = "row";
        if (data == null) {
            rows.add(new Row("1", 1, new double[0], new double[0]));
        } else {
            Series series = Traversal.select(model, data);
            series.forEach(rows::add);
            series.notes().forEach(this::note);
            timeName = series.timeName();
        }
        Job job = options.job(priors == null ? model : placed(model, priors));
        Engine engine = options.engines.choose(job.withReplicates(USUAL_FILTERS), (long) USUAL_TRIPS * rows.size());
        problem = new Problem(
                job, !options.given.contains("particles"), priors, rows, timeName, engine, Workers.LOCAL, this);
        start = System.nanoTime();
    }

    /** The parameters that have a prior, but for some names of parameters or of their elements. */
    static Priors priors(Model model, Collection<String> held) {
        Set<String> flat = new HashSet<>();
        held.forEach(name -> flat.addAll(
                model.checked().parameters().setting(name, new double[1]).keySet()));
        return new Priors(model.checked(), model.settings(), flat);
    }

    /** How it ran, up to now. */
    RunInfo info(int particles) {
        return new RunInfo(
                problem.job().withParticles(particles),
                problem.engine(),
                problem.rows().size(),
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

    /** A free parameter need have no value, so each gets one from its prior. */
    private static Model placed(Model model, Priors priors) {
        double[] values = new Space(priors).draw(0, 1).getFirst().values();
        Model placed = model;
        for (int i = 0; i < values.length; i++) {
            placed = placed.with(priors.names().get(i), values[i]);
        }
        return placed;
    }

    private static void requirePlain(Options options) {
        if (options.targetEss > 0) {
            throw new InputException("--target-ess cannot be used here, since the filters of a batch all have one size."
                    + " Set that with -n.");
        }
        if (options.saveFile != null || options.resumed != null) {
            throw new InputException("A checkpoint holds one filter, so only filter, smooth and forecast can use one.");
        }
    }
}
