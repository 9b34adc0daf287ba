package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.compile.BackwardKernels;
import dev.mote.compile.schedule.TimedRow;
import dev.mote.engine.ParallelLoop;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.option.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Genealogy tracing: estimates every row from the ancestors of the last row's particles. */
final class GenealogySmoother extends AncestorSmoother {
    private final AncestryTree tree = new AncestryTree();
    private final SmootherMemory memory;
    private final long availableBytes;
    private @Nullable TimedRow latest;

    GenealogySmoother(Context context, SmootherOptions options, long availableBytes) {
        super(context, options);
        memory = new SmootherMemory(job, context.rows(), options);
        this.availableBytes = availableBytes;
    }

    @Override
    public boolean needsParents() {
        return true;
    }

    @Override
    void add(Particles particles, RowEstimate estimate) {
        try {
            ParticleGeneration generation = generation(particles, estimate.row(), latest);
            tree.add(generation, latest == null ? AncestorMap.IDENTITY : parents(particles));
            latest = generation.time();
        } catch (OutOfMemoryError e) {
            throw treeTooLarge(estimate.row().label(), e);
        }
        // Otherwise one of the filter's allocations could be the first to fail.
        if (memory.tree(tree.levels.size(), (double) tree.nodes()) > availableBytes) {
            throw treeTooLarge(
                    estimate.row().label(), new OutOfMemoryError("The tree has " + tree.nodes() + " nodes."));
        }
    }

    @Override
    public void finish(Particles particles) {
        if (latest == null) {
            return;
        }
        List<SmoothedEstimate> rows;
        try {
            rows = backwardPass(particles);
        } catch (OutOfMemoryError e) {
            throw treeTooLarge(latest.values().label(), e);
        }
        tree.levels.clear();
        rows.reversed().forEach(row -> emit(row, particles.count()));
        BackwardKernels kernels =
                new BackwardKernels(job.model(), job.compiled().precision());
        String methods = (kernels.whyNoDensity().isPresent() ? "" : Options.SMOOTHING.with(Smoothing.FFBS) + ", ")
                + (options.keepsPaths() ? "" : Options.SMOOTHING.with(Smoothing.FIXED_LAG) + ", ");
        degeneracy.warn(context, methods + (methods.isEmpty() ? "" : "or ") + "more particles");
    }

    /** The estimates, from the last row to the first. */
    private List<SmoothedEstimate> backwardPass(Particles particles) {
        ParallelLoop threads = particles.threads();
        List<double[][]> paths = options.keepsPaths() ? samplePaths(particles) : List.of();
        double[] weights = particles.weights();
        AncestorMap map = startAt(tree.levels.getLast().generation());
        List<SmoothedEstimate> rows = new ArrayList<>();
        for (AncestryTree.Level level : tree.levels.reversed()) {
            particles.stopIfCancelled();
            ParticleGeneration generation = level.generation();
            SmoothedEstimate row = rows.isEmpty()
                    ? filtered(generation, weights, threads)
                    : smoothed(generation, map, weights, threads);
            rows.add(paths.isEmpty() ? row : row.withPaths(paths.get(rows.size())));
            if (linearStates == 0) {
                // The ancestors replace their descendants, so a row costs only the size of its level.
                weights = map.sumByAncestor(weights, generation.count());
                map = AncestorMap.IDENTITY;
            }
            map = map.then(level.parents(), linearStates, threads);
        }
        return rows;
    }

    /** The paths' values, from the last row to the first. */
    private List<double[][]> samplePaths(Particles particles) {
        int[] indices = new CategoricalSampler(particles.threads(), job.seedFor("paths"))
                .draw(StoredWeights.of(particles.logWeights(), 0, particles.threads()), options.paths());
        List<double[][]> rows = new ArrayList<>();
        try (KalmanKernelRunner linear = KalmanKernelRunner.forDraws(context, options.paths())) {
            double[][] children = {};
            for (AncestryTree.Level level : tree.levels.reversed()) {
                particles.stopIfCancelled();
                TimedRow time = level.generation().time();
                double[][] columns = Gather.columns(level.generation().columns(), indices);
                double[][] values = linear == null
                        ? columns
                        : rows.isEmpty()
                                ? linear.run(time, columns)
                                : linear.drawBackward(time, columns, children, rows.getLast());
                rows.add(Arrays.copyOf(values, outputWidth));
                double[][] rts = Gather.columns(level.parents().rts(), indices);
                children = Stream.concat(Stream.of(columns), Stream.of(rts)).toArray(double[][]::new);
                indices = level.parents().ancestorsOf(indices);
            }
        }
        return rows;
    }

    private InputException treeTooLarge(String label, OutOfMemoryError cause) {
        tree.levels.clear();
        return outOfMemory(
                label,
                "ancestors that " + Options.SMOOTHING.with(Smoothing.PATHS) + " keeps",
                Options.SMOOTHING.with(Smoothing.FIXED_LAG) + " or fewer particles"
                        + (options.keepsPaths() ? " or paths" : ""),
                cause);
    }
}
