// Multinomial and residual resampling, 3 of 4: the offspring up to and including each particle.
//
// Reads:  the tallies, the tiles' spans, and the prefix sums within each tile of the shares, floors and spacings.
// Writes: the counts, in place of the floors.
// Launch shape: one work-item for each slot of each filter. Each takes one search, however many offspring it has.

public final class Count {
    public static final Task7<KernelContext, LongArray, IntArray, LongArray, IntArray, IntArray, LongArray> CODE =
            Count::countOffspring;

    public static void countOffspring(KernelContext context, LongArray orders, IntArray shares, LongArray spans,
            IntArray counts, IntArray sums, LongArray tallies) {
        int slot = context.globalIdx;
        int length = Order.ofLevel(orders, 0, Orders.LENGTH);
        int tiles = Order.ofLevel(orders, 0, Orders.TILES);
        int own = slot / length;
        int filter = own / tiles;
        if (Picks.areDue(orders, filter) != 0) {
            int draw = Orders.DRAW_FIELDS * filter;
            long whole = tallies.get(draw + Orders.WHOLE);
            long fraction = tallies.get(draw + Orders.FRACTION);
            long floors = tallies.get(Picks.tallyOf(orders, own) + Orders.FLOORS) + counts.get(slot);
            long rest = Picks.endOf(spans, own, shares.get(slot)) - (floors << Span.STRATUM_BITS);
            long stratum = rest >> Span.STRATUM_BITS;
            long start = Line.position(0, whole, fraction, stratum);
            long width = Line.position(0, whole, fraction, stratum + 1) - start;
            long reach = start + ((width * (rest - (stratum << Span.STRATUM_BITS))) >> Span.STRATUM_BITS);

            int first = Picks.tallyOf(orders, filter * tiles) + Orders.SPACINGS;
            int tile = 0;
            for (int left = tiles; left > 1; left -= left >> 1) {
                tile += (left >> 1) & (reach < tallies.get(first + Orders.TALLY_FIELDS * (tile + (left >> 1))) ? 0 : -1);
            }
            int limit = (int) (reach - tallies.get(first + Orders.TALLY_FIELDS * tile));
            int picks = tile * Layout.TILE + Picks.atMost(sums, (filter * tiles + tile) * length, length, limit);
            counts.set(slot, (int) floors + Math.min(picks, (int) tallies.get(draw + Orders.PICKS)));
        }
    }
}
