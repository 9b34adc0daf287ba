package dev.mote;

import dev.mote.run.FilterOutcome;
import dev.mote.run.FilterSpec;
import dev.mote.run.FitRun;
import dev.mote.run.PanelRun;
import dev.mote.run.SeriesFilter;
import dev.mote.run.SmoothingRun;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The many series of one long table, such as one for each asset or region. Each gets the result that it would get alone with the
 * same seed, and one that fails does not stop the others. They are handed on in the order of their first rows. The monitor's
 * progress counts series, and a series' notes are in its own result. It is immutable.
 *
 * {@snippet :
 * Panel.of(Data.read(Path.of("prices.csv")), "asset")
 *         .fit(Fitter.of(filter), outcome -> System.out.println(outcome.series() + " " + outcome.result().estimate("mu")));
 * }
 */
public final class Panel {

    private final Data data;
    private final String column;

    private Panel(Data data, String column) {
        this.data = data;
        this.column = column;
    }

    /** Returns the series that a column of some data names. Their rows may be interleaved. A run holds the table in memory. */
    public static Panel of(Data data, String column) {
        return new Panel(Objects.requireNonNull(data), Objects.requireNonNull(column));
    }

    /** Filters each series, and keeps every row's estimate. */
    public void filter(ParticleFilter filter, Consumer<Outcome<FilterResult>> eachSeries) {
        filter(filter, SeriesFilter::keepRows, FilterResult::new, eachSeries);
    }

    /** Filters each series for its likelihood and its last row's estimate alone. */
    public void summarize(ParticleFilter filter, Consumer<Outcome<FilterSummary>> eachSeries) {
        filter(filter, SeriesFilter::summarize, FilterSummary::new, eachSeries);
    }

    /** Smooths each series, and keeps every row's estimate. */
    public void smooth(Smoother smoother, Consumer<Outcome<SmoothResult>> eachSeries) {
        SmoothingRun.runEach(
                smoother.spec(),
                data.mapped(),
                column,
                (series, found) -> eachSeries.accept(new Outcome<>(
                        series,
                        found,
                        run -> new SmoothResult(
                                run.outcome(),
                                run.rows().stream()
                                        .map(row -> new SmoothedRow(run.names(), row))
                                        .toList()))));
    }

    /**
     * Forecasts each series. If the {@linkplain Forecaster#future future data} has the panel's column, each series takes its own rows
     * of it, and otherwise all take all.
     */
    public void forecast(Forecaster forecaster, Consumer<Outcome<Forecast>> eachSeries) {
        forecaster
                .plan()
                .runEach(
                        data.mapped(),
                        column,
                        (series, found) -> eachSeries.accept(new Outcome<>(
                                series,
                                found,
                                run -> new Forecast(
                                        new FilterSummary(run.outcome()),
                                        run.rows().stream()
                                                .map(ahead ->
                                                        new ForecastRow(run.names(), ahead.row(), ahead.marginals()))
                                                .toList()))));
    }

    /** Fits each series. */
    public void fit(Fitter fitter, Consumer<Outcome<Fit>> eachSeries) {
        FilterSpec spec = fitter.spec();
        PanelRun.run(
                FitRun.checked(spec),
                data.mapped(),
                column,
                FitRun::run,
                (series, found) -> eachSeries.accept(new Outcome<>(series, found, run -> new Fit(spec, run))));
    }

    private <T> void filter(
            ParticleFilter filter,
            PanelRun.SeriesTask<FilterOutcome> task,
            Function<FilterOutcome, T> wrap,
            Consumer<Outcome<T>> eachSeries) {
        // What would fail for every series is refused at once.
        filter.spec().job();
        PanelRun.run(
                filter.spec(),
                data.mapped(),
                column,
                task,
                (series, found) -> eachSeries.accept(new Outcome<>(series, found, wrap)));
    }
}
