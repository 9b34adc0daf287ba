package dev.mote.smooth;

import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a row from the ancestors of later particles, under those particles' weights. Marginalised states get the
 * Rauch-Tung-Striebel (RTS) smoother along each ancestral path.
 */
final class AncestorEstimator implements AutoCloseable {
    final ArrayPool pool;
    /** How many states are marginalised. */
    final int linearStates;
    /** The filter's first columns, which an estimate needs of its own row. */
    final int width;
    /** The columns of the RTS step, which follow those. */
    final int rtsWidth;

    private final @Nullable KalmanColumns kalman;
    private final RowEstimator estimator;
    private final DistinctEss ess;

    AncestorEstimator(Collector.Context context, Workspace workspace) {
        FilterJob job = context.job();
        kalman = job.compiled().method().marginalize() ? KalmanColumns.of(job.model()) : null;
        if (kalman != null && !job.compiled().method().storesRtsStep()) {
            throw new IllegalArgumentException("A marginalised job must be prepared for smoothing.");
        }
        linearStates = kalman == null ? 0 : kalman.size();
        width = kalman == null ? job.compiled().columns().outputWidth() : kalman.rtsShift();
        rtsWidth = kalman == null ? 0 : kalman.end() - width;
        estimator = kalman == null ? RowEstimator.ofPoints(context) : RowEstimator.ofNormals(context, kalman);
        pool = new ArrayPool(workspace);
        ess = new DistinctEss(workspace);
    }

    /** The step that starts the RTS recursion, with shift 0 and the filtering covariance; or null if there is none. */
    @Nullable
    Reals startAt(WeightedParticles last) {
        if (kalman == null) {
            return null;
        }
        Reals covariance = last.columns().columns(kalman.covariance(), kalman.packedSize());
        Reals normals = pool.reals(linearStates + covariance.columns(), last.count());
        pool.workspace.forEach("start_rts", last.count(), (loop, i) -> {
            loop.forRange(linearStates, state -> normals.set(state, i, loop.realConstant(0)));
            normals.columns(linearStates, covariance.columns()).copy(i, covariance, i);
        });
        return normals;
    }

    /**
     * Queues a row's estimate, but for its {@link #ess}.
     *
     * @param columns hold that row's particles
     * @param map from the last particles to those, having begun with {@link #startAt} unless they are the same
     */
    Supplier<SmoothedEstimate> estimate(RowTime at, Reals columns, AncestorMap map, WeightedParticles last) {
        Reals normals = map.rts();
        Integers cumulative = last.cumulativeWeights();
        estimator.cloud(pool.workspace, last.count()).fill("gather_ancestors", (_, i, into) -> {
            into.logWeights().set(i, last.logWeight(i));
            if (kalman == null || normals == null) {
                into.columns().copy(i, columns, map.of(i));
            } else {
                IntValue source = withWeight(i, last, cumulative);
                into.columns().copy(i, columns, map.of(source));
                // Descendants of one ancestor have different paths since, so each gives its own normal.
                KalmanSampler.addStep(kalman, into.columns(), i, normals, source);
            }
        });
        return normals == null ? estimator.estimate(at, RowEstimator.NO_WEIGHT) : estimator.estimateWithNewReports(at);
    }

    /** Queues the ESS of the ancestors, in a row of so many particles. */
    DoubleSupplier ess(AncestorMap map, int count, WeightedParticles last) {
        Integers ancestors = map.ancestors();
        return ancestors == null ? ess.ofDistinct(last) : ess.ofSorted(ancestors, count, last);
    }

    @Override
    public void close() {
        estimator.close();
    }

    /** A particle of no weight may hold anything, so the first that has some stands in for it in the reports. */
    private static IntValue withWeight(IntValue i, WeightedParticles last, Integers cumulative) {
        ArrayLoop loop = i.loop();
        IntValue source = i.variable();
        loop.when(
                last.weight(i).above(0).not(),
                () -> source.set(cumulative
                        .firstAbove(loop.constant(0), loop.constant(1), loop.integer(last.count()))
                        .minus(1)));
        return source;
    }
}
