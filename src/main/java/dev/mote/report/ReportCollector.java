package dev.mote.report;

import dev.mote.data.Row;
import dev.mote.data.TimeOrigin;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.predict.MarginalSummary;
import dev.mote.report.Chart.Layer;
import dev.mote.report.FanChart.Point;
import dev.mote.smooth.SmoothedEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the charts of a filter, and of any smoother or forecast after it, in bounded memory. */
public final class ReportCollector implements Collector {
    /** Steps of 0.05, and finer in the tails. */
    private static final double[] PROBABILITIES = DoubleStream.concat(
                    DoubleStream.of(0.005, 0.02, 0.98, 0.995),
                    IntStream.range(1, 20).mapToDouble(step -> step / 20.0))
            .sorted()
            .toArray();
    /** A forecast's chart shows this many horizons of the past. A horizon counts as at least MIN_HORIZON rows. */
    private static final int PAST_HORIZONS = 3;

    private static final int MIN_HORIZON = 10;

    private final Context context;
    private final Supplier<TimeOrigin> origin;
    private final List<String> names;
    private final List<String> observations;
    private final ThinnedSeries<QueuedPoint> filtered;
    private final ThinnedSeries<Point> smoothed;
    private final ThinnedSeries<Point> forecast;
    private final PredictionCharts predictions;
    private final DiagnosticCharts diagnostics;
    private final AncestralPathCharts ancestry;
    private final List<ChartSection> finalSections = new ArrayList<>();
    /** The thinned rows and the last. */
    private final List<Point> filteredToEnd = new ArrayList<>();

    private @Nullable RowEstimate last;
    private long rows;

    /** Takes the time origin, which live data knows only once it has begun, and the rows of any checkpoint. */
    public ReportCollector(Context context, Supplier<TimeOrigin> origin, long resumedRows) {
        this.context = context;
        this.origin = origin;
        rows = resumedRows;
        names = context.job().compiled().facts().columns();
        observations = context.job().compiled().facts().observations();
        // Rows that a checkpoint has seen may be among the data's.
        long minRows = context.rows() - resumedRows;
        filtered = ThinnedSeries.sampling(minRows, names.size());
        smoothed = ThinnedSeries.sampling(minRows, names.size());
        forecast = ThinnedSeries.sampling(-1, names.size() + observations.size());
        predictions = new PredictionCharts(context, minRows);
        diagnostics = new DiagnosticCharts(context.timeName(), minRows);
        ancestry = new AncestralPathCharts(context.job(), minRows);
    }

    @Override
    public boolean needsParents() {
        return ancestry.storesNextRow();
    }

    @Override
    public boolean needsMoments() {
        return true;
    }

    @Override
    public long bytesPerParticle() {
        return predictions.bytesPerParticle() + ancestry.bytesPerParticle();
    }

    @Override
    public Consumer<RowEstimate> collect(Particles particles, Row row) {
        QueuedPoint point = filtered.isDue() ? new QueuedPoint(particles) : null;
        filtered.sample(() -> Objects.requireNonNull(point));
        Runnable predicted = predictions.add(particles, row);
        predictions.startFrom(particles, ++rows, row);
        Consumer<RowEstimate> diagnosed = diagnostics.add(particles);
        ancestry.add(particles, row.time());
        return estimate -> {
            last = estimate;
            if (point != null) {
                point.complete(estimate);
            }
            predicted.run();
            diagnosed.accept(estimate);
        };
    }

    @Override
    public void resume(Particles particles, RowEstimate saved) {
        predictions.startFrom(particles, rows, saved.row());
    }

    @Override
    public void finish(Particles particles) {
        if (last != null) {
            filtered.items().forEach(point -> filteredToEnd.add(Objects.requireNonNull(point.point)));
            if (filteredToEnd.getLast().time() != last.row().time()) {
                filteredToEnd.add(new QueuedPoint(particles).complete(last));
            }
            finalSections.addAll(diagnostics.sections(time()));
            finalSections.add(ancestry.section(time(), particles.resident()));
        }
    }

