// The resampling line, on which the weights are laid end to end over N strata. Span, on the host, defines it.
//
// Reads: the prefix sums of the shares, and `spans`, which LayOut writes: the start, whole and fraction of each tile
//        of particles of each filter.

final class Line {
    static long position(long start, long whole, long fraction, long runningShare) {
        return start + runningShare * whole + ((runningShare * fraction) >> 32);
    }

    static int membersOf(LongArray orders, int level, int tile) {
        return Math.min(Layout.TILE, Order.ofLevel(orders, level, Orders.MEMBERS) - tile * Layout.TILE);
    }

    /** The place of a tile's first running share. */
    static int sharesOf(LongArray orders, int level, int filter, int tile) {
        int tiles = Order.ofLevel(orders, level, Orders.TILES);
        return Order.ofLevel(orders, level, Orders.FIRST_SHARE)
                + (filter * tiles + tile) * Order.ofLevel(orders, level, Orders.LENGTH);
    }

    /** The particle that covers a point: a binary search for its tile, and then one within the tile. */
    static int locate(LongArray orders, IntArray shares, LongArray spans, int filter, long point) {
        int tiles = Order.ofLevel(orders, 0, Orders.TILES);
        int tile = 0;
        for (int left = tiles; left > 1; left -= left >> 1) {
            long start = spans.get(Orders.SPAN_FIELDS * (filter * tiles + tile + (left >> 1)));
            tile += (left >> 1) & (point < start ? 0 : -1);
        }
        int span = Orders.SPAN_FIELDS * (filter * tiles + tile);
        long start = spans.get(span);
        long whole = spans.get(span + 1);
        long fraction = spans.get(span + 2);
        int first = sharesOf(orders, 0, filter, tile);
        int member = 0;
        for (int left = membersOf(orders, 0, tile); left > 1; left -= left >> 1) {
            long end = position(start, whole, fraction, shares.get(first + member + (left >> 1) - 1));
            member += (left >> 1) & (point < end ? 0 : -1);
        }
        return tile * Layout.TILE + member;
    }
}
