package dev.mote.report;

import dev.mote.data.Origin;
import dev.mote.data.Row;
import dev.mote.filter.Collector;
import dev.mote.filter.Particles;
import dev.mote.filter.Reading;
import dev.mote.predict.Spread;
import dev.mote.report.Chart.Kind;
import dev.mote.report.Chart.Layer;
import dev.mote.smooth.Smoothed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the charts of a filter, and of any smoother or forecast that follows it, in memory that does not grow with the rows. */
public final class Sketcher implements Collector {
    /** Every twentieth, and closer in the tails. */
    private static final double[] PROBABILITIES = DoubleStream.concat(
                    DoubleStream.of(0.005, 0.02, 0.98, 0.995),
                    IntStream.range(1, 20).mapToDouble(step -> step / 20.0))
            .sorted()
            .toArray();

    /** A forecast is drawn after so many times its own length of the past, and is taken to have at least so many rows. */
    private static final int CONTEXT = 3;

    private static final int SHORTEST_HORIZON = 10;

    private final Scene scene;
    private final Supplier<Origin> origin;
    private final List<String> names;
    private final Thinned<Ribbon.Moment> filtered;
    private final Thinned<Ribbon.Moment> smoothed;
    private final Thinned<Ribbon.Moment> forecast;
    private final Outlook outlook;
    private final Health health;
    private final Ancestry ancestry;
    private final List<Section> diagnostics = new ArrayList<>();
    private List<Ribbon.Moment> filteredToTheEnd = List.of();
    private @Nullable Reading last;
    private long rows;

    /** Takes what the times count from, which live data knows only once it has begun, and the rows of any checkpoint. */
    public Sketcher(Scene scene, Supplier<Origin> origin, long resumedRows) {
        this.scene = scene;
        this.origin = origin;
        rows = resumedRows;
        names = scene.job().compiled().facts().columns();
        // Rows that a checkpoint has seen may be among the data's.
        long sure = scene.rows() - resumedRows;
        filtered = Thinned.sampling(sure, names.size());
        smoothed = Thinned.sampling(sure, names.size());
        forecast = Thinned.sampling(
                -1, names.size() + scene.job().compiled().facts().observations().size());
        outlook = new Outlook(scene, sure);
        health = new Health(scene.timeName(), sure);
        ancestry = new Ancestry(scene.job(), sure);
    }

    @Override
    public boolean needsParents() {
        return ancestry.isKeeping();
    }

    @Override
    public Reading collect(Particles particles, Reading reading) {
        last = reading;
        filtered.sample(() -> moment(particles, reading.row()));
        outlook.add(reading.row(), particles, ++rows);
        health.add(particles, reading);
        ancestry.add(particles, reading.row().time());
        return reading;
    }

    @Override
    public Reading recall(Particles particles, Reading saved) {
        outlook.follow(saved.row(), particles, rows);
        return saved;
    }

    @Override
    public void finish(Particles particles) {
        if (last != null) {
            filteredToTheEnd = new ArrayList<>(filtered.items());
            if (filteredToTheEnd.getLast().time() != last.row().time()) {
                filteredToTheEnd.add(moment(particles, last.row()));
            }
            diagnostics.addAll(health.sections(clock(), particles, last));
            diagnostics.add(ancestry.section(clock(), particles.weights()));
        }
    }

    @Override
    public void close() {
        outlook.close();
    }

    public void add(Smoothed row) {
        smoothed.sample(() -> new Ribbon.Moment(row.row().time(), new Spread(row.means(), row.sds(), row.quantiles())));
    }

    /** Takes a row past the end. */
    public void addAhead(Row row, Spread spread) {
        forecast.sample(() -> new Ribbon.Moment(row.time(), spread));
    }

    /** The filter's charts, once it has finished. */
    public List<Section> sections() {
        if (filteredToTheEnd.isEmpty()) {
            return List.of();
        }
        Ribbon ribbon = filterRibbon();
        List<Section> sections = new ArrayList<>();
        sections.add(section(
                "Filtered states",
                "Each state and report, given the rows so far." + filtered.described(),
                names,
                column -> ribbon.bands(column, "mean", 1)));
        sections.add(outlook.section(clock()));
        List<String> states = names.subList(
                0, filteredToTheEnd.size() > 1 ? scene.job().compiled().facts().stateCount() : 0);
        sections.add(section(
                "The filtering density",
                "At up to " + Ribbon.MOST_SHADED + " times. At each, the darkest shade is the highest density then.",
                states,
                column -> List.of(ribbon.shades(column))));
        sections.addAll(diagnostics);
        return sections;
    }

    public Section smoothedSection() {
        Ribbon ribbon = new Ribbon(clock(), scene.probabilities(), smoothed.items());
        Ribbon before = filterRibbon();
        return section(
                "Smoothed states",
                "Each state and report, given later rows too." + smoothed.described(),
                names,
                column -> {
                    List<Layer> layers = new ArrayList<>(ribbon.bands(column, "smoothed mean", 2));
                    layers.add(Layer.of(Kind.DASHES, "filtered mean", 1, before.times(), before.means(column)));
                    return layers;
                });
    }

    /** Takes the forecast's columns, which are some of the filter's and then any observations. */
    public Section forecastSection(List<String> columns, double[] probabilities) {
        Ribbon ribbon = new Ribbon(clock(), probabilities, forecast.items());
        List<String> observations = scene.job().compiled().facts().observations();
        double end =
                last == null ? forecast.items().getFirst().time() : last.row().time();
        double from = end
                - CONTEXT
                        * Math.max(
                                forecast.items().getLast().time() - end,
                                SHORTEST_HORIZON * (forecast.items().getFirst().time() - end));
        Ribbon before = new Ribbon(
                clock(),
                PROBABILITIES,
                filteredToTheEnd.stream()
                        .filter(moment -> moment.time() >= from)
                        .toList());
        return section(
                "Forecast",
                "The rows past the end, after the last that came before them." + forecast.described(),
                columns,
                column -> {
                    String name = columns.get(column);
                    List<Layer> layers = new ArrayList<>(
                            column < names.size()
                                    ? before.bands(column, "filtered mean", 1)
                                    : List.of(outlook.data(clock(), observations.indexOf(name), from)));
                    layers.addAll(ribbon.bands(column, "forecast mean", 2));
                    return layers;
                });
    }

    private Section section(String title, String text, List<String> all, IntFunction<List<Layer>> layers) {
        List<Chart> charts = new ArrayList<>();
        Section.shown(all)
                .forEach(name -> charts.add(
                        new Chart(name, "", clock().axis(), Chart.Axis.of(name), layers.apply(charts.size()))));
        return new Section(title, text + Section.leftOut(all), charts);
    }

    private Ribbon filterRibbon() {
        return new Ribbon(clock(), PROBABILITIES, filteredToTheEnd);
    }

    private Clock clock() {
        return new Clock(scene.timeName(), origin.get());
    }

    private Ribbon.Moment moment(Particles particles, Row row) {
        double[] weights = particles.weights();
        double[] means = new double[Section.shown(names).size()];
        for (int column = 0; column < means.length; column++) {
            double[] values = particles.column(column);
            for (int i = 0; i < values.length; i++) {
                means[column] += weights[i] > 0 ? weights[i] * values[i] : 0;
            }
        }
        return new Ribbon.Moment(
                row.time(), new Spread(means, new double[0], particles.quantiles(means.length, PROBABILITIES)));
    }
}
