package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.weights.WeightedParticles;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stores every row's particles, and makes a backward pass over them after the last. */
abstract class HistorySmoother extends ParticleSmoother {
    /** The sample size of each row's estimate. */
    final int draws;

    private @Nullable ParticleHistory history;

    /** The work on the engine that goes from the last row to the first. */
    interface BackwardPass extends AutoCloseable {
        /** Queues a row's estimate. It keeps nothing of the stored row. */
        Supplier<SmoothedEstimate> stepBack(ParticleHistory.StoredRow row);

        /** Whether the next step needs the estimates so far to have been got. */
        default boolean needsResults() {
            return false;
        }

        @Override
        void close();
    }

    HistorySmoother(Context context, SmootherOptions options, MemoryBudget budget, int draws) {
        super(context, options, budget);
        this.draws = draws;
    }

    @Override
    final Runnable add(Particles particles, RowTime at) {
        WeightedParticles resident = particles.resident();
        history = history == null ? new ParticleHistory(context, resident.workspace(), budget.historyRoom()) : history;
        Runnable whenFinished = history.isEmpty() ? () -> {} : link(resident.workspace(), history.last(), at);
        history.add(at, resident, needsParents() && latest != null ? parentsOf(particles) : null);
        return whenFinished;
    }

    @Override
    final void forget() {
        history = null;
    }

    @Override
    public final void finish(Particles particles) {
        if (history == null || latest == null) {
            return;
        }
        List<SmoothedEstimate> rows;
        try {
            rows = backwardPass(particles, history);
        } catch (OutOfMemoryError e) {
            forget();
            throw budget.outgrown(latest, e);
        }
        rows.reversed().forEach(row -> emit(row, Math.min(draws, particles.count())));
        degeneracy.warn(context, "more particles");
    }

    /** Queues any work on a stored row that needs the time of the next. It returns what follows if that one succeeds. */
    Runnable link(Workspace workspace, ParticleHistory.StoredRow row, RowTime next) {
        return () -> {};
    }

    abstract BackwardPass openBackwardPass(Workspace workspace);

    private List<SmoothedEstimate> backwardPass(Particles particles, ParticleHistory stored) {
        QueuedEstimates rows = new QueuedEstimates(particles);
        try (BackwardPass pass = openBackwardPass(particles.resident().workspace())) {
            for (; !stored.isEmpty(); stored.removeLast()) {
                if (pass.needsResults()) {
                    rows.all();
                }
                rows.add(pass.stepBack(stored.last()));
            }
            return rows.all();
        }
    }
}
