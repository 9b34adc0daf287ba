package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.data.Row;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.Parents;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A collector that emits each row's smoothed estimate in order, and watches for path degeneracy. */
abstract class ParticleSmoother implements Collector {
    final Context context;
    final FilterJob job;
    final SmootherOptions options;
    final MemoryBudget budget;
    final PathDegeneracyCheck degeneracy = new PathDegeneracyCheck();

    /** The last row that has been queued. */
    @Nullable
    RowTime latest;

    private @Nullable InputException refusal;

    ParticleSmoother(Context context, SmootherOptions options, MemoryBudget budget) {
        this.context = context;
        this.options = options;
        this.budget = budget;
        job = context.job();
    }

    /** A refusal waits for its row's turn, so the earlier rows are handed on first. */
    @Override
    public final Consumer<RowEstimate> collect(Particles particles, Row row) {
        if (refusal == null) {
            RowTime at = RowTime.after(latest, row, job);
            try {
                budget.require(particles.resident().workspace(), at.time().row() + 1);
                Runnable whenFinished = add(particles, at);
                latest = at;
                return _ -> whenFinished.run();
            } catch (InputException e) {
                refusal = e;
            } catch (OutOfMemoryError e) {
                forget();
                refusal = budget.outgrown(at, e);
            }
        }
        InputException thrown = refusal;
        return _ -> {
            throw thrown;
        };
    }

    /** Queues the work on a row, while {@link #latest} is still the one before. It returns what follows if the row succeeds. */
    abstract Runnable add(Particles particles, RowTime at);

    /** Lets go of the stored particles. */
    abstract void forget();

    final void emit(SmoothedEstimate row, int sampleSize) {
        degeneracy.check(row, sampleSize);
        options.eachRow().accept(row);
    }

    /** The row's parents, or null if each particle is known to be its own. On a device, to find that out would take a wait. */
    static @Nullable Parents parentsOf(Particles particles) {
        Parents parents = particles.residentParents();
        Workspace workspace = particles.resident().workspace();
        boolean isIdentity = workspace.deviceBytesFree().isEmpty()
                && workspace.read(parents.resampled()).get().bits(0, 0) == 0;
        return isIdentity ? null : parents;
    }
}
