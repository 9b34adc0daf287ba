// Multinomial and residual resampling, 1 of 4: the floors and the spacings of each tile.
//
// Reads:  the tiles' spans, and the prefix sums of the particles' shares.
// Writes: each tile's totals, and the prefix sums within the tile of the particles' floors and of the picks' spacings.
// Launch shape: one work-group for each tile of each filter. Its size is Programs.LARGEST_GROUP, or a quarter of a tile
//         if that is less.
//
// Programs.spacings is generated from the program that the other engines run.

public final class Tally {
    public static final Task8<KernelContext, LongArray, RealArray, IntArray, LongArray, IntArray, IntArray, LongArray>
            CODE = Tally::tally;

    public static void tally(KernelContext context, LongArray orders, RealArray powers, IntArray shares,
            LongArray spans, IntArray floors, IntArray sums, LongArray tallies) {
        int[] own = new int[Layout.TILE / Programs.LARGEST_GROUP];
        int[] drawn = new int[4];
        int number = context.groupIdx;
        int item = context.localIdx;
        int group = context.localGroupSizeX;
        int length = Order.ofLevel(orders, 0, Orders.LENGTH);
        int tiles = Order.ofLevel(orders, 0, Orders.TILES);
        int filter = number / tiles;
        // An idle work-group has no members, and so only sums zeros.
        int stream = Order.stream(orders, filter);
        int runs = Picks.areDue(orders, filter);
        int each = length >> Integer.bitCount(group - 1);
        int members = runs * each;
        int quads = members >> 2;
        int slot = number * length;
        int tally = Picks.tallyOf(orders, number);

        for (int k = 0; k < quads; k++) {
            Programs.spacings(powers, orders, (number - filter * tiles) * (length >> 2) + item + k * group, stream, drawn);
            for (int member = 0; member < 4; member++) {
                own[k + member * quads] = drawn[member];
            }
        }
        Scan.prefixSum(context, item, group, own, each);
        for (int k = 0; k < members; k++) {
            sums.set(slot + item + k * group, own[k]);
        }
        if (runs * (item + 1) == group) {
            tallies.set(tally + Orders.SPACINGS, own[each - 1]);
        }

        int hasFloors = Order.of(orders, Orders.HAS_FLOORS);
        for (int k = 0; k < members; k++) {
            int i = item + k * group;
            long start = Picks.endOf(spans, number, shares.get(slot + Math.max(i - 1, 0)) * Math.min(i, 1));
            own[k] = hasFloors * (int) ((Picks.endOf(spans, number, shares.get(slot + i)) - start) >> Span.STRATUM_BITS);
        }
        Scan.prefixSum(context, item, group, own, each);
        for (int k = 0; k < members; k++) {
            floors.set(slot + item + k * group, own[k]);
        }
        if (runs * (item + 1) == group) {
            tallies.set(tally + Orders.FLOORS, own[each - 1]);
        }
    }
}
