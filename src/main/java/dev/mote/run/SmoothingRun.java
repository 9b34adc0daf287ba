package dev.mote.run;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import dev.mote.report.ChartSection;
import dev.mote.report.ReportCollector;
import dev.mote.smooth.SmoothedEstimate;
import dev.mote.smooth.SmootherFactory;
import dev.mote.smooth.SmootherOptions;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A smoother's run: it picks the method and its settings, and follows a filter. */
public final class SmoothingRun implements SeriesFilter.Extension {
    private static final int USUAL_LAG = 20;
    private static final int MIN_PATHS = 1000;
    private static final int MAX_PATHS = 10_000;

    private final FilterSpec spec;
    private final BiConsumer<ResultNames, SmoothedEstimate> eachRow;
    private final int lag;
    private @Nullable Smoothing method;
    private double lowestEss = Double.NaN;

    /** How it went. */
    public record Outcome(Smoothing method, FilterOutcome filter, double lowestEss) implements Serializable {}

    private SmoothingRun(FilterSpec spec, BiConsumer<ResultNames, SmoothedEstimate> eachRow) {
        this.spec = spec;
        this.eachRow = eachRow;
        boolean isSaved = spec.hasCheckpoint();
        method = spec.find(Options.SMOOTHING).orElse(isSaved || spec.has(Options.LAG) ? Smoothing.FIXED_LAG : null);
        String checkpoints = Options.SAVE + " or " + Options.RESUME;
        if (isSaved && method != null && method != Smoothing.FIXED_LAG) {
            throw new InputException(
                    Options.SMOOTHING.with(method) + " revises every row when another comes, so it cannot go with "
                            + checkpoints + ". Only " + Audience.word(Smoothing.FIXED_LAG) + " can.");
        }
        if (isSaved && spec.has(Options.KEEP_PATHS)) {
            throw new InputException("Whole paths change with every row, so they cannot go with " + checkpoints + ".");
        }
        if (spec.has(Options.LAG) && method != null && method != Smoothing.FIXED_LAG) {
            throw new InputException(Options.LAG + " belongs to " + Options.SMOOTHING.with(Smoothing.FIXED_LAG)
                    + ", and " + Audience.word(method) + " uses all later rows.");
        }
        lag = spec.find(Options.LAG)
                .or(() -> Optional.ofNullable(spec.resumed()).flatMap(SavedRun::lag))
                .orElse(USUAL_LAG);
    }

    public static Outcome run(FilterSpec spec, MappedData data, BiConsumer<ResultNames, SmoothedEstimate> eachRow) {
        SmoothingRun run = new SmoothingRun(spec.resolved(), eachRow);
        FilterOutcome filter = new SeriesFilter(spec, FilterSpec::smoothingJob, data).run(Optional.of(run));
        return new Outcome(Objects.requireNonNull(run.method), filter, run.lowestEss);
    }

    /** Smooths each series of a long table. What would fail for every series is refused at once. */
    public static void runEach(
            FilterSpec spec,
            MappedData data,
            String column,
            BiConsumer<String, TaskResult<SeriesRows<Outcome, SmoothedEstimate>>> eachSeries) {
        spec.requireNoCheckpoint();
        FilterJob job = spec.smoothingJob();
        Smoothing method = new SmoothingRun(spec, (_, _) -> {}).method;
        if (method != null) {
            SmootherFactory.requireUsable(method, job, spec.has(Options.KEEP_PATHS));
        }
        PanelRun.run(
                spec, data, column, (own, series) -> SeriesRows.of(eachRow -> run(own, series, eachRow)), eachSeries);
    }

    @Override
    public Collector open(Collector.Context context, SeriesFilter filter) {
        ResultNames names = ResultNames.of(spec, context.timeName());
        long particles = (long) context.job().particles() * context.job().replicates();
        int paths = spec.find(Options.PATHS).orElse(Math.clamp(particles, MIN_PATHS, MAX_PATHS));
        SmootherFactory smoothers =
                new SmootherFactory(context, new SmootherOptions(paths, spec.has(Options.KEEP_PATHS), lag, row -> {
                    filter.charts().ifPresent(charts -> charts.addSmoothed(row));
                    lowestEss = row.ess() >= lowestEss ? lowestEss : row.ess();
                    eachRow.accept(names, row);
                }));
        Smoothing chosen = method == null ? smoothers.defaultMethod() : method;
        Consumer<String> notes = context.notes();
        if (method == null && chosen == Smoothing.FIXED_LAG) {
            notes.accept("The rows come as a stream, so each waits for " + lag + " more. Any other " + Options.SMOOTHING
                    + " would wait for them all.");
        }
        if (spec.has(Options.SAVE) && lag > 0) {
            notes.accept("Each row waits for " + lag + " more. Those still waiting at the end are estimated"
                    + " from the rows so far, and again by the run that resumes this one.");
        }
        method = chosen;

        if (spec.has(Options.PATHS) && chosen != Smoothing.FFBS && !spec.has(Options.KEEP_PATHS)) {
            notes.accept(Options.SMOOTHING.with(chosen) + " samples no paths for its estimates, so " + Options.PATHS
                    + " has no effect.");
        }
        return smoothers.open(chosen);
    }

    @Override
    public String title() {
        return "Smoother";
    }

    @Override
    public ChartSection section(ReportCollector charts) {
        return charts.smoothedSection();
    }
}
