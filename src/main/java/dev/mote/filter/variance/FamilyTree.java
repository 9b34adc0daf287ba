package dev.mote.filter.variance;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.Parents;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.Arrays;

/**
 * The genealogy of a filter's particles, on the engine. Resampling keeps their order, so the descendants of any ancestor are
 * a run of neighbours, a family. The genealogy is then a binary tree with a node between each two neighbours. Node m joins
 * the particles from its first up to m with those from m up to its end, and its depth is how far back they share an ancestor.
 * Where several runs join at one depth, they do so from the left.
 */
final class FamilyTree {
    /** The depth between particles that have no common ancestor. */
    static final int NEVER = Integer.MAX_VALUE;

    private static final int FIRST = 0;
    private static final int END = 1;
    private static final int DEPTH = 2;
    private static final int FIELDS = 3;

    /** The nodes, and then those that the last resampling made. */
    private final Integers nodes;

    /** Takes room for so many particles, and the depth between each particle and the one before it. */
    FamilyTree(Workspace workspace, int capacity, int[] depths) {
        int[] firsts = new int[depths.length];
        int[] ends = new int[depths.length];
        for (int node = 1; node < depths.length; node++) {
            int first = node - 1;
            for (; first > 0 && depths[first] <= depths[node]; first = firsts[first]) {
                ends[first] = node;
            }
            firsts[node] = first;
            ends[node] = depths.length;
        }
        nodes = workspace.ints(2 * FIELDS, capacity);
        workspace.write(nodes, HostArray.of(firsts, ends, depths));
    }

    /** The tree of particles that have no common ancestors. */
    FamilyTree(Workspace workspace, int count) {
        nodes = workspace.ints(2 * FIELDS, count);
        workspace.forEach("plant_tree", count, (loop, i) -> {
            nodes.set(END, i, i.plus(1));
            nodes.set(DEPTH, i, loop.constant(NEVER));
        });
    }

    /** One node. */
    record Node(IntValue first, IntValue middle, IntValue end, IntValue depth) {
        /** The sum of one run's terms, given the sums of those before each particle. */
        IntValue left(Integers sums, IntValue column) {
            return sums.get(column, middle).minus(sums.get(column, first));
        }

        IntValue right(Integers sums, IntValue column) {
            return sums.get(column, end).minus(sums.get(column, middle));
        }
    }

    /** An old node lives on if both its runs have offspring. Its depth grows by some amount. */
    void resampleOld(IntValue node, Integers firstOffspring, IntValue growth) {
        IntValue first = firstOffspring.get(nodes.get(FIRST, node));
        IntValue middle = firstOffspring.get(node);
        IntValue end = firstOffspring.get(nodes.get(END, node));
        node.loop()
                .when(
                        first.below(middle).and(middle.below(end)),
                        () -> put(new Node(
                                first,
                                middle,
                                end,
                                nodes.get(DEPTH, node).plus(growth).min(NEVER))));
    }

    /** A particle whose parent is that of the one before it gets a new node. */
    void resampleNew(IntValue particle, Parents parents, Integers firstOffspring) {
        IntValue first = firstOffspring.get(parents.indices().get(particle));
        particle.loop()
                .when(
                        first.below(particle),
                        () -> put(new Node(first, particle, particle.plus(1), particle.constant(1))));
    }

    /** A node from 1 on, in the launch after any resampling's. That launch must take each node just once. */
    Node node(IntValue node, IntValue isResampled) {
        node.loop().when(isResampled, () -> {
            for (int field = 0; field < FIELDS; field++) {
                nodes.set(field, node, nodes.get(FIELDS + field, node));
            }
        });
        return new Node(nodes.get(FIRST, node), node, nodes.get(END, node), nodes.get(DEPTH, node));
    }

    /** Waits for the depths of so many particles. */
    int[] depths(Workspace workspace, int count) {
        int[] depths = Arrays.copyOf(workspace.read(nodes.column(DEPTH)).get().ints(0), count);
        depths[0] = NEVER;
        return depths;
    }

    void free(Workspace workspace) {
        workspace.free(nodes);
    }

    private void put(Node node) {
        nodes.set(FIELDS + FIRST, node.middle, node.first);
        nodes.set(FIELDS + END, node.middle, node.end);
        nodes.set(FIELDS + DEPTH, node.middle, node.depth);
    }
}
