package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.compile.BackwardKernels;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits the two-filter smoother's regressions. Only their subsamples go to the host. */
final class RegressionSampler implements AutoCloseable {
    static final int MAX_SAMPLE = 2048;

    private final Collector.Context context;
    private final Workspace workspace;
    private final int[] free;
    private final int states;
    private final StandaloneKernel propagate;
    private final HistorySampler sampler;
    private final CompanionCloud successors;
    /** The successors' free states and then the particles' own. A successor with a fault is not finite. */
    private final Reals pairs;

    RegressionSampler(Collector.Context context, Workspace workspace, int draws, BackwardKernels kernels) {
        this.context = context;
        this.workspace = workspace;
        FilterJob job = context.job();
        int count = Math.min(draws, MAX_SAMPLE);
        free = kernels.freeStates().stream().toArray();
        states = job.compiled().facts().stateCount();
        propagate = kernels.propagate();
        sampler = new HistorySampler(context, workspace, count, "regression");
        successors =
                new CompanionCloud(workspace, job.compiled().precision(), count, states, List.of(propagate.kernel()));
        pairs = workspace.reals(2 * free.length, count);
    }

    /** Queues the regressions of the next row's free states and then a row's own. At the last row, zeros stand for the next. */
    Supplier<RegressionFit> fit(ParticleHistory.StoredRow row, @Nullable RowTime next) {
        ParticleView sample = sampler.drawSorted(row);
        Supplier<WeightSummary> summary = next == null ? null : propagate(sample, next);
        WeightedParticles moved = successors.particles();
        workspace.forEach("pair_successors", moved.count(), (loop, i) -> {
            for (int state = 0; state < free.length; state++) {
                RealValue successor = next == null
                        ? loop.realConstant(0)
                        : moved.columns().get(free[state], i).plus(moved.logWeight(i));
                pairs.set(state, i, successor);
                pairs.set(
                        free.length + state,
                        i,
                        sample.columns().get(free[state], sample.index().apply(i)));
            }
        });
        Runnable check = sampler.takeCheck();
        Supplier<HostArray> copy = workspace.read(pairs);
        RowTime at = row.at();
        return () -> {
            check.run();
            double[][] all = copy.get().doubles();
            int[] valid = IntStream.range(0, pairs.length())
                    .filter(i -> isFinite(all, i))
                    .toArray();
            if (valid.length == 0 || (summary != null && summary.get().hasFailed())) {
                throw new FilterException(at.at(context, BackwardFilter.noStateFound()));
            }
            return new RegressionFit(Stream.of(all)
                    .map(values ->
                            Arrays.stream(valid).mapToDouble(i -> values[i]).toArray())
                    .toArray(double[][]::new));
        };
    }

    @Override
    public void close() {
        try (sampler) {
            successors.close();
        }
    }

    private Supplier<WeightSummary> propagate(ParticleView sample, RowTime next) {
        FilterJob job = context.job();
        successors.fill("gather_states", (_, i, into) -> sample.copyTo(into.columns(), i));
        return successors.advance(
                List.of(propagate.pass(job.seedFor("successors"), 0, next.time(), job.parameters())), false);
    }

    private static boolean isFinite(double[][] columns, int index) {
        for (double[] column : columns) {
            if (!Double.isFinite(column[index])) {
                return false;
            }
        }
        return true;
    }
}
