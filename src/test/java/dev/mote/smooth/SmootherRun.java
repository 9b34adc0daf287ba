package dev.mote.smooth;

import dev.mote.ParticleFilter;
import dev.mote.Smoothing;
import dev.mote.TestContexts;
import dev.mote.engine.Engine;
import dev.mote.filter.FilterLoop;
import dev.mote.filter.TestJobs;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.RowEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** One run of a smoother over rows at times 1, 2, 3 and so on, and all that came of it. */
record SmootherRun(List<SmoothedEstimate> rows, List<RowEstimate> filtered, List<String> notes) {
    static SmootherRun paths(ParticleFilter filter, double[] y, int paths) {
        return of(
                filter, y, paths, 0, (context, options) -> new SmootherFactory(context, options).open(Smoothing.PATHS));
    }

    /** Runs a method that has so many bytes, on rows whose number it is not told. */
    static SmootherRun streamed(ParticleFilter filter, double[] y, Smoothing method, long heap) {
        return of(
                filter,
                y,
                0,
                0,
                (context, options) -> new SmootherFactory(
                                new Collector.Context(
                                        context.job(),
                                        context.engine(),
                                        "t",
                                        -1,
                                        context.probabilities(),
                                        context.notes()),
                                new SmootherOptions(100, false, 0, options.eachRow()),
                                heap)
                        .open(method));
    }

    static SmootherRun lagged(ParticleFilter filter, double[] y, int lag) {
        return of(
                filter,
                y,
                0,
                lag,
                (context, options) -> new SmootherFactory(context, options).open(Smoothing.FIXED_LAG));
    }

    static SmootherRun of(
            ParticleFilter filter,
            double[] y,
            int paths,
            int lag,
            BiFunction<Collector.Context, SmootherOptions, Collector> maker) {
        return on(
                filter,
                TestContexts.forSmoothing(filter, y.length, _ -> {}).engine(),
                y,
                (context, rows) -> maker.apply(context, new SmootherOptions(paths, paths > 0, lag, rows)));
    }

    static SmootherRun on(
            ParticleFilter filter,
            Engine engine,
            double[] y,
            BiFunction<Collector.Context, Consumer<SmoothedEstimate>, Collector> maker) {
        SmootherRun result = new SmootherRun(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Collector.Context own = TestContexts.forSmoothing(filter, y.length, result.notes::add);
        Collector.Context context =
                new Collector.Context(own.job(), engine, own.timeName(), own.rows(), own.probabilities(), own.notes());
        Collector smoother = maker.apply(context, result.rows::add);
        try (FilterLoop run = new FilterLoop(context, List.of(smoother), result.filtered::add)) {
            for (int row = 0; row < y.length; row++) {
                run.add(TestJobs.row(row + 1, y[row]), true);
            }
            run.flush();
            run.finish(() -> {});
        }
        return result;
    }

    /** Every number of every row. */
    double[][] numbers() {
        List<double[]> numbers = new ArrayList<>();
        for (SmoothedEstimate row : rows) {
            numbers.addAll(
                    List.of(row.means(), row.sds(), new double[] {row.row().time(), row.ess()}));
            numbers.addAll(List.of(row.quantiles()));
            numbers.addAll(List.of(row.paths()));
        }
        return numbers.toArray(double[][]::new);
    }
}
