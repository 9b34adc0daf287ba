package dev.mote;

import dev.mote.data.Request;
import dev.mote.data.Series;
import dev.mote.engine.Engine;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Reading;
import dev.mote.filter.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One trip of a filter through a data set. */
final class Traversal {
    private final Options options;
    private final Job job;
    private final Series series;
    private final Heading heading;
    private final @Nullable Consumer<Estimate> eachRow;
    private final List<String> notes = new ArrayList<>();
    private long added;
    private long done;
    private long resamplings;
    private double lowestEss = Double.POSITIVE_INFINITY;
    private @Nullable Estimate last;

    /** Checks the data. Without a taker for each row's estimate, only the last row gets one. */
    Traversal(Model model, Options options, Data data, @Nullable Consumer<Estimate> eachRow) {
        this.options = options;
        this.eachRow = eachRow;
        job = options.job(model);
        series = select(model, data);
        heading = new Heading(series.timeName(), model, options.probabilities);
    }

    /** Checks the columns that a model reads. */
    static Series select(Model model, Data data) {
        return data.select(new Request(
                model.observations(), model.inputs(), model.checked().facts().usesElapsedTime()));
    }

    FilterSummary.Totals run() {
        return run(_ -> List.of());
    }

    /** Runs with some collectors besides those of the options. */
    FilterSummary.Totals run(Function<Collector.Scene, List<Collector>> further) {
        series.notes().forEach(this::note);
        Engine engine = options.engines.choose(job, series.rows());
        Collector.Scene scene =
                new Collector.Scene(job, engine, series.timeName(), series.rows(), options.probabilities, this::note);
        List<Collector> collectors = new ArrayList<>(further.apply(scene));
        collectors.addAll(options.extras.open(scene));
        try (Run run = new Run(
                job,
                engine,
                new Run.Output(series.timeName(), options.probabilities, collectors, this::collect, this::note))) {
            options.monitor.progress(0, series.rows());
            series.forEach(row -> run.add(row, ++added == series.rows() || eachRow != null));
            run.flush();
            run.collapseWarning().ifPresent(this::note);
            run.finish();
            RunInfo info = new RunInfo(job, engine, done, run.seconds(), run.particleSteps());
            return new FilterSummary.Totals(
                    info,
                    run.logLikelihood(),
                    run.logLikelihoodError(),
                    Objects.requireNonNull(last),
                    resamplings,
                    lowestEss,
                    List.copyOf(notes));
        }
    }

    private void collect(Reading reading) {
        last = new Estimate(heading, reading);
        resamplings += reading.resampled() ? 1 : 0;
        lowestEss = Math.min(lowestEss, reading.ess());
        if (eachRow != null) {
            eachRow.accept(last);
        }
        options.monitor.progress(++done, series.rows());
    }

    private void note(String text) {
        notes.add(text);
        options.monitor.note(text);
    }
}
