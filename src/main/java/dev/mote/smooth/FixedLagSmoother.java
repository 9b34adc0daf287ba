package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.Options;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Estimates p(x_t | y_1:t+L) from the ancestors of the particles at row t + L (Kitagawa 1996). */
final class FixedLagSmoother extends ParticleSmoother implements Collector.Stateful {
    private final int lag;
    private @Nullable LagWindow window;
    /** From {@link #restore} until {@link #resume}, which has the engine. */
    private @Nullable SavedWindow saved;

    FixedLagSmoother(Context context, SmootherOptions options, MemoryBudget budget) {
        super(context, options, budget);
        lag = options.lag();
    }

    @Override
    public boolean needsParents() {
        return lag > 0;
    }

    @Override
    Runnable add(Particles particles, RowTime at) {
        WeightedParticles resident = particles.resident();
        window = window == null ? new LagWindow(context, resident.workspace()) : window;
        if (latest != null && lag > 0) {
            window.link(resident, parentsOf(particles));
        }
        window.setLatest(resident, at);
        if (window.size() < lag) {
            return () -> {};
        }
        Supplier<SmoothedEstimate> estimate = window.estimateOldest(resident);
        int count = resident.count();
        return () -> emit(estimate.get(), count);
    }

    @Override
    void forget() {
        close();
    }

    @Override
    public void finish(Particles particles) {
        if (window != null && latest != null && lag > 0) {
            QueuedEstimates rows = new QueuedEstimates(particles);
            for (int pending = window.size(); pending >= 0; pending--) {
                rows.add(window.estimateOldest(particles.resident()));
            }
            rows.all().forEach(row -> emit(row, particles.count()));
        }
        degeneracy.warn(context, (lag == 0 ? "" : "a shorter " + Options.LAG + " or ") + "more particles");
    }

    @Override
    public String tag() {
        return Smoothing.FIXED_LAG.toString();
    }

    /** It opens with the lag, which {@link SmootherFactory#savedLag} reads. */
    @Override
    public void save(DataOutput out) throws IOException {
        out.writeInt(lag);
        degeneracy.save(out);
        Objects.requireNonNull(window, "A checkpoint follows a row").save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        int savedLag = in.readInt();
        if (savedLag != lag) {
            throw new InputException("The checkpoint was saved with " + Options.LAG.with(savedLag)
                    + ", so it cannot go on with " + Options.LAG.with(lag) + ".");
        }
        degeneracy.restore(in);
        saved = SavedWindow.read(in);
    }

    @Override
    public void resume(Particles particles, RowEstimate last) {
        SavedWindow rows = Objects.requireNonNull(saved);
        saved = null;
        Workspace workspace = particles.resident().workspace();
        budget.require(workspace, 1);
        SavedWindow.Generation newest = rows.latest();
        latest = newest == null ? null : newest.at();
        window = new LagWindow(context, workspace);
        window.restore(rows);
    }

    @Override
    public void close() {
        if (window != null) {
            window.close();
            window = null;
        }
    }
}
