package dev.mote.filter.weights;

import dev.mote.Precision;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cloud of one filter beside another cloud, in the same queue. A model's kernels run there on particles that come from the
 * workspace's arrays, so the host need not wait. Once it has failed it stays as it is, for {@code FailureCheck} to examine.
 */
public final class CompanionCloud implements AutoCloseable {
    private final Cloud cloud;
    private final WeightedParticles particles;
    private final Deque<PendingSummary> pending = new ArrayDeque<>();
    private boolean hasAdvanced;

    /** Stores one particle's columns, and its log-weight if that is to change. */
    public interface Filler {
        void fill(ArrayLoop loop, IntValue particle, ParticleArrays into);
    }

    private final class PendingSummary implements Supplier<WeightSummary> {
        private @Nullable WeightSummary summary;

        @Override
        public WeightSummary get() {
            if (summary == null) {
                deliver(cloud.finished());
            }
            if (summary == null) {
                deliver(cloud.drain());
            }
            return Objects.requireNonNull(summary);
        }
    }

    /** It starts with equal weights. */
    public CompanionCloud(Workspace workspace, Precision precision, int count, int columns, List<Kernel> kernels) {
        cloud = workspace.open(new BatchShape(precision, new TileLayout(count), 1, columns), kernels);
        particles = new WeightedParticles(cloud, count);
    }

    /**
     * Sets the particles that the next advance reads. That takes the last one's largest log-weight off theirs, so each filling's
     * largest should be 0.
     */
    public void fill(String name, Filler filler) {
        ParticleArrays into = cloud.edit();
        cloud.workspace()
                .forEach(
                        name,
                        particles.count(),
                        (loop, i) -> loop.when(
                                loop.integer(hasAdvanced ? 0 : 1).or(into.isAlive(loop.constant(0))),
                                () -> filler.fill(loop, i, into)));
    }

    /** Queues an advance. Getting its summary waits, unless the other cloud has returned that of the same row. */
    public Supplier<WeightSummary> advance(List<Pass> passes, boolean moments) {
        deliver(cloud.finished());
        cloud.advance(passes, moments);
        particles.advanced();
        hasAdvanced = true;
        PendingSummary summary = new PendingSummary();
        pending.add(summary);
        return summary;
    }

    /** As the latest advance leaves them. */
    public WeightedParticles particles() {
        return particles;
    }

    /** The cloud, with nothing queued. */
    public Cloud drained() {
        deliver(cloud.drain());
        return cloud;
    }

    @Override
    public void close() {
        try (cloud) {
            particles.close();
        }
    }

    private void deliver(List<List<WeightSummary>> rows) {
        rows.forEach(row -> pending.remove().summary = row.getFirst());
    }
}
