package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows that wait for a fixed lag, on the engine. They form a queue of two stacks, which meet at a pivot row. When the older
 * stack runs out, the latest row becomes the pivot. So a row costs four compositions of ancestor maps on average, whatever the lag.
 */
final class LagWindow implements AutoCloseable {
    private final AncestorEstimator estimator;
    private final ArrayPool pool;
    /** The rows before the pivot, each with its map from there. */
    private final Deque<Pending> older = new ArrayDeque<>();
    /** The rows from the pivot on, except the latest, each with its map from the next row. */
    private final Deque<Pending> newer = new ArrayDeque<>();

    private AncestorMap toPivot = AncestorMap.IDENTITY;
    private @Nullable Generation latest;

    private record Generation(RowTime at, Reals columns) {}

    private record Pending(Generation generation, AncestorMap map) {}

    LagWindow(Collector.Context context, Workspace workspace) {
        estimator = new AncestorEstimator(context, workspace);
        pool = estimator.pool;
    }

    /** The rows before the latest. */
    int size() {
        return older.size() + newer.size();
    }

    /** Has the latest row wait, as the parents of the next. */
    void link(WeightedParticles next, @Nullable Parents parents) {
        Integers ancestors = parents == null ? null : pool.ints(next.count());
        if (parents != null && ancestors != null) {
            pool.workspace.forEach("store_parents", next.count(), (_, i) -> ancestors.set(i, parents.of(i)));
        }
        AncestorMap step = new AncestorMap(
                ancestors, estimator.rtsWidth == 0 ? null : copy(next, estimator.width, estimator.rtsWidth));
        newer.addLast(new Pending(Objects.requireNonNull(latest), step));
        latest = null;
        // With no older row, nothing reads this map before the pivot moves.
        setToPivot(older.isEmpty() ? AncestorMap.IDENTITY : compose(step, toPivot));
    }

    void setLatest(WeightedParticles particles, RowTime at) {
        if (latest != null) {
            pool.release(latest.columns);
        }
        latest = new Generation(at, copy(particles, 0, estimator.width));
    }

    /** Queues the estimate of the oldest row and removes it, or that of the latest if there is no other. */
    Supplier<SmoothedEstimate> estimateOldest(WeightedParticles last) {
        if (older.isEmpty()) {
            movePivot();
        }
        Pending oldest = older.pollFirst();
        Generation generation = oldest == null ? Objects.requireNonNull(latest) : oldest.generation;
        AncestorMap map = oldest == null ? AncestorMap.IDENTITY : new AncestorMap(null, estimator.startAt(last));
        for (AncestorMap earlier : oldest == null ? List.<AncestorMap>of() : List.of(toPivot, oldest.map)) {
            AncestorMap longer = compose(map, earlier);
            map.release(pool);
            map = longer;
        }
        Supplier<SmoothedEstimate> estimate = estimator.estimate(generation.at, generation.columns, map, last);
        DoubleSupplier ess = estimator.ess(map, generation.columns.length(), last);
        map.release(pool);
        if (oldest != null) {
            oldest.map.release(pool);
            pool.release(generation.columns);
        }
        return () -> estimate.get().withEss(ess.getAsDouble());
    }

    /** Writes what {@link SavedWindow#read} reads. It takes one row at a time to the host. */
    void save(DataOutput out) throws IOException {
        out.writeBoolean(latest != null);
        if (latest != null) {
            download(latest).write(out);
        }
        download(toPivot).write(out);
        for (Deque<Pending> stack : List.of(older, newer)) {
            out.writeInt(stack.size());
            for (Pending row : stack) {
                download(row.generation).write(out);
                download(row.map).write(out);
            }
        }
    }

    void restore(SavedWindow saved) {
        SavedWindow.Generation last = saved.latest();
        latest = last == null ? null : restore(last);
        toPivot = restore(saved.toPivot());
        saved.older().forEach(row -> older.addLast(new Pending(restore(row.generation()), restore(row.map()))));
        saved.newer().forEach(row -> newer.addLast(new Pending(restore(row.generation()), restore(row.map()))));
    }

    @Override
    public void close() {
        estimator.close();
    }

    private void movePivot() {
        setToPivot(AncestorMap.IDENTITY);
        AncestorMap map = AncestorMap.IDENTITY;
        while (!newer.isEmpty()) {
            Pending row = newer.removeLast();
            map = compose(map, row.map);
            row.map.release(pool);
            older.addFirst(new Pending(row.generation, map));
        }
    }

    private void setToPivot(AncestorMap map) {
        toPivot.release(pool);
        toPivot = map;
    }

    private AncestorMap compose(AncestorMap later, AncestorMap earlier) {
        return later.then(earlier, estimator.linearStates, pool);
    }

    private Reals copy(WeightedParticles particles, int first, int width) {
        Reals copy = pool.reals(width, particles.count());
        Reals source = particles.columns().columns(first, width);
        pool.workspace.forEach("store_columns", particles.count(), (_, i) -> copy.copy(i, source, i));
        return copy;
    }

    private SavedWindow.Generation download(Generation generation) {
        return new SavedWindow.Generation(
                generation.at, pool.workspace.read(generation.columns).get().doubles());
    }

    private SavedWindow.Ancestors download(AncestorMap map) {
        Integers ancestors = map.ancestors();
        Reals rts = map.rts();
        return new SavedWindow.Ancestors(
                ancestors == null
                        ? new int[0]
                        : pool.workspace.read(ancestors).get().ints(0),
                rts == null ? new double[0][] : pool.workspace.read(rts).get().doubles());
    }

    private Generation restore(SavedWindow.Generation saved) {
        return new Generation(saved.at(), upload(saved.columns()));
    }

    private AncestorMap restore(SavedWindow.Ancestors saved) {
        Integers ancestors = saved.indices().length == 0 ? null : pool.ints(saved.indices().length);
        if (ancestors != null) {
            pool.workspace.write(ancestors, HostArray.of(saved.indices()));
        }
        return new AncestorMap(ancestors, saved.rts().length == 0 ? null : upload(saved.rts()));
    }

    private Reals upload(double[][] columns) {
        Reals array = pool.reals(columns.length, columns[0].length);
        pool.workspace.write(array, HostArray.of(pool.workspace.real(), columns));
        return array;
    }
}
