package dev.mote.engine.simd;

import dev.mote.engine.Selection;
import dev.mote.engine.Shape;
import dev.mote.engine.Span;
import dev.mote.program.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ancestors of one tile of offspring. It works from the offspring's side, so every tile costs about the same
 * however the weights lie. One worker owns it.
 */
final class TileResampler {
    /** With fewer offspring than one to this many parents, a search for each is quicker than a walk over all. */
    private static final int SPARSE = 128;

    private static final int NEAR = 8;

private final Layout layout;
    private final Layout[] levels;
    private final Strata strata;
    private final Routines routines;

    /** The latest tile of parents. The next tile of offspring is likely to begin in it too. */
    private int parentTile;

    private Span parentSpan = new Span(0, 0, 0);
    private long parentEnd;
private int lastParent;
    private @Nullable Selection locatedFor;
    private int locatedFilter;

    TileResampler(Shape shape, Strata strata, Routines routines) {
        layout = shape.layout();
        levels = shape.levels().toArray(new Layout[0]);
        this.strata = strata;
        this.routines = routines;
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
        long origin = ((long) tile * Layout.TILE) << Span.STRATUM_BITS;
        strata.draw(selection, filter, tile);
        int[] ancestors = routines.beginAncestors();
        long lastPoint = origin + strata.point(count - 1);
        for (int first = 0; first < count; ) {
            long point = origin + strata.point(first);
            if (point < parentSpan.start() || point >= parentEnd) {
                locate(shares, filter, point);
            }
            int slot = layout.slotOf(filter, parentTile);
            int parents = layout.lengthOf(parentTile);
            int base = parentTile * Layout.TILE;
            int end = parentEnd > lastPoint ? count : strata.pointsBelow((int) (parentEnd - origin));
            // Only the outermost broods need a search: any other's parents all end within this tile of offspring.
            int low = first == 0 ? searchOn(shares[0], slot, parents, point) : 0;
            int high = end == count ? search(parentSpan, shares[0], slot, parents, lastPoint) : parents - 1;
            lastParent = high;
if ((end - first) * SPARSE < high - low) {
                for (int i = first; i < end; i++) {
                    ancestors[i] = base + search(parentSpan, shares[0], slot, parents, origin + strata.point(i));
                }
            } else {
                Span local = new Span(parentSpan.start() - origin, parentSpan.whole(), parentSpan.fraction());
                routines.findAncestors(new Routines.Brood(local, slot + low, base + low, high - low, first, end), shares[0], strata);
            }
            first = end;
        }
        routines.finishAncestors(count);
        return ancestors;
    }

    /** A search among the parents that first tries the few after the last one found. */
private int searchOn(int[] shares, int slot, int parents, long point) {
 if (lastParent + NEAR < parents && parentSpan.position(shares[slot + lastParent + NEAR - 1]) > point && (lastParent == 0 || parentSpan.position(shares[slot + lastParent - 1]) <= point)) {
   return lastParent + search(parentSpan, shares, slot + lastParent, NEAR, point); }
 return search(parentSpan, shares, slot, parents, point); }

/** Goes down the tree to the tile of particles that covers a point. */
    private void locate(int[][] shares, int filter, long point) {
        long from = 0;
        parentEnd = (long) layout.particles() << Span.STRATUM_BITS;
        parentTile = 0;
        for (int level = levels.length - 1; ; level--) {
            int slot = levels[level].slotOf(filter, parentTile);
            int members = levels[level].lengthOf(parentTile);
            parentSpan = Span.of(from, parentEnd, shares[level][slot + members - 1]);
            if (level == 0) {
                return;
            }
            int member = search(parentSpan, shares[level], slot, members, point);
            from = member == 0 ? from : parentSpan.position(shares[level][slot + member - 1]);
            parentEnd = parentSpan.position(shares[level][slot + member]);
            parentTile = parentTile * Layout.TILE + member;
        }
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
