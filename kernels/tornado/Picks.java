// What the four kernels of multinomial and residual resampling share. Spacings, on the host, defines the schemes.
// In order, they are Tally, Join, Count and Ancestors. It writes nothing.
//
// `tallies` has the fields that Orders names: first those of each filter, and then those of each tile.

final class Picks {
    /** 1 if these kernels have work in a filter, and otherwise 0. */
    static int areDue(LongArray orders, int filter) {
        return (Order.of(orders, Orders.SOURCE) == Orders.BY_PICKS ? 1 : 0)
                & (Order.decision(orders, filter) == Orders.RESAMPLE ? 1 : 0);
    }

    /** The place of the fields of a tile, which is counted over the whole batch. */
    static int tallyOf(LongArray orders, int tile) {
        return Orders.DRAW_FIELDS * Order.of(orders, Orders.FILTERS) + Orders.TALLY_FIELDS * tile;
    }

    /** Where a running share ends on the line, in a tile that is counted over the whole batch. */
    static long endOf(LongArray spans, int tile, long runningShare) {
        int span = Orders.SPAN_FIELDS * tile;
        return Line.position(spans.get(span), spans.get(span + 1), spans.get(span + 2), runningShare);
    }

    /** How many of one or more values, which never fall, are at most a limit. */
    static int atMost(IntArray values, int first, int count, int limit) {
        int low = 0;
        for (int left = count; left > 1; left -= left >> 1) {
            low += (left >> 1) & (limit < values.get(first + low + (left >> 1) - 1) ? 0 : -1);
        }
        return low + (limit < values.get(first + low) ? 0 : 1);
    }
}