    @Override
    public void close() {
        predictions.close();
    }

    public void addSmoothed(SmoothedEstimate row) {
        smoothed.sample(
                () -> new Point(row.row().time(), new MarginalSummary(row.means(), row.sds(), row.quantiles())));
    }

    public void addForecast(Row row, MarginalSummary marginals) {
        forecast.sample(() -> new Point(row.time(), marginals));
    }

    /** The filter's charts, once it has finished. */
    public List<ChartSection> sections() {
        if (filteredToEnd.isEmpty()) {
            return List.of();
        }
        FanChart fan = filteredFrom(Double.NEGATIVE_INFINITY);
        List<ChartSection> sections = new ArrayList<>();
        String text = "Each state and report, given the rows so far." + filtered.note();
        sections.add(
                ChartSection.overTime("Filtered states", text, time(), names, column -> fan.bands(column, "mean", 1)));
        sections.add(predictions.section(time()));
        int states = filteredToEnd.size() > 1 ? context.job().compiled().facts().stateCount() : 0;
        sections.add(ChartSection.overTime(
                "The filtering density",
                "At up to " + FanChart.MAX_HEAT_MAP_TIMES
                        + " times. At each, the darkest shade is the highest density then.",
                time(),
                names.subList(0, states),
                column -> List.of(fan.heatMap(column))));
        sections.addAll(finalSections);
        return sections;
    }

    public ChartSection smoothedSection() {
        FanChart fan = new FanChart(time(), context.probabilities(), smoothed.items());
        FanChart filter = filteredFrom(Double.NEGATIVE_INFINITY);
        String text = "Each state and report, given later rows too." + smoothed.note();
        return ChartSection.overTime("Smoothed states", text, time(), names, column -> {
            List<Layer> layers = fan.bands(column, "smoothed mean", 2);
            layers.add(filter.means(Chart.Kind.DASHES, column, "filtered mean", 1));
            return layers;
        });
    }

    /** Takes the forecast's columns, which are some of the filter's and then any observations. */
    public ChartSection forecastSection(List<String> columns, double[] probabilities) {
        List<Point> ahead = forecast.items();
        double first = ahead.getFirst().time();
        double end = last == null ? first : last.row().time();
        double from = end - PAST_HORIZONS * Math.max(ahead.getLast().time() - end, MIN_HORIZON * (first - end));
        String text = "The rows past the end, after the last that came before them." + forecast.note();
        return ChartSection.overTime("Forecast", text, time(), columns, column -> {
            List<Layer> layers = new ArrayList<>(
                    column < names.size()
                            ? filteredFrom(from).bands(column, "filtered mean", 1)
                            : List.of(predictions.data(time(), observations.indexOf(columns.get(column)), from)));
            layers.addAll(new FanChart(time(), probabilities, ahead).bands(column, "forecast mean", 2));
            return layers;
        });
    }

    private FanChart filteredFrom(double from) {
        List<Point> points =
                filteredToEnd.stream().filter(point -> point.time() >= from).toList();
        return new FanChart(time(), PROBABILITIES, points);
    }

    private ChartTimeAxis time() {
        return new ChartTimeAxis(context.timeName(), origin.get());
    }

    /** A row's point, whose quantiles are queued. */
    private final class QueuedPoint {
        private @Nullable Supplier<double[][]> quantiles;
        private @Nullable Point point;

        QueuedPoint(Particles particles) {
            quantiles = particles.quantiles(ChartSection.shown(names).size(), PROBABILITIES);
        }

        Point complete(RowEstimate estimate) {
            point = new Point(
                    estimate.row().time(),
                    new MarginalSummary(
                            estimate.means(),
                            new double[0],
                            Objects.requireNonNull(quantiles).get()));
            quantiles = null;
            return point;
        }
    }
}
