package dev.mote.smooth;

import dev.mote.compile.BackwardKernels;
import dev.mote.engine.Workspace;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The generalised two-filter smoother (Briers, Doucet and Maskell 2010), at O(N) for each row.
 *
 * <p>The backward information filter targets γ_t(x)·p(y_t:T | x). Regressions on pairs of a forward particle and its
 * successor give the artificial prior γ, which approximates the predictive density, and the backward proposal. A forward
 * particle x has the smoothing weight E[f(x′ | x) / γ(x′)], estimated without bias from a few backward particles x′.
 */
final class TwoFilterSmoother extends HistorySmoother {
    /** A marginalised filter may have a single particle. */
    private static final int MIN_KALMAN_DRAWS = 10_000;

    private final BackwardKernels kernels;
    /** One for each row but the last. They are fitted in the forward pass, so the backward one need not wait for them. */
    private final List<RegressionFit> fits = new ArrayList<>();

    private @Nullable RegressionSampler regressions;

    TwoFilterSmoother(Context context, SmootherOptions options, MemoryBudget budget, BackwardKernels kernels) {
        super(context, options, budget, sampleSize(context.job()));
        this.kernels = kernels;
    }

    static int sampleSize(FilterJob job) {
        return Math.max(
                job.particles() * job.replicates(), job.compiled().method().marginalize() ? MIN_KALMAN_DRAWS : 1);
    }

    @Override
    Runnable link(Workspace workspace, ParticleHistory.StoredRow row, RowTime next) {
        Supplier<RegressionFit> fit = regressions(workspace).fit(row, next);
        return () -> fits.add(fit.get());
    }

    @Override
    BackwardPass openBackwardPass(Workspace workspace) {
        return new Reweighting(workspace);
    }

    @Override
    public void close() {
        if (regressions != null) {
            regressions.close();
        }
    }

    private RegressionSampler regressions(Workspace workspace) {
        regressions = regressions == null ? new RegressionSampler(context, workspace, draws, kernels) : regressions;
        return regressions;
    }

    /** The row that the pass has left, which the backward filter steps to next. */
    private record Later(RowTime at, RegressionFit fit) {}

    /** Weighs each row's resampled forward particles by the backward filter's at the next row. */
    private final class Reweighting implements BackwardPass {
        private final RowEstimator estimator = RowEstimator.ofPoints(context);
        private final Workspace workspace;
        private final HistorySampler sampler;
        private final BackwardFilter backward;
        private final DistinctEss ess;
        private final Reals forward;
        private @Nullable Later later;

        Reweighting(Workspace workspace) {
            this.workspace = workspace;
            sampler = new HistorySampler(context, workspace, draws, "forward particles");
            backward = new BackwardFilter(context, workspace, draws, kernels);
            ess = new DistinctEss(workspace);
            forward = workspace.reals(job.compiled().columns().outputWidth(), draws);
        }

        @Override
        public Supplier<SmoothedEstimate> stepBack(ParticleHistory.StoredRow row) {
            RegressionFit fit =
                    later == null ? regressions(workspace).fit(row, null).get() : fits.removeLast();
            ParticleView sample = sampler.drawSorted(row);
            workspace.forEach("gather_forward", draws, (_, i) -> sample.copyTo(forward, i));
            Runnable drawCheck = sampler.takeCheck();
            Runnable stepCheck = later == null ? () -> {} : backward.stepBack(later.at, later.fit, fit);
            Reals logWeights = later == null ? null : backward.logWeights(forward);
            later = new Later(row.at(), fit);
            CompanionCloud weighted = estimator.cloud(workspace, draws);
            weighted.fill("weigh_forward", (_, i, into) -> {
                into.columns().copy(i, forward, i);
                if (logWeights != null) {
                    BackwardFilter.setLogWeight(into, i, logWeights.get(i));
                }
            });
            Supplier<SmoothedEstimate> estimate = estimator.estimate(row.at(), BackwardFilter.noStateFound());
            // Draws of one particle count once in the ESS, unless each has its own linear states.
            DoubleSupplier distinct = sampler.linear == null
                    ? ess.ofSorted(sampler.indices, row.count(), weighted.particles())
                    : ess.ofDistinct(weighted.particles());
            return () -> {
                drawCheck.run();
                stepCheck.run();
                return estimate.get().withEss(distinct.getAsDouble());
            };
        }

        @Override
        public void close() {
            try (sampler;
                    backward) {
                estimator.close();
            }
        }
    }
}
