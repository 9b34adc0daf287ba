package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.compile.Moment;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Particles;
import dev.mote.filter.Reading;
import dev.mote.filter.Sharing;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Estimates each row from the ancestors of the particles a fixed number of rows later (Kitagawa 1996).
 *
 * <p>The waiting rows form a queue of two stacks, which meet at a pivot row. Each older row has its link from the pivot,
 * and one running link leads from the latest row to the pivot. When the older rows run out, the latest row becomes the
 * pivot. So a row costs four joins of links on average, whatever the lag.
 */
final class FixedLagSmoother implements Collector {
    private static final double[][] NO_PATHS = {};

    private final Scene scene;
    private final Wish wish;
    private final Hindsight hindsight;
    private final MergeWatch merges = new MergeWatch();

    /** The rows before the pivot, each with its link from there. */
    private final Deque<Waiting> older = new ArrayDeque<>();

    /** The rows from the pivot on, save the latest, each with its link from the next row. */
    private final Deque<Waiting> newer = new ArrayDeque<>();

    private Link toPivot = Link.NONE;
    private @Nullable Generation latest;

    private record Waiting(Generation generation, Link link) {}

    FixedLagSmoother(Scene scene, Wish wish) {
        this.scene = scene;
        this.wish = wish;
        hindsight = new Hindsight(scene);
    }

    /** The host memory that it expects to need for so many rows, or for a stream if that is −1. */
    static long bytes(Job job, Wish wish, long all) {
        double rows = Math.min(wish.lag() + 1L, all < 0 ? Long.MAX_VALUE : all);
        return (long) Generation.bytes(job, rows, (rows + Hindsight.COPIES) * Generation.mostParticles(job));
    }

    @Override
    public boolean needsParents() {
        return wish.lag() > 0;
    }

    @Override
    public Reading collect(Particles particles, Reading reading) {
        try {
            add(particles, reading);
        } catch (OutOfMemoryError e) {
            older.clear();
            newer.clear();
            throw new InputException(
                    "At " + scene.timeName() + " " + reading.row().label() + ", the rows that wait for --lag "
                            + wish.lag() + " outgrew Java's memory. Use a shorter lag or fewer particles."
                            + " MOTE_JAVA_OPTS=-Xmx... gives Java more.",
                    e);
        }
        if (wish.lag() == 0) {
            emitLatest(particles.weights(), particles.threads());
        } else if (older.size() + newer.size() == wish.lag()) {
            emitOldest(particles.weights(), particles.threads());
        }
        return reading;
    }

    @Override
    public void finish(Particles particles) {
        if (latest != null && wish.lag() > 0) {
            double[] weights = particles.weights();
            while (!older.isEmpty() || !newer.isEmpty()) {
                particles.stopIfCancelled();
                emitOldest(weights, particles.threads());
            }
            emitLatest(weights, particles.threads());
        }
        merges.warning(scene.timeName(), wish.lag() == 0 ? "more particles" : "a shorter --lag or more particles")
                .ifPresent(scene.notes());
    }

    @Override
    public String tag() {
        return Smoothing.FIXED_LAG.toString();
    }

    /** It opens with the lag, which {@link Smoothers#savedLag} reads. */
    @Override
    public void save(DataOutput out) throws IOException {
        out.writeInt(wish.lag());
        merges.save(out);
        out.writeBoolean(latest != null);
        if (latest != null) {
            latest.write(out);
        }
        toPivot.write(out);
        for (Deque<Waiting> stack : List.of(older, newer)) {
            out.writeInt(stack.size());
            for (Waiting row : stack) {
                row.generation.write(out);
                row.link.write(out);
            }
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        int lag = in.readInt();
        if (lag != wish.lag()) {
            throw new InputException("The checkpoint was saved with --lag " + lag + ", so it cannot go on with --lag "
                    + wish.lag() + ".");
        }
        merges.restore(in);
        latest = in.readBoolean() ? Generation.read(in) : null;
        toPivot = Link.read(in);
        for (Deque<Waiting> stack : List.of(older, newer)) {
            for (int left = in.readInt(); left > 0; left--) {
                stack.addLast(new Waiting(Generation.read(in), Link.read(in)));
            }
        }
    }

    @Override
    public void close() {
        hindsight.close();
    }

    private void add(Particles particles, Reading reading) {
        Moment before = latest == null ? null : latest.moment();
        if (latest != null && wish.lag() > 0) {
            Link step = Link.of(particles);
            newer.addLast(new Waiting(latest, step));
            // With no older row, nothing reads this link before the pivot moves.
            toPivot = older.isEmpty() ? Link.NONE : join(step, toPivot, particles.threads());
        }
        latest = Generation.of(particles, reading.row(), before);
    }

    private void emitOldest(double[] weights, Sharing threads) {
        if (older.isEmpty()) {
            toPivot = Link.NONE;
            Link link = Link.NONE;
            while (!newer.isEmpty()) {
                Waiting row = newer.removeLast();
                link = join(link, row.link, threads);
                older.addFirst(new Waiting(row.generation, link));
            }
        }
        Waiting oldest = older.removeFirst();
        Link link = join(hindsight.startAt(Objects.requireNonNull(latest)), toPivot, threads);
        emit(
                hindsight.ofEarlier(oldest.generation, join(link, oldest.link, threads), weights, NO_PATHS, threads),
                weights.length);
    }

    private void emitLatest(double[] weights, Sharing threads) {
        emit(hindsight.ofLatest(Objects.requireNonNull(latest), weights, NO_PATHS, threads), weights.length);
    }

    private void emit(Smoothed row, int particles) {
        merges.check(row, particles);
        wish.eachRow().accept(row);
    }

    private Link join(Link later, Link earlier, Sharing threads) {
        return later.then(earlier, hindsight.linearStates(), threads);
    }
}
