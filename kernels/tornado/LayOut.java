// Finds the stretch of the resampling line that each tile of particles covers, by a walk down from the top level.
//
// Reads:  the prefix sums of the shares at every level.
// Writes: each tile's span, in the filters where resampling is due.
// Launch shape: one work-item for each tile of particles of each filter.

public final class LayOut {
    public static final Task4<KernelContext, LongArray, IntArray, LongArray> CODE = LayOut::layOut;

    public static void layOut(KernelContext context, LongArray orders, IntArray shares, LongArray spans) {
        int item = context.globalIdx;
        int tiles = Order.ofLevel(orders, 0, Orders.TILES);
        int filter = Math.min(item / tiles, Order.of(orders, Orders.FILTERS) - 1);
        int own = item - filter * tiles;
        int runs = (Order.decision(orders, filter) == Orders.RESAMPLE ? 1 : 0) & (own < tiles ? 1 : 0);
        int span = Orders.SPAN_FIELDS * item;
        long start = 0;
        long length = orders.get(Orders.LEVELS + Orders.MEMBERS) << Span.STRATUM_BITS;
        for (int level = runs * Order.of(orders, Orders.DEPTH) - 1; level >= 0; level--) {
            int tile = own >> (Orders.TILE_BITS * level);
            int first = Line.sharesOf(orders, level, filter, tile);
            long total = Math.max(shares.get(first + Line.membersOf(orders, level, tile) - 1), 1);
            long whole = length / total;
            long fraction = (((length - whole * total) << 32) + total - 1) / total;
            // The last round's, at level 0, are the ones that stay.
            spans.set(span, start);
            spans.set(span + 1, whole);
            spans.set(span + 2, fraction);
            int member = (own >> (Orders.TILE_BITS * Math.max(level - 1, 0))) & (Math.min(level, 1) * (Layout.TILE - 1));
            long before = shares.get(first + Math.max(member - 1, 0)) * Math.min(member, 1);
            long offset = Line.position(0, whole, fraction, before);
            length = Line.position(0, whole, fraction, shares.get(first + member)) - offset;
            start += offset;
        }
    }
}
