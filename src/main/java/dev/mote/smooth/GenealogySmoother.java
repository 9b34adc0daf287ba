package dev.mote.smooth;

import dev.mote.Smoothing;
import dev.mote.compile.BackwardKernels;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.Options;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Genealogy tracing: estimates every row from the ancestors of the last row's particles. */
final class GenealogySmoother extends ParticleSmoother {
    private @Nullable AncestryTree tree;
    private @Nullable AncestorEstimator estimator;

    GenealogySmoother(Context context, SmootherOptions options, MemoryBudget budget) {
        super(context, options, budget);
    }

    @Override
    public boolean needsParents() {
        return true;
    }

    @Override
    Runnable add(Particles particles, RowTime at) {
        WeightedParticles resident = particles.resident();
        if (tree == null) {
            estimator = new AncestorEstimator(context, resident.workspace());
            tree = new AncestryTree(resident.workspace(), estimator.width + estimator.rtsWidth);
        }
        if (!tree.add(at, resident, latest == null ? null : parentsOf(particles), budget.maxNodes())) {
            throw budget.outgrown(at, null);
        }
        return () -> {};
    }

    @Override
    void forget() {
        tree = null;
    }

    @Override
    public void finish(Particles particles) {
        if (latest == null) {
            return;
        }
        List<SmoothedEstimate> rows;
        try {
            rows = backwardPass(particles, Objects.requireNonNull(tree), Objects.requireNonNull(estimator));
        } catch (OutOfMemoryError e) {
            forget();
            throw budget.outgrown(latest, e);
        }
        forget();
        rows.reversed().forEach(row -> emit(row, particles.count()));
        BackwardKernels kernels =
                new BackwardKernels(job.model(), job.compiled().precision());
        String methods = (kernels.whyNoDensity().isPresent() ? "" : Options.SMOOTHING.with(Smoothing.FFBS) + ", ")
                + (options.keepsPaths() ? "" : Options.SMOOTHING.with(Smoothing.FIXED_LAG) + ", ");
        degeneracy.warn(context, methods + (methods.isEmpty() ? "" : "or ") + "more particles");
    }

    @Override
    public void close() {
        if (estimator != null) {
            estimator.close();
        }
    }

    /** The estimates, from the last row to the first. */
    private List<SmoothedEstimate> backwardPass(Particles particles, AncestryTree nodes, AncestorEstimator ancestors) {
        WeightedParticles last = particles.resident();
        ArrayPool pool = ancestors.pool;
        AncestorMap map = new AncestorMap(null, ancestors.startAt(last));
        QueuedEstimates rows = new QueuedEstimates(particles);
        try (AncestralPathSampler paths =
                options.keepsPaths() ? new AncestralPathSampler(context, options.paths(), last) : null) {
            DoubleSupplier ess = null;
            boolean isLast = true;
            for (AncestryTree.Level level : nodes.levels().reversed()) {
                Supplier<SmoothedEstimate> estimate =
                        ancestors.estimate(level.at(), level.columns(), isLast ? AncestorMap.IDENTITY : map, last);
                DoubleSupplier distinct = ess == null ? ancestors.ess(map, level.count(), last) : ess;
                Supplier<double[][]> values = paths == null ? () -> new double[0][] : paths.stepBack(level);
                rows.add(() -> estimate.get().withEss(distinct.getAsDouble()).withPaths(values.get()));
                // The ESS changes only where lines can merge.
                ess = level.parents() == null ? distinct : null;
                isLast = false;
                Reals rts =
                        ancestors.rtsWidth == 0 ? null : level.columns().columns(ancestors.width, ancestors.rtsWidth);
                AncestorMap longer = map.then(new AncestorMap(level.parents(), rts), ancestors.linearStates, pool);
                map.release(pool);
                map = longer;
            }
            return rows.all();
        }
    }
}
