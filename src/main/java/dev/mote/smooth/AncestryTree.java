package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest particles and their ancestors (Jacob, Murray and Rubenthaler 2015), on the engine. Particles without descendants are
 * pruned each time that the tree has grown by half, so the amortised cost is constant for each particle.
 */
final class AncestryTree {
    /** The fewest rows between prunings on a device, memory allowing, since each takes two waits. */
    private static final int DEVICE_ROWS = 64;

    private final Workspace workspace;
    private final int width;
    private final List<Level> levels = new ArrayList<>();
    /** For some of the latest levels, whether their parents are any but themselves. */
    private final Map<Integer, Supplier<HostArray>> resampled = new TreeMap<>();

    private long nodes;
    private long nodesAfterPruning;

    /** One row's particles, or those that still have descendants. The parents are null if each has the same index as its child. */
    record Level(RowTime at, Reals columns, @Nullable Integers parents) {
        int count() {
            return columns.length();
        }
    }

    /**
     * The particles that have descendants, in the levels from one resampling to the next.
     *
     * @param ranks element i is the number of them before particle i. It is null for the latest levels, where all do.
     */
    private record Survivors(
            int firstLevel, int lastLevel, @Nullable Integers ranks) {}

    AncestryTree(Workspace workspace, int width) {
        this.workspace = workspace;
        this.width = width;
    }

    /** The most that a node takes, with its parent and its rank in pruning. */
    static long bytesPerNode(long columnBytes) {
        return columnBytes + Integer.BYTES + Long.BYTES;
    }

    /** From the first row to the latest. It waits. */
    List<Level> levels() {
        resampled.forEach((number, flag) -> {
            Level level = levels.get(number);
            if (flag.get().bits(0, 0) == 0) {
                workspace.free(Objects.requireNonNull(level.parents));
                levels.set(number, new Level(level.at, level.columns, null));
            }
        });
        resampled.clear();
        return levels;
    }

    /** Adds a row, and returns false if that would take more than so many nodes. */
    boolean add(RowTime at, WeightedParticles particles, @Nullable Parents parents, long maxNodes) {
        int count = particles.count();
        long spare = Math.max(
                nodesAfterPruning / 2, workspace.deviceBytesFree().isPresent() ? (long) DEVICE_ROWS * count : 0);
        if (nodes > nodesAfterPruning + spare || nodes + count > maxNodes) {
            prune();
        }
        if (nodes + count > maxNodes) {
            return false;
        }
        Reals columns = workspace.reals(width, count);
        Integers indices = parents == null ? null : workspace.ints(1, count);
        workspace.forEach("store_level", count, (_, i) -> {
            columns.copy(i, particles.columns(), i);
            if (parents != null && indices != null) {
                indices.set(i, parents.of(i));
            }
        });
        if (parents != null) {
            resampled.put(levels.size(), workspace.read(parents.resampled()));
        }
        levels.add(new Level(at, columns, indices));
        nodes += count;
        return true;
    }

    /** It first ranks all the survivors, so that one wait gives the sizes of all the new arrays. */
    private void prune() {
        List<Survivors> runs = rankSurvivors();
        Integers totals = workspace.longs(1, Math.max(1, runs.size()));
        for (int run = 0; run < runs.size(); run++) {
            int place = run;
            Integers ranks = runs.get(run).ranks;
            if (ranks != null) {
                workspace.forEach(
                        "count_survivors",
                        1,
                        (loop, _) -> totals.set(loop.integer(place), ranks.get(loop.integer(ranks.length() - 1L))));
            }
        }
        long[] counts = workspace.take(totals).get().longs(0);
        for (int run = 0; run < runs.size(); run++) {
            Survivors own = runs.get(run);
            int count = own.ranks == null ? levels.getLast().count() : (int) counts[run];
            boolean hasParents = run + 1 < runs.size();
            compact(own, count, hasParents ? runs.get(run + 1).ranks : null, hasParents ? (int) counts[run + 1] : 0);
            if (own.ranks != null) {
                workspace.free(own.ranks);
            }
        }
        nodesAfterPruning = nodes;
    }

    /** From the latest levels to the first. */
    private List<Survivors> rankSurvivors() {
        List<Survivors> runs = new ArrayList<>();
        Integers ranks = null;
        int last = levels().size() - 1;
        for (int number = last; number >= 0; number--) {
            Integers parents = levels.get(number).parents;
            if (parents != null || number == 0) {
                runs.add(new Survivors(number, last, ranks));
                last = number - 1;
                ranks = parents == null
                        ? null
                        : rankParents(parents, ranks, levels.get(last).count());
            }
        }
        return runs;
    }

    private Integers rankParents(Integers parents, @Nullable Integers children, int count) {
        Integers ranks = workspace.longs(1, count + 1);
        workspace.forEach(
                "mark_parents",
                parents.length(),
                (loop, i) -> loop.when(
                        children == null ? loop.constant(1) : survives(children, i),
                        () -> ranks.set(parents.get(i).plus(1), loop.constant(1))));
        workspace.prefixSums(ranks);
        return ranks;
    }

    private void compact(Survivors run, int count, @Nullable Integers parentRanks, int parentCount) {
        Level first = levels.get(run.firstLevel);
        Integers ranks = run.ranks;
        Integers kept = ranks == null || count == first.count() ? null : workspace.ints(1, count);
        if (ranks != null && kept != null) {
            workspace.forEach(
                    "list_survivors",
                    first.count(),
                    (loop, i) -> loop.when(survives(ranks, i), () -> kept.set(ranks.get(i), i)));
        }
        Integers old = first.parents;
        if (old != null
                && parentRanks != null
                && (kept != null || parentCount == count || parentCount < parentRanks.length() - 1)) {
            // As many parents as children have one each, in order.
            Integers parents = parentCount == count ? null : workspace.ints(1, count);
            if (parents != null) {
                workspace.forEach(
                        "renumber_parents",
                        count,
                        (_, i) -> parents.set(i, parentRanks.get(old.get(kept == null ? i : kept.get(i)))));
            }
            workspace.free(old);
            levels.set(run.firstLevel, new Level(first.at, first.columns, parents));
        }
        if (kept != null) {
            for (int number = run.firstLevel; number <= run.lastLevel; number++) {
                levels.set(number, select(levels.get(number), kept));
            }
            workspace.free(kept);
        }
    }

    private Level select(Level level, Integers kept) {
        Reals columns = workspace.reals(width, kept.length());
        workspace.forEach("select_survivors", kept.length(), (_, i) -> columns.copy(i, level.columns, kept.get(i)));
        workspace.free(level.columns);
        nodes -= level.count() - kept.length();
        return new Level(level.at, columns, level.parents);
    }

    private static IntValue survives(Integers ranks, IntValue particle) {
        return ranks.get(particle.plus(1)).minus(ranks.get(particle));
    }
}
