package dev.mote.engine.simd;

import dev.mote.engine.Selection;
import dev.mote.engine.Shape;
import dev.mote.engine.Span;
import dev.mote.program.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ancestors of one tile of offspring. One worker owns it.
 *
 * <p>It works from the offspring's side, so every tile costs about the same however the weights lie. Each parent marks
 * the place where its offspring begin, with no branch on how many it has, and a running maximum fills the places
 * between.
 */
final class TileResampler {
    /** A tile of parents with fewer offspring than this is searched for each of them, and not walked. */
    private static final long FEWEST_FOR_WALK = 16L << Span.STRATUM_BITS;

    private final Layout layout;
    private final Layout[] levels;
    private final Strata strata;
    private final Loop runningMaximum;
    private final int[] start = new int[1];
    private final int[] ancestors = new int[Layout.TILE];

    /** Where each member of the tile of parents ends, if it is to be walked. The next offspring are likely theirs too. */
    private final long[] ends = new long[Layout.TILE];

    private int parentTile;
    private Span parentSpan = new Span(0, 0, 0);
    private long parentEnd;
    private @Nullable Selection locatedFor;
    private int locatedFilter;

    TileResampler(Shape shape, Strata strata, Loop runningMaximum) {
        layout = shape.layout();
        levels = shape.levels().toArray(new Layout[0]);
        this.strata = strata;
        this.runningMaximum = runningMaximum;
    }

    /**
     * Returns the ancestors, valid until the next call. The last vector is filled up with valid ones.
     *
     * @param shares the running shares of each level
     */
    @SuppressWarnings("ReferenceEquality") // Each row has an order of its own, and this is the quick test for it.
    int[] ancestors(int[][] shares, Selection selection, int filter, int tile) {
        if (selection != locatedFor || filter != locatedFilter) {
            parentEnd = 0;
            locatedFor = selection;
            locatedFilter = filter;
        }
        int count = layout.lengthOf(tile);
        long origin = (long) tile * Layout.TILE << Span.STRATUM_BITS;
        strata.draw(selection, filter, tile);
        Arrays.fill(ancestors, 0);
        long lastPoint = origin + strata.point(count - 1);
        for (int first = 0; first < count; ) {
            long point = origin + strata.point(first);
            if (point < parentSpan.start() || point >= parentEnd) {
                locate(shares, filter, point);
            }
            int parents = layout.lengthOf(parentTile);
            int next = parentEnd > lastPoint ? count : strata.pointsBelow(parentEnd - origin);
            int base = parentTile * Layout.TILE;
            if (parentEnd - parentSpan.start() < FEWEST_FOR_WALK) {
                int slot = layout.slotOf(filter, parentTile);
                for (int i = first; i < next; i++) {
                    ancestors[i] = base + search(parentSpan, shares[0], slot, parents, origin + strata.point(i));
                }
            } else {
                int low = firstEndingPast(point, parents);
                ancestors[first] = base + low;
                strata.mark(ends, low, firstEndingPast(origin + strata.point(next - 1), parents), origin, ancestors, base + 1);
            }
            first = next;
        }
        runningMaximum.run(ancestors, start, Loop.roundUp(count));
        return ancestors;
    }

    /** Goes down the tree to the tile of particles that covers a point. */
    private void locate(int[][] shares, int filter, long point) {
        long from = 0;
        parentEnd = (long) layout.particles() << Span.STRATUM_BITS;
        parentTile = 0;
        for (int level = levels.length - 1; level > 0; level--) {
            int slot = levels[level].slotOf(filter, parentTile);
            int members = levels[level].lengthOf(parentTile);
            Span span = Span.of(from, parentEnd, shares[level][slot + members - 1]);
            int member = search(span, shares[level], slot, members, point);
            from = member == 0 ? from : span.position(shares[level][slot + member - 1]);
            parentEnd = span.position(shares[level][slot + member]);
            parentTile = parentTile * Layout.TILE + member;
        }
        int slot = layout.slotOf(filter, parentTile);
        int members = layout.lengthOf(parentTile);
        parentSpan = Span.of(from, parentEnd, shares[0][slot + members - 1]);
        if (parentEnd - from >= FEWEST_FOR_WALK) {
            layOut(parentSpan, shares[0], slot, members, ends);
        }
    }

    private static void layOut(Span span, int[] shares, int slot, int members, long[] ends) {
        long from = span.start();
        long whole = span.whole();
        long fraction = span.fraction();
        for (int i = 0; i < members; i++) {
            long share = shares[slot + i];
            ends[i] = from + share * whole + ((share * fraction) >>> 32);
        }
    }

    /** Like {@link #search}, among the ends that are laid out. */
    private int firstEndingPast(long point, int members) {
        int low = 0;
        for (int left = members; left > 1; left -= left / 2) {
            low += left / 2 & ~(int) ((point - ends[low + left / 2 - 1]) >> (Long.SIZE - 1));
        }
        return low;
    }

    /** The first member that ends past a point. It takes no branch that depends on the data. */
    private static int search(Span span, int[] shares, int slot, int members, long point) {
        int low = 0;
        for (int left = members; left > 1; left -= left / 2) {
            int half = left / 2;
            long isPast = (point - span.position(shares[slot + low + half - 1])) >> (Long.SIZE - 1);
            low += half & ~(int) isPast;
        }
        return low;
    }
}
