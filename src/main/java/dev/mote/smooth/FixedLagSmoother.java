package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.engine.ParallelLoop;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.option.Options;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates p(x_t | y_1:t+L) from the ancestors of the particles at row t + L (Kitagawa 1996).
 *
 * <p>The pending rows form a queue of two stacks, which meet at a pivot row. When the older stack runs out, the latest row
 * becomes the pivot. So a row costs four compositions of ancestor maps on average, whatever the lag.
 */
final class FixedLagSmoother extends AncestorSmoother implements Collector.Stateful {
    private final int lag;
    /** The rows before the pivot, each with its map from there. */
    private final Deque<Pending> older = new ArrayDeque<>();
    /** The rows from the pivot on, except the latest, each with its map from the next row. */
    private final Deque<Pending> newer = new ArrayDeque<>();

    private AncestorMap toPivot = AncestorMap.IDENTITY;
    private @Nullable ParticleGeneration latest;

    private record Pending(ParticleGeneration generation, AncestorMap map) {}

    FixedLagSmoother(Context context, SmootherOptions options) {
        super(context, options);
        lag = options.lag();
    }

    @Override
    public boolean needsParents() {
        return lag > 0;
    }

    @Override
    void add(Particles particles, RowEstimate estimate) {
        ParallelLoop threads = particles.threads();
        try {
            if (latest != null && lag > 0) {
                AncestorMap step = parents(particles);
                newer.addLast(new Pending(latest, step));
                // With no older row, nothing reads this map before the pivot moves.
                toPivot = older.isEmpty() ? AncestorMap.IDENTITY : step.then(toPivot, linearStates, threads);
            }
            latest = generation(particles, estimate.row(), latest == null ? null : latest.time());
        } catch (OutOfMemoryError e) {
            older.clear();
            newer.clear();
            throw outOfMemory(
                    estimate.row().label(),
                    "rows that wait for " + Options.LAG.with(lag),
                    "a shorter lag or fewer particles",
                    e);
        }
        if (older.size() + newer.size() == lag) {
            emitOldest(latest, particles.weights(), threads);
        }
    }

    @Override
    public void finish(Particles particles) {
        if (latest != null && lag > 0) {
            double[] weights = particles.weights();
            for (int pending = older.size() + newer.size(); pending >= 0; pending--) {
                particles.stopIfCancelled();
                emitOldest(latest, weights, particles.threads());
            }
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
        out.writeBoolean(latest != null);
        if (latest != null) {
            latest.write(out);
        }
        toPivot.write(out);
        for (Deque<Pending> stack : List.of(older, newer)) {
            out.writeInt(stack.size());
            for (Pending row : stack) {
                row.generation.write(out);
                row.map.write(out);
            }
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        int saved = in.readInt();
        if (saved != lag) {
            throw new InputException("The checkpoint was saved with " + Options.LAG.with(saved)
                    + ", so it cannot go on with " + Options.LAG.with(lag) + ".");
        }
        degeneracy.restore(in);
        latest = in.readBoolean() ? ParticleGeneration.read(in) : null;
        toPivot = AncestorMap.read(in);
        for (Deque<Pending> stack : List.of(older, newer)) {
            for (int left = in.readInt(); left > 0; left--) {
                stack.addLast(new Pending(ParticleGeneration.read(in), AncestorMap.read(in)));
            }
        }
    }

    /** Emits the oldest pending row, or the last row itself if there is none. */
    private void emitOldest(ParticleGeneration last, double[] weights, ParallelLoop threads) {
        if (older.isEmpty()) {
            toPivot = AncestorMap.IDENTITY;
            AncestorMap map = AncestorMap.IDENTITY;
            while (!newer.isEmpty()) {
                Pending row = newer.removeLast();
                map = map.then(row.map, linearStates, threads);
                older.addFirst(new Pending(row.generation, map));
            }
        }
        Pending oldest = older.pollFirst();
        if (oldest == null) {
            emit(filtered(last, weights, threads), weights.length);
        } else {
            AncestorMap map =
                    startAt(last).then(toPivot, linearStates, threads).then(oldest.map, linearStates, threads);
            emit(smoothed(oldest.generation, map, weights, threads), weights.length);
        }
    }
}
