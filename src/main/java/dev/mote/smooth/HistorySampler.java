package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.ParallelLoop;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.ScratchCloud;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws a fixed number of particles from stored rows, and owns a cloud of that size for kernels on them. */
final class HistorySampler implements AutoCloseable {
    final ScratchCloud cloud;
    final ParallelLoop threads;
    final CategoricalSampler categorical;

    private final Collector.Context context;
    private final int count;
    private final long seed;
    private final @Nullable StandaloneKernel kalmanDraw;
    /** Zeros between calls. */
    private double[] weightByParticle = {};

    private int passes;

    HistorySampler(Collector.Context context, int count, int columns, StandaloneKernel... kernels) {
        this.context = context;
        this.count = count;
        FilterJob job = context.job();
        seed = job.seedFor("smoothing");
        kalmanDraw = KalmanKernelRunner.drawKernel(job);
        int width = Math.max(
                columns, kalmanDraw == null ? 0 : job.compiled().columns().modelWidth());
        List<Kernel> all = Stream.concat(Stream.of(kernels), Stream.ofNullable(kalmanDraw))
                .map(StandaloneKernel::kernel)
                .toList();
        cloud = new ScratchCloud(context.engine(), job.compiled().precision(), count, width, all);
        threads = cloud.cloud()::parallelFor;
        categorical = new CategoricalSampler(threads, seed);
    }

    /** Samples the filtering distribution. */
    ParticleDraws draw(HistoryRow row) {
        int[] indices = categorical.draw(row.weights(), count);
        int width = context.job().compiled().columns().outputWidth();
        if (kalmanDraw == null) {
            return new ParticleDraws(row, indices, row.gather(width, indices));
        }
        if (cloud.run(row.gather(indices), List.of(pass(kalmanDraw, row))).hasFailed()) {
            throw failure(row, "a report is not a number at a draw of the linear states.");
        }
        return new ParticleDraws(row, indices, columns(width));
    }

    /** The cloud's first columns. */
    double[][] columns(int width) {
        return IntStream.range(0, width).mapToObj(cloud::column).toArray(double[][]::new);
    }

    /** A pass with fresh random numbers. */
    Pass pass(StandaloneKernel kernel, HistoryRow row, double... inputs) {
        return kernel.pass(
                seed, passes++ & Integer.MAX_VALUE, row.time(), context.job().parameters(), inputs);
    }

    /** Draws of one particle count once in the ESS, unless each has its own linear states. */
    SmoothedEstimate estimate(ParticleDraws draws, double[] weights) {
        double[] totals = kalmanDraw == null ? mergeRepeats(draws, weights) : weights;
        return SmoothedEstimate.of(
                draws.row().row(), draws.values(), weights, totals, context.probabilities(), threads);
    }

    FilterException failure(HistoryRow row, String problem) {
        return new FilterException("At " + context.timeName() + " " + row.row().label() + ", " + problem);
    }

    @Override
    public void close() {
        cloud.close();
    }

    /** Moves the weight of all draws of a particle to the first of them. */
    private double[] mergeRepeats(ParticleDraws draws, double[] weights) {
        int particles = draws.row().weights().count();
        weightByParticle = weightByParticle.length < particles ? new double[particles] : weightByParticle;
        int[] indices = draws.indices();
        for (int i = 0; i < count; i++) {
            weightByParticle[indices[i]] += weights[i];
        }
        double[] merged = new double[count];
        for (int i = 0; i < count; i++) {
            merged[i] = weightByParticle[indices[i]];
            weightByParticle[indices[i]] = 0;
        }
        return merged;
    }
}
