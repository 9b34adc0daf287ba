package dev.mote.report;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.data.Row;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.system.FilterJob;
import dev.mote.predict.MarginalSummary;
import dev.mote.predict.PredictiveSampler;
import dev.mote.report.Chart.Layer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plots the observations against their one-step predictive distributions. */
final class PredictionCharts implements AutoCloseable {
    private static final double[] PROBABILITIES = {0.05, 0.25, 0.75, 0.95};

    private final List<String> names;
    private final int firstColumn;
    private final ThinnedSeries<Entry> entries;
    private @Nullable PredictiveSampler sampler;
    private String text =
            "Each row is predicted from those before it. Under a right model, nine in ten fall in the outer band.";

    private static final class Entry {
        final Row row;

        @Nullable
        MarginalSummary predicted;

        Entry(Row row) {
            this.row = row;
        }
    }

    PredictionCharts(Collector.Context context, long rows) {
        FilterJob job = context.job();
        names = job.compiled().facts().observations();
        firstColumn = job.compiled().facts().columns().size();
        entries = ThinnedSeries.sampling(rows, names.size());
        try {
            sampler = new PredictiveSampler(
                    context, job.model().compileSimulation(job.compiled().precision()), "predictions");
        } catch (InputException e) {
            disable(e);
        }
    }

    long bytesPerParticle() {
        return sampler == null ? 0 : sampler.bytesPerParticle();
    }

    /** Queues a row's prediction, and returns what takes it once the row has finished. */
    Runnable add(Particles particles, Row row) {
        PredictiveSampler own = entries.isDue() ? sampler : null;
        Entry entry = new Entry(row);
        entries.sample(() -> entry);
        if (own == null) {
            return () -> {};
        }
        Supplier<MarginalSummary> queued = own.advance(particles, row, firstColumn, PROBABILITIES);
        return () -> {
            try {
                entry.predicted = sampler == null ? null : queued.get();
            } catch (FilterException e) {
                disable(e);
            }
        };
    }

    /** Takes the particles after a row, which is number {@code rows} from 1. */
    void startFrom(Particles particles, long rows, Row row) {
        if (sampler != null && entries.isDue()) {
            sampler.startFrom(particles, rows, row);
        }
    }

    /** One observation's values, from a time on. */
    Layer data(ChartTimeAxis time, int observation, double from) {
        List<Row> rows = entries.items().stream()
                .map(entry -> entry.row)
                .filter(row -> row.time() >= from)
                .toList();
        double[] values = rows.stream()
                .mapToDouble(row -> row.observations()[observation])
                .toArray();
        return Layer.of(Chart.Kind.POINTS, "data", 0, time.positions(rows, Row::time), values);
    }

    ChartSection section(ChartTimeAxis time) {
        List<FanChart.Point> points = new ArrayList<>();
        for (Entry entry : entries.items()) {
            if (entry.predicted != null) {
                points.add(new FanChart.Point(entry.row.time(), entry.predicted));
            }
        }
        // The first prediction is the prior's, whose width would flatten all the others.
        FanChart fan = new FanChart(time, PROBABILITIES, points.subList(points.size() > 2 ? 1 : 0, points.size()));
        return ChartSection.overTime("The data and its predictions", text + entries.note(), time, names, column -> {
            List<Layer> layers = points.isEmpty() ? new ArrayList<>() : fan.bands(column, "predicted mean", 3);
            layers.add(data(time, column, Double.NEGATIVE_INFINITY));
            return layers;
        });
    }

    @Override
    public void close() {
        if (sampler != null) {
            sampler.close();
            sampler = null;
        }
    }

    /** A chart's failure must not stop the run. */
    private void disable(RuntimeException failure) {
        text = "The observations cannot be predicted. "
                + String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        close();
    }
}
