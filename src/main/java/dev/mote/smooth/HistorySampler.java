package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.program.array.Integers;
import org.jspecify.annotations.Nullable;

/** Queues draws of a fixed number of particles from the filtering distributions of stored rows. */
final class HistorySampler implements AutoCloseable {
    /** The particles of the latest draw. */
    final Integers indices;

    final @Nullable KalmanSampler linear;
    private final SystematicSampler sampler;

    /** The purpose sets its random numbers apart. */
    HistorySampler(Collector.Context context, Workspace workspace, int count, String purpose) {
        indices = workspace.ints(1, count);
        sampler = new SystematicSampler(workspace, count, context.job().seedFor("indices of " + purpose));
        linear = KalmanSampler.ifMarginalised(context, workspace, count, purpose);
    }

    /** The states and reports of a sample, until the next draw. Any marginalised states are drawn too. */
    ParticleView drawSorted(ParticleHistory.StoredRow row) {
        sampler.drawSorted(row.cdf(), indices);
        return values(row);
    }

    ParticleView drawShuffled(ParticleHistory.StoredRow row) {
        sampler.drawShuffled(row.cdf(), indices);
        return values(row);
    }

    /** As {@link KalmanSampler#takeCheck}. */
    Runnable takeCheck() {
        return linear == null ? () -> {} : linear.takeCheck();
    }

    @Override
    public void close() {
        if (linear != null) {
            linear.close();
        }
    }

    private ParticleView values(ParticleHistory.StoredRow row) {
        return linear == null ? row.gather(indices) : linear.draw(row.at(), row.gather(indices));
    }
}
