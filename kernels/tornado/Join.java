// Multinomial and residual resampling, 2 of 4: the sums over a filter's tiles.
//
// Reads:  each tile's totals, and the prefix sum of the spacings at the last pick.
// Writes: in place of the totals, those of the earlier tiles; and the filter's number of picks, and their line.
// Launch shape: one work-group for each filter, of at most Programs.LARGEST_GROUP. Each work-item takes a run of tiles.
//
// Programs.spacings is generated from the program that the other engines run.

public final class Join {
    public static final Task5<KernelContext, LongArray, RealArray, IntArray, LongArray> CODE = Join::join;

    public static void join(KernelContext context, LongArray orders, RealArray powers, IntArray sums,
            LongArray tallies) {
        long[] runFloors = context.allocateLongLocalArray(Programs.LARGEST_GROUP);
        long[] runSpacings = context.allocateLongLocalArray(Programs.LARGEST_GROUP);
        int[] closing = new int[4];
        int filter = context.groupIdx;
        int item = context.localIdx;
        int group = context.localGroupSizeX;
        int tiles = Order.ofLevel(orders, 0, Orders.TILES);
        int runs = Picks.areDue(orders, filter);
        int run = (tiles + group - 1) / group;
        int end = runs * Math.min(tiles, (item + 1) * run);
        int first = Picks.tallyOf(orders, filter * tiles);

        long floors = 0;
        long spacings = 0;
        for (int tile = item * run; tile < end; tile++) {
            floors += tallies.get(first + Orders.TALLY_FIELDS * tile + Orders.FLOORS);
            spacings += tallies.get(first + Orders.TALLY_FIELDS * tile + Orders.SPACINGS);
        }
        runFloors[item] = floors;
        runSpacings[item] = spacings;
        context.localBarrier();
        for (int i = 1 + item * group; i < group; i++) {
            runFloors[i] += runFloors[i - 1];
            runSpacings[i] += runSpacings[i - 1];
        }
        context.localBarrier();
        int picks = Order.ofLevel(orders, 0, Orders.MEMBERS) - (int) runFloors[group - 1];
        // It goes backwards, so that each tile's own total comes off the sum before the sum is stored.
        long floorsBefore = runFloors[item];
        long spacingsBefore = runSpacings[item];
        for (int tile = end - 1; tile >= item * run; tile--) {
            int at = first + Orders.TALLY_FIELDS * tile;
            floorsBefore -= tallies.get(at + Orders.FLOORS);
            spacingsBefore -= tallies.get(at + Orders.SPACINGS);
            tallies.set(at + Orders.FLOORS, floorsBefore);
            tallies.set(at + Orders.SPACINGS, spacingsBefore);
        }

        // The work-item that has the last pick's tile closes the line. With no picks, nothing reads the line's length.
        int last = Math.max(picks - 1, 0);
        int lastTile = last >> Orders.TILE_BITS;
        if (runs * (item + 1) == lastTile / run + 1) {
            Programs.spacings(powers, orders, Spacings.CLOSING_QUAD, Order.stream(orders, filter), closing);
            int rest = sums.get(filter * tiles * Order.ofLevel(orders, 0, Orders.LENGTH) + last) + closing[0];
            long length = tallies.get(first + Orders.TALLY_FIELDS * lastTile + Orders.SPACINGS) + rest;
            long total = last + 1;
            long whole = length / total;
            int draw = Orders.DRAW_FIELDS * filter;
            tallies.set(draw + Orders.PICKS, picks);
            tallies.set(draw + Orders.WHOLE, whole);
            tallies.set(draw + Orders.FRACTION, (((length - whole * total) << 32) + total - 1) / total);
        }
    }
}
