package dev.mote.bench;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Resampling;
import dev.mote.Scenes;
import dev.mote.Trigger;
import dev.mote.engine.Streams;
import dev.mote.filter.Batch;
import dev.mote.filter.Jobs;
import dev.mote.infer.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Prints the time of 1024 filters of 1024 particles, each with its own parameters, over that of one filter of 2^20. */
final class BatchCost {
    private static final int SIZE = 1024;
    private static final int ROWS = 128;
    private static final int WARM_UP = 4;
    private static final int ROUNDS = 11;

    private BatchCost() {}

    /** Takes the engines to time. */
    public static void main(String[] arguments) {
        Model model = Model.parse(Jobs.VOLATILITY.replace("0.178", "0.178 ~ half_normal(1)"));
        Data data = Data.of("y", Measured.simulate(model, ROWS));
        for (String name : arguments.length == 0 ? new String[] {"simd", "opencl"} : arguments) {
            ParticleFilter filter =
                    ParticleFilter.of(model).seed(1).engine(EngineKind.valueOf(name.toUpperCase(Locale.ROOT)));
            compare(name + ", by ESS", Scenes.problem(filter, data));
            compare(
                    name + ", at every row",
                    Scenes.problem(filter.resample(Resampling.SYSTEMATIC).resampleWhen(Trigger.always()), data));
        }
    }

    private static void compare(String name, Problem problem) {
        SplittableRandom random = new SplittableRandom(1);
        double[] ratios = new double[ROUNDS];
        double best = Double.POSITIVE_INFINITY;
        try (Batch one = problem.open(SIZE * SIZE, 1, Streams.OWN);
                Batch many = problem.open(SIZE, SIZE, Streams.OWN)) {
            for (int round = -WARM_UP; round < ROUNDS; round++) {
                double alone = nanos(one, problem, random);
                double batched = nanos(many, problem, random);
                ratios[Math.max(round, 0)] = batched / alone;
                best = Math.min(best, batched);
            }
        }
        Arrays.sort(ratios);
        System.out.printf(
                Locale.ROOT,
                "%s: median ratio %.2f, from %.2f to %.2f; at best %.2f ns a step%n",
                name,
                ratios[ROUNDS / 2],
                ratios[0],
                ratios[ROUNDS - 1],
                best / SIZE / SIZE / ROWS);
    }

    private static double nanos(Batch batch, Problem problem, SplittableRandom random) {
        List<double[]> parameters = Stream.generate(
                        () -> Arrays.stream(problem.job().parameters())
                                .map(value -> value * random.nextDouble(0.98, 1.02))
                                .toArray())
                .limit(batch.filters())
                .toList();
        long start = System.nanoTime();
        batch.logLikelihoods(parameters, random.nextLong(), problem.rows());
        return (double) (System.nanoTime() - start);
    }
}
