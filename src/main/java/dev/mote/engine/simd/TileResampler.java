package dev.mote.engine.simd;

import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Shape;
import dev.mote.engine.Span;
import dev.mote.program.Layout;
import java.util.Arrays;

/**
 * Finds the ancestors of one tile of offspring. One worker owns it.
 *
 * <p>It works from the offspring's side, so every tile costs about the same however the weights lie. Each parent marks
 * the place where its offspring begin, with no branch on how many it has, and a running maximum fills the places
 * between.
 */
final class TileResampler {
    /** With fewer offspring than one to this many parents, a search for each is quicker than a walk over all. */
    private static final int SPARSE = 48;

    private static final long UNIFORM = 0xFFFF_FFFFL;

    private final Layout layout;
    private final Layout[] levels;
    private final Strata strata;
    private final Loop runningMaximum;
    private final int[] start = new int[1];
    private final int[] ancestors = new int[Layout.TILE + Loop.WIDEST];
    private final int[] ends = new int[Layout.TILE];
    private final long[] positions = new long[Layout.TILE];

    /** The lowest tile that {@link #locate} came to, and where its span ends. */
    private int parentTile;

    private long parentEnd;

    TileResampler(Shape shape, Strata strata, Vectors vectors) {
        layout = shape.layout();
        levels = shape.levels().toArray(new Layout[0]);
        this.strata = strata;
        runningMaximum = vectors.loop(Scan.MAXIMUM);
    }

    /**
     * Returns the ancestors, valid until the next call. The last vector is filled up with valid ones.
     *
     * @param shares the running shares of each level
     */
    int[] ancestors(int[][] shares, Selection selection, int filter, int tile) {
        int count = layout.lengthOf(tile);
        long origin = (long) tile * Layout.TILE << Span.STRATUM_BITS;
        strata.draw(selection, filter, tile);
        Arrays.fill(ancestors, 0);
        long lastPoint = origin + strata.point(count - 1);
        for (int first = 0; first < count; ) {
            Span span = locate(shares, filter, origin + strata.point(first));
            int slot = slot(0, filter, parentTile);
            int parents = layout.lengthOf(parentTile);
            boolean coversRest = parentEnd > lastPoint;
            int next = coversRest ? count : strata.pointsBelow(parentEnd - origin);
            int low = first == 0 ? search(span, shares[0], slot, parents, origin + strata.point(0)) : 0;
            int high = coversRest ? search(span, shares[0], slot, parents, lastPoint) : parents - 1;
            int base = parentTile * Layout.TILE;
            if ((next - first) * SPARSE < high - low) {
                for (int i = first; i < next; i++) {
                    ancestors[i] = base + search(span, shares[0], slot, parents, origin + strata.point(i));
                }
            } else {
                ancestors[first] = base + low;
                Span local = new Span(span.start() - origin, span.whole(), span.fraction());
                if (selection.scheme() == Resampling.SYSTEMATIC) {
                    markSystematic(local, shares[0], slot + low, high - low, base + low + 1);
                } else {
                    markStratified(local, shares[0], slot + low, high - low, base + low + 1);
                }
            }
            first = next;
        }
        runningMaximum.run(ancestors, start, Loop.roundUp(count));
        return ancestors;
    }

    /** Where one parent's offspring end, the next one's begin. A parent with none is overwritten by the next. */
    private void markSystematic(Span span, int[] shares, int slot, int count, int firstMark) {
        long from = span.start() + UNIFORM - strata.point(0);
        long whole = span.whole();
        long fraction = span.fraction();
        for (int i = 0; i < count; i++) {
            long share = shares[slot + i];
            ends[i] = (int) ((from + share * whole + ((share * fraction) >>> 32)) >>> Span.STRATUM_BITS);
        }
        for (int i = 0; i < count; i++) {
            ancestors[ends[i]] = firstMark + i;
        }
    }

    private void markStratified(Span span, int[] shares, int slot, int count, int firstMark) {
        long from = span.start();
        long whole = span.whole();
        long fraction = span.fraction();
        for (int i = 0; i < count; i++) {
            long share = shares[slot + i];
            positions[i] = from + share * whole + ((share * fraction) >>> 32);
        }
        long[] complements = strata.complements();
        for (int i = 0; i < count; i++) {
            long position = positions[i];
            long carried = position + complements[(int) (position >>> Span.STRATUM_BITS)];
            ancestors[(int) (carried >>> Span.STRATUM_BITS)] = firstMark + i;
        }
    }

    /** Goes down the tree to the tile of particles that covers a point, and returns its span. */
    private Span locate(int[][] shares, int filter, long point) {
        long from = 0;
        parentEnd = (long) layout.particles() << Span.STRATUM_BITS;
        parentTile = 0;
        for (int level = levels.length - 1; ; level--) {
            int slot = slot(level, filter, parentTile);
            int members = levels[level].lengthOf(parentTile);
            Span span = Span.of(from, parentEnd, shares[level][slot + members - 1]);
            if (level == 0) {
                return span;
            }
            int member = search(span, shares[level], slot, members, point);
            from = member == 0 ? from : span.position(shares[level][slot + member - 1]);
            parentEnd = span.position(shares[level][slot + member]);
            parentTile = parentTile * Layout.TILE + member;
        }
    }

    private int slot(int level, int filter, int tile) {
        return levels[level].slotOf(filter, tile);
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
