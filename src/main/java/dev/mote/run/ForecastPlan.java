package dev.mote.run;

import dev.mote.InputException;
import dev.mote.Precision;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.model.CompiledModel;
import dev.mote.data.ColumnMapping;
import dev.mote.data.Row;
import dev.mote.data.Series;
import dev.mote.data.SeriesRequest;
import dev.mote.data.table.GroupSource;
import dev.mote.filter.collect.Collector;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import dev.mote.predict.ForecastCollector;
import dev.mote.predict.ForecastSchedule;
import dev.mote.predict.MarginalSummary;
import dev.mote.report.ChartSection;
import dev.mote.report.ReportCollector;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a forecast draws, and at which rows.
 *
 * @param obstacle why the observations cannot be drawn, or null if they can
 */
public record ForecastPlan(
        FilterSpec spec,
        CompiledModel kernels,
        @Nullable String obstacle,
        @Nullable MappedData future) {
    private static final double[] USUAL_PROBABILITIES = {0.05, 0.25, 0.5, 0.75, 0.95};

    /** Takes the rows past the end. */
    public interface RowSink {
        void accept(ResultNames names, Row row, MarginalSummary marginals);
    }

    /** One row past the end. */
    public record RowAhead(Row row, MarginalSummary marginals) implements Serializable {}

    public static ForecastPlan of(FilterSpec given) {
        FilterSpec spec = given.resolved();
        CheckedModel model = spec.model().checked();
        Precision precision = spec.get(Options.PRECISION);
        try {
            return new ForecastPlan(spec, model.compileSimulation(precision), null, null);
        } catch (InputException e) {
            String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            return new ForecastPlan(spec, model.compile(precision).unobserved(), reason, null);
        }
    }

    public List<String> quantities() {
        return Stream.concat(kernels.facts().columns().stream(), kernels.facts().observations().stream())
                .toList();
    }

    public double[] probabilities() {
        return spec.probabilities().length > 0 ? spec.probabilities() : USUAL_PROBABILITIES.clone();
    }

    /** Forecasts each series of a long table. Future data that has the same column gives each series its own rows. */
    public void runEach(
            MappedData data,
            String column,
            BiConsumer<String, TaskResult<SeriesRows<FilterOutcome, RowAhead>>> eachSeries) {
        requireRowsAhead();
        spec.requireNoCheckpoint();
        spec.job();
        PanelRun.runByName(spec, data, column, tasks(column), eachSeries);
    }

    public FilterOutcome run(MappedData data, RowSink eachRow) {
        requireRowsAhead();
        return new SeriesFilter(spec, FilterSpec::job, data).run(Optional.of(new SeriesFilter.Extension() {
            @Override
            public Collector open(Collector.Context context, SeriesFilter filter) {
                return collector(context, filter, eachRow);
            }

            @Override
            public String title() {
                return "Forecast";
            }

            @Override
            public ChartSection section(ReportCollector charts) {
                return charts.forecastSection(quantities(), probabilities());
            }
        }));
    }

    private void requireRowsAhead() {
        if (future == null && !spec.has(Options.HORIZON)) {
            throw new InputException("Give the number of rows to forecast with " + Options.HORIZON
                    + Audience.choose(" H", "") + ", or list them with " + Options.FUTURE + ".");
        }
        if (future == null && !kernels.laterInputs().isEmpty()) {
            throw new InputException("The model reads the inputs " + String.join(", ", kernels.laterInputs())
                    + ". Give their values for the rows to forecast in a file, with " + Options.FUTURE + ".");
        }
    }

    /** Each series' task, which holds only what a cluster can send. */
    private Function<String, PanelRun.SeriesTask<SeriesRows<FilterOutcome, RowAhead>>> tasks(String column) {
        if (future == null) {
            return _ -> (own, series) -> keepRows(own, series, null);
        }
        ColumnMapping mapping = future.mapping();
        Set<String> notes = new LinkedHashSet<>();
        Function<String, Optional<GroupSource.Group>> groups =
                future.source().bySeries(column, futureRequest(), mapping, notes);
        notes.forEach(spec.get(Options.MONITOR)::note);
        return name -> {
            GroupSource.Group group = groups.apply(name).orElse(null);
            return (own, series) -> {
                if (group == null) {
                    throw new InputException("The future data has no row for this series.");
                }
                return keepRows(own, series, new MappedData(new GroupSource(group), mapping));
            };
        };
    }

    private static SeriesRows<FilterOutcome, RowAhead> keepRows(
            FilterSpec spec, MappedData series, @Nullable MappedData future) {
        ForecastPlan plain = of(spec);
        ForecastPlan plan = new ForecastPlan(plain.spec, plain.kernels, plain.obstacle, future);
        return SeriesRows.of(eachRow ->
                plan.run(series, (names, row, marginals) -> eachRow.accept(names, new RowAhead(row, marginals))));
    }

    private SeriesRequest futureRequest() {
        return new SeriesRequest(
                List.of(), kernels.laterInputs(), kernels.facts().usesElapsedTime());
    }

    private Collector collector(Collector.Context context, SeriesFilter filter, RowSink eachRow) {
        if (obstacle != null) {
            boolean hasAll = quantities().equals(spec.model().checked().facts().columns());
            context.notes()
                    .accept("The observations cannot be drawn, so the forecast is of the states"
                            + (hasAll ? " and any reports" : "") + " alone. " + obstacle);
        }
        ResultNames names = ResultNames.of(spec, context.timeName(), quantities(), probabilities());
        Function<Row, List<Row>> rowsAfter = rowsAfter(new ForecastSchedule(filter.series(), kernels, context.notes()));
        return new ForecastCollector(context, kernels, probabilities(), rowsAfter, (row, marginals) -> {
            filter.charts().ifPresent(charts -> charts.addForecast(row, marginals));
            eachRow.accept(names, row, marginals);
        });
    }

    /** The future data's cells are checked here, before the filter runs. */
    private Function<Row, List<Row>> rowsAfter(ForecastSchedule schedule) {
        if (future == null) {
            return last -> schedule.extrapolate(last, spec.get(Options.HORIZON));
        }
        Series listed = future.select(futureRequest().continuing(schedule.past().origin(), 0));
        return last ->
                schedule.fromFutureData(last, listed, spec.find(Options.HORIZON).orElse(0));
    }
}
