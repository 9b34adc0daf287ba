package dev.mote.smooth;

import dev.mote.ParticleFilter;
import dev.mote.Scenes;
import dev.mote.Smoothing;
import dev.mote.filter.Collector;
import dev.mote.filter.Jobs;
import dev.mote.filter.Reading;
import dev.mote.filter.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** One run of a smoother over rows at times 1, 2, 3 and so on, and all that came of it. */
record Trial(List<Smoothed> rows, List<Reading> readings, List<String> notes) {
    static Trial paths(ParticleFilter filter, double[] y, int paths) {
        return of(filter, y, paths, 0, (scene, wish) -> new Smoothers(scene, wish).open(Smoothing.PATHS));
    }

    /** Runs a method that has so many bytes, on rows whose number it is not told. */
    static Trial streamed(ParticleFilter filter, double[] y, Smoothing method, long heap) {
        return of(
                filter,
                y,
                0,
                0,
                (scene, wish) -> new Smoothers(
                                new Collector.Scene(
                                        scene.job(), scene.engine(), "t", -1, scene.probabilities(), scene.notes()),
                                new Wish(100, false, 0, wish.eachRow()),
                                heap)
                        .open(method));
    }

    static Trial lagged(ParticleFilter filter, double[] y, int lag) {
        return of(filter, y, 0, lag, (scene, wish) -> new Smoothers(scene, wish).open(Smoothing.FIXED_LAG));
    }

    static Trial of(
            ParticleFilter filter, double[] y, int paths, int lag, BiFunction<Collector.Scene, Wish, Collector> maker) {
        Trial trial = new Trial(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Collector.Scene scene = Scenes.forSmoothing(filter, y.length, trial.notes::add);
        Collector smoother = maker.apply(scene, new Wish(paths, paths > 0, lag, trial.rows::add));
        Run.Output output =
                new Run.Output("t", scene.probabilities(), List.of(smoother), trial.readings::add, trial.notes::add);
        try (Run run = new Run(scene.job(), scene.engine(), output)) {
            for (int row = 0; row < y.length; row++) {
                run.add(Jobs.row(row + 1, y[row]), true);
            }
            run.flush();
            run.finish();
        }
        return trial;
    }

    /** Every number of every row. */
    double[][] numbers() {
        List<double[]> numbers = new ArrayList<>();
        for (Smoothed row : rows) {
            numbers.addAll(
                    List.of(row.means(), row.sds(), new double[] {row.row().time(), row.ess()}));
            numbers.addAll(List.of(row.quantiles()));
            numbers.addAll(List.of(row.paths()));
        }
        return numbers.toArray(double[][]::new);
    }
}
