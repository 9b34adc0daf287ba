package dev.mote.engine.opencl;

import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Smoothing;
import dev.mote.TestContexts;
import dev.mote.data.TimeOrigin;
import dev.mote.engine.Engine;
import dev.mote.filter.FilterLoop;
import dev.mote.filter.TestJobs;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.variance.StandardErrorCollector;
import dev.mote.option.AncestorLag;
import dev.mote.predict.PredictionCollector;
import dev.mote.report.ChartSection;
import dev.mote.report.ReportCollector;
import dev.mote.smooth.SmootherFactory;
import dev.mote.smooth.SmootherOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs a filter with quantiles, predictions, error bars and a report, or with a smoother, on an engine that a test has set up. */
final class CollectorRuns {
    /** One state is linear given the other. */
    static final Model MODEL = Model.parse("""
            initial    { x ~ normal(0, 1); z ~ normal(0, 1) }
            transition { x ~ normal(0.9 * x, 0.5); z ~ normal(0.5 * z + sin(x), 1) }
            observe    { y ~ normal(z, exp(x / 2)) }
            """);

    private CollectorRuns() {}

    static ParticleFilter filter(int particles, Precision precision) {
        return ParticleFilter.of(MODEL)
                .particles(particles)
                .precision(precision)
                .quantiles(0.1, 0.5)
                .seed(1);
    }

    /** Returns all its numbers and notes. */
    static List<String> run(ParticleFilter filter, Engine engine, AncestorLag lag, int rows) {
        List<String> trace = new ArrayList<>();
        Collector.Context context = TestContexts.on(engine, filter, rows, trace::add);
        ReportCollector report = new ReportCollector(context, () -> TimeOrigin.NUMBERS, 0);
        List<Collector> collectors =
                List.of(new PredictionCollector(context), new StandardErrorCollector(context, lag), report);
        try (FilterLoop loop = new FilterLoop(
                context,
                collectors,
                row -> trace.add(Arrays.deepToString(new Object[] {
                    row.means(), row.quantiles(), row.outputs().values()
                })))) {
            feed(loop, rows);
        }
        for (ChartSection section : report.sections()) {
            section.charts()
                    .forEach(chart -> chart.layers()
                            .forEach(layer -> trace.add(
                                    Arrays.deepToString(layer.columns().toArray()))));
        }
        return trace;
    }

    static List<String> smooth(ParticleFilter filter, Engine engine, Smoothing method, int rows) {
        List<String> trace = new ArrayList<>();
        Collector.Context context = TestContexts.on(engine, filter, rows, trace::add);
        boolean keepsPaths = method == Smoothing.FFBS || method == Smoothing.PATHS;
        SmootherOptions options = new SmootherOptions(
                20,
                keepsPaths,
                2,
                row -> trace.add(Arrays.deepToString(
                        new Object[] {row.means(), row.sds(), row.quantiles(), row.ess(), row.paths()})));
        try (FilterLoop loop =
                new FilterLoop(context, List.of(new SmootherFactory(context, options).open(method)), _ -> {})) {
            feed(loop, rows);
        }
        return trace;
    }

    private static void feed(FilterLoop loop, int rows) {
        for (int row = 1; row <= rows; row++) {
            loop.add(TestJobs.row(row, row % 7 == 3 ? Double.NaN : 3 * Math.sin(row)), true);
        }
        loop.flush();
        loop.finish(() -> {});
    }
}
