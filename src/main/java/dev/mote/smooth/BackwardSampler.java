package dev.mote.smooth;

import dev.mote.compile.BackwardKernels;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.Workspace;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Forward filtering, backward sampling (FFBS) of M paths, at O(N + M) for each row.
 *
 * <p>The backward kernel is B(i | x′) ∝ W_i·f(x′ | x_i). The parent of x′ is a draw from it, so each path starts there,
 * and makes independent Metropolis-Hastings moves with proposals drawn from W (Bunch and Godsill 2013). Any number of
 * moves leaves B invariant, and one prevents path degeneracy (Dau and Chopin 2023).
 */
final class BackwardSampler extends HistorySmoother {
    private final StandaloneKernel metropolis;

    BackwardSampler(Context context, SmootherOptions options, MemoryBudget budget, BackwardKernels kernels) {
        super(context, options, budget, options.paths());
        metropolis = kernels.metropolisStep();
    }

    @Override
    public boolean needsParents() {
        return true;
    }

    @Override
    BackwardPass openBackwardPass(Workspace workspace) {
        return new Paths(workspace);
    }

    /** The paths, as far back as they have been queued. */
    private final class Paths implements BackwardPass {
        private final int states = job.compiled().facts().stateCount();
        private final long seed = job.seedFor("smoothing");
        private final MetropolisSchedule schedule = new MetropolisSchedule();
        private final RowEstimator estimator = RowEstimator.ofPoints(context);
        private final Workspace workspace;
        private final HistorySampler proposals;
        private final CompanionCloud moves;
        private final DistinctEss ess;
        /** Each path's particle. Between steps it is the parent, at the row before. */
        private final Integers indices;
        /** Each path's states and reports at this row, and its states at the next. */
        private final Reals current;

        private final Reals next;
        private @Nullable RowTime nextRow;

        Paths(Workspace workspace) {
            this.workspace = workspace;
            proposals = new HistorySampler(context, workspace, draws, "backward sampling");
            moves = new CompanionCloud(
                    workspace, job.compiled().precision(), draws, 3 * states, List.of(metropolis.kernel()));
            ess = new DistinctEss(workspace);
            indices = workspace.ints(1, draws);
            current = workspace.reals(job.compiled().columns().outputWidth(), draws);
            next = workspace.reals(states, draws);
        }

        @Override
        public boolean needsResults() {
            return schedule.isDue();
        }

        @Override
        public Supplier<SmoothedEstimate> stepBack(ParticleHistory.StoredRow row) {
            KalmanSampler linear = proposals.linear;
            if (nextRow == null) {
                ParticleView drawn = proposals.drawShuffled(row);
                workspace.forEach("start_paths", draws, (_, i) -> take(drawn, i));
            } else {
                // A marginalised parent is a draw from B once its linear states are drawn given its child's.
                ParticleView parents =
                        linear == null ? row.gather(indices) : linear.drawBackward(row.at(), row.gather(indices));
                workspace.forEach("extend_paths", draws, (_, i) -> {
                    next.copy(i, current, i);
                    parents.copyTo(current, i);
                });
                move(row, nextRow);
            }
            nextRow = row.at();
            // Draws of one particle count once in the ESS, unless each has its own linear states.
            DoubleSupplier distinct = linear == null ? ess.ofUnsorted(indices, row.count()) : () -> draws;
            estimator
                    .cloud(workspace, draws)
                    .fill("copy_paths", (_, i, into) -> into.columns().copy(i, current, i));
            workspace.forEach("follow_parents", draws, (_, i) -> {
                if (linear != null) {
                    linear.condition(i, row.gather(indices), current);
                }
                indices.set(i, row.parentOf(indices.get(i)));
            });
            Runnable check = proposals.takeCheck();
            Supplier<SmoothedEstimate> estimate = estimator.estimate(row.at(), RowEstimator.NO_WEIGHT);
            Supplier<HostArray> values = options.keepsPaths() ? workspace.read(current) : null;
            return () -> {
                check.run();
                SmoothedEstimate found = estimate.get().withEss(distinct.getAsDouble());
                return values == null ? found : found.withPaths(values.get().doubles());
            };
        }

        @Override
        public void close() {
            try (proposals;
                    moves) {
                estimator.close();
            }
        }

        private void move(ParticleHistory.StoredRow row, RowTime following) {
            int steps = schedule.steps();
            Integers accepted = workspace.longs(1, 1);
            for (int step = 0; step < steps; step++) {
                ParticleView proposed = proposals.drawShuffled(row);
                moves.fill("propose_parents", (_, i, into) -> {
                    into.columns().columns(0, states).copy(i, current, i);
                    into.columns().columns(states, states).copy(i, next, i);
                    proposed.copyTo(into.columns().columns(2 * states, states), i);
                });
                moves.advance(List.of(metropolis.pass(seed, step, following.time(), job.parameters())), false);
                Reals flags = moves.particles().columns();
                workspace.forEach("accept_parents", draws, (loop, i) -> {
                    IntValue accepts = flags.get(i).above(0);
                    loop.when(accepts, () -> take(proposed, i));
                    accepted.add(0, accepts);
                });
            }
            Supplier<HostArray> count = workspace.take(accepted);
            schedule.add(() -> (double) count.get().bits(0, 0) / steps / draws);
        }

        /** Moves a path to its particle of the latest draw. */
        private void take(ParticleView drawn, IntValue path) {
            drawn.copyTo(current, path);
            indices.set(path, proposals.indices.get(path));
        }
    }
}
