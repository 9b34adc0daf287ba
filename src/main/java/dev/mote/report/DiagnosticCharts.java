package dev.mote.report;

import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.report.Chart.Axis;
import dev.mote.report.Chart.Kind;
import dev.mote.report.Chart.Layer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plots the ESS, the log-likelihood increments and the log-weights. Thinning keeps minima, so one bad row still shows. */
final class DiagnosticCharts {

    private final String timeName;
    private final ThinnedSeries<Bucket> buckets;
    /** Those of the first row, and of the later one with the lowest ESS. */
    private final List<RowHistogram> histograms = new ArrayList<>();

    private @Nullable RowHistogram latest;

    private double lowestEss = Double.POSITIVE_INFINITY;

    private record RowHistogram(String label, LogWeightHistogram counts) {}

    private record Bucket(double time, double ess, boolean resampled, double increment) {
        Bucket merge(Bucket later) {
            return new Bucket(
                    time, Math.min(ess, later.ess), resampled || later.resampled, Math.min(increment, later.increment));
        }
    }

    DiagnosticCharts(String timeName, long rows) {
        this.timeName = timeName;
        buckets = new ThinnedSeries<>(rows, 1, Bucket::merge);
    }

    /** Queues a row's histogram, and returns what takes the row's estimate. */
    Consumer<RowEstimate> add(Particles particles) {
        Supplier<LogWeightHistogram> counts = LogWeightHistogram.queue(particles.resident());
        return row -> {
            buckets.add(new Bucket(row.row().time(), row.ess(), row.resampled(), row.logPredictive()));
            latest = new RowHistogram(row.row().label(), counts.get());
            if (histograms.isEmpty()) {
                histograms.add(latest);
            } else if (row.ess() < lowestEss) {
                histograms.subList(1, histograms.size()).clear();
                histograms.add(latest);
                lowestEss = row.ess();
            }
        };
    }

    List<ChartSection> sections(ChartTimeAxis time) {
        List<Bucket> all = buckets.items();
        double[] times = time.positions(all, Bucket::time);
        double[] resamplings =
                time.positions(all.stream().filter(Bucket::resampled).toList(), Bucket::time);
        double[] sizes = all.stream().mapToDouble(Bucket::ess).toArray();
        double[] increments = all.stream().mapToDouble(Bucket::increment).toArray();
        String thinning = buckets.stride() == 1 ? "" : " Each point is the lowest of " + buckets.stride() + " rows.";
        Chart ess = new Chart(
                "Effective sample size",
                "Where it falls to a few, the estimates rest on as few." + thinning,
                time.axis(),
                Axis.fromZero("ESS"),
                List.of(
                        Layer.of(Kind.LINE, "ESS", 1, times, sizes),
                        Layer.of(Kind.TICKS, "resampled", 2, resamplings)));
        Chart likelihood = new Chart(
                "Each row's share of the log-likelihood",
                "A deep dip is a row that surprised the model." + thinning,
                time.axis(),
                Axis.of("log predictive density"),
                List.of(Layer.of(Kind.LINE, "", 1, times, increments)));
        List<Chart> weights = new ArrayList<>(List.of(chart("The first row", histograms.getFirst())));
        if (histograms.size() > 1) {
            weights.add(chart("The lowest ESS after that", histograms.getLast()));
            weights.add(chart("The last row", Objects.requireNonNull(latest)));
        }
        String text = "Equal weights are all at 0. Those below " + LogWeightHistogram.FLOOR + " are counted there.";
        return List.of(
                new ChartSection("The filter's health", "", List.of(ess, likelihood)),
                new ChartSection("Log-weights", text, weights));
    }

    private Chart chart(String title, RowHistogram row) {
        return new Chart(
                title + ": " + timeName + " " + row.label,
                "",
                Axis.of("log10 of N times the weight"),
                Axis.fromZero("share of the particles"),
                List.of(row.counts.bars()));
    }
}
