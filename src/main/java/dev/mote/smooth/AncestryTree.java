package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest particles and their ancestors (Jacob, Murray and Rubenthaler 2015), on the engine. The nodes stand in one array,
 * row after row. When that is full, those without descendants are pruned, and it grows to about twice the rest. So the amortised
 * cost is constant for each particle.
 */
final class AncestryTree {
    /** The rows that there is room for after pruning, memory allowing. On a device, each pruning takes a wait. */
    private static final int SPARE_ROWS = 8;

    private static final int DEVICE_SPARE_ROWS = 64;
    /** The survivors move in so many parts, through a buffer of one part's size. */
    private static final int PARTS = 8;
    /** With less than this part of it spare, it would spend nearly all its time on pruning. */
    private static final int MIN_SPARE_PART = 16;

    private final Workspace workspace;
    private final IntSupplier nodeLimit;
    private Nodes nodes;
    private @Nullable Pruning pruning;

    private int size;
    private int latestCount;

    /** A node of the first row has the parent −1. */
    private record Nodes(Reals columns, Integers parents) {
        Nodes(Workspace workspace, int width, int length) {
            this(workspace.reals(width, length), workspace.ints(1, length));
        }

        void set(IntValue node, Reals source, IntValue index, IntValue parent) {
            columns.copy(node, source, index);
            parents.set(node, parent);
        }

        void free(Workspace workspace) {
            workspace.free(columns);
            workspace.free(parents);
        }
    }

    /** Element i of the ranks becomes the number of survivors before node i. */
    private record Pruning(Integers ranks, Nodes buffer) {}

    AncestryTree(Workspace workspace, int width, IntSupplier nodeLimit) {
        this.workspace = workspace;
        this.nodeLimit = nodeLimit;
        nodes = new Nodes(workspace, width, 1);
    }

    /** The most that a node takes, with the arrays of pruning or a second copy while the tree grows. */
    static long bytesPerNode(long columnBytes) {
        long own = columnBytes + Integer.BYTES;
        return Math.max(2 * own, own + Math.ceilDiv(own, PARTS) + Long.BYTES);
    }

    Reals columns() {
        return nodes.columns;
    }

    Integers parents() {
        return nodes.parents;
    }

    /** The node of the latest row's first particle. */
    int firstLeaf() {
        return size - latestCount;
    }

    /**
     * Adds a row, and returns false if there is no room for it.
     *
     * @param rowsLeft those still to come with this one, if that is known
     */
    boolean add(WeightedParticles particles, Parents parents, long rowsLeft) {
        int count = particles.count();
        if ((long) size + count > nodes.parents.length() && !makeRoom(count, rowsLeft)) {
            return false;
        }
        workspace.forEach("add_nodes", count, (loop, i) -> {
            IntValue parent = loop.integer(size)
                    .is(0)
                    .select(loop.constant(-1), parents.of(i).plus(loop.integer(firstLeaf())));
            nodes.set(i.plus(loop.integer(size)), particles.columns(), i, parent);
        });
        size += count;
        latestCount = count;
        return true;
    }

    private boolean makeRoom(int count, long rowsLeft) {
        if (size > 0) {
            prune();
        }
        int maxNodes = nodeLimit.getAsInt();
        long spareRows = workspace.deviceBytesFree().isPresent() ? DEVICE_SPARE_ROWS : SPARE_ROWS;
        long spare = Math.min(Math.max(size, spareRows * count), Math.min(rowsLeft, maxNodes) * count);
        long least = size + Math.max(count, Math.min(spare, size / MIN_SPARE_PART));
        if (least > maxNodes) {
            return false;
        }
        int length = (int) Math.min(size + spare, maxNodes);
        if (nodes.parents.length() < Math.max(least, Math.min(size + spare / 2, length))) {
            grow(length);
        }
        return true;
    }

    private void grow(int length) {
        if (pruning != null) {
            pruning.buffer.free(workspace);
            workspace.free(pruning.ranks);
            pruning = null;
        }
        Nodes old = nodes;
        nodes = new Nodes(workspace, old.columns.columns(), length);
        workspace.forEach("copy_nodes", size, (_, i) -> nodes.set(i, old.columns, i, old.parents.get(i)));
        old.free(workspace);
    }

    private void prune() {
        int length = nodes.parents.length();
        if (pruning == null) {
            pruning = new Pruning(
                    workspace.longs(1, length + 1),
                    new Nodes(workspace, nodes.columns.columns(), Math.ceilDiv(length, PARTS)));
        }
        Integers ranks = pruning.ranks;
        Nodes buffer = pruning.buffer;
        workspace.forEach("clear_marks", ranks.length(), (loop, i) -> ranks.set(i, loop.constant(0)));
        workspace.forEach("mark_ancestors", latestCount, (loop, leaf) -> markAncestors(loop, leaf, ranks));
        workspace.prefixSums(ranks);
        for (long from = 0; from < size; from += buffer.parents.length()) {
            compact(from, (int) Math.min(buffer.parents.length(), size - from), ranks, buffer);
        }
        Integers survivors = workspace.longs(1, 1);
        workspace.forEach("count_survivors", 1, (loop, i) -> survivors.set(i, ranks.get(loop.integer(size))));
        size = (int) workspace.take(survivors).get().bits(0, 0);
    }

    /** Parents are sorted, so a leaf that stops where its line meets its left neighbour's marks just the nodes that no other does. */
    private void markAncestors(ArrayLoop loop, IntValue leaf, Integers ranks) {
        IntValue node = leaf.plus(loop.integer(firstLeaf())).variable();
        IntValue left = leaf.is(0).select(loop.constant(-1), node.minus(1)).variable();
        loop.repeatWhile(() -> left.below(node), () -> {
            ranks.set(node.plus(1), loop.constant(1));
            node.set(nodes.parents.get(node));
            left.set(nodes.parents.get(left.max(0)));
        });
    }

    /** No node moves up, so a part overwrites only itself and those before it. */
    private void compact(long from, int count, Integers ranks, Nodes buffer) {
        workspace.forEach("select_survivors", count, (loop, i) -> {
            IntValue first = loop.integer(from);
            IntValue node = first.plus(i);
            IntValue rank = ranks.get(node);
            loop.when(ranks.get(node.plus(1)).above(rank), () -> {
                // A parent survives, so its new place is one less than the rank that follows it. That keeps −1.
                IntValue parent = ranks.get(nodes.parents.get(node).plus(1)).minus(1);
                buffer.set(rank.minus(ranks.get(first)), nodes.columns, node, parent);
            });
        });
        workspace.forEach("move_survivors", count, (loop, i) -> {
            IntValue node = ranks.get(loop.integer(from)).plus(i);
            loop.when(
                    node.below(ranks.get(loop.integer(from + count))),
                    () -> nodes.set(node, buffer.columns, i, buffer.parents.get(i)));
        });
    }
}
