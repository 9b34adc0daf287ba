package dev.mote.smooth;

import dev.mote.Smoothing;
import dev.mote.compile.BackwardKernels;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.Options;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Genealogy tracing: estimates every row from the ancestors of the last row's particles. */
final class GenealogySmoother extends ParticleSmoother {
    private final List<RowTime> times = new ArrayList<>();
    private @Nullable AncestryTree tree;
    private @Nullable AncestorEstimator estimator;
    private int mostParticles;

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
            tree = new AncestryTree(resident.workspace(), estimator.width + estimator.rtsWidth, budget::maxNodes);
        }
        long rowsLeft = context.rows() > times.size() ? context.rows() - times.size() : Long.MAX_VALUE;
        if (!tree.add(resident, particles.residentParents(), rowsLeft)) {
            throw budget.outgrown(at, null);
        }
        times.add(at);
        mostParticles = Math.max(mostParticles, resident.count());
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
        Integers leaves = pool.ints(last.count());
        pool.workspace.forEach(
                "number_leaves", last.count(), (loop, i) -> leaves.set(i, i.plus(loop.integer(nodes.firstLeaf()))));
        AncestorMap map = new AncestorMap(leaves, ancestors.startAt(last));
        AncestorMap parents = new AncestorMap(
                nodes.parents(),
                ancestors.rtsWidth == 0 ? null : nodes.columns().columns(ancestors.width, ancestors.rtsWidth));
        QueuedEstimates rows = new QueuedEstimates(particles);
        try (AncestralPathSampler paths =
                options.keepsPaths() ? new AncestralPathSampler(context, options.paths(), nodes, last) : null) {
            for (RowTime at : times.reversed()) {
                AncestorMap toRow = at.time().row() == times.size() - 1 ? new AncestorMap(leaves, null) : map;
                Supplier<SmoothedEstimate> estimate =
                        ancestors.estimate(at, nodes.columns(), mostParticles, toRow, last);
                Supplier<double[][]> values = paths == null ? () -> new double[0][] : paths.stepBack(at);
                rows.add(() -> estimate.get().withPaths(values.get()));
                AncestorMap longer = map.then(parents, ancestors.linearStates, pool);
                map.release(pool);
                map = longer;
            }
            return rows.all();
        }
    }
}
