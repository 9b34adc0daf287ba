// Weighs one level of the tree: particles if Programs.OF_PARTICLES, and otherwise the tiles of the level below.
//
// Reads:  each member's log-weight and columns, or its record, in `members`.
// Writes: a record for each tile (top, mass, squares, and the moments that are ordered), and the prefix sum of its
//         members' whole-number shares.
// Launch shape: one work-group for each tile of each filter. Its size is Programs.LARGEST_GROUP, or a
//         quarter of a tile if that is less. No result depends on it.
//
// Programs.weights and Programs.moments are generated from the programs that the other engines run.

public final class Weigh {
    public static final Task7<KernelContext, LongArray, RealArray, RealArray, IntArray, RealArray, Integer> CODE =
            Weigh::weigh;

    private static final int MOST_EACH = Layout.TILE / Programs.LARGEST_GROUP;

    public static void weigh(KernelContext context, LongArray orders, RealArray powers, RealArray members,
            IntArray shares, RealArray records, int level) {
        real[] weights = new real[MOST_EACH];
        real[] work = new real[MOST_EACH];
        real[] moreWork = new real[MOST_EACH];
        int[] running = new int[MOST_EACH];
        real[] pair = new real[2];
        int number = context.groupIdx;
        int item = context.localIdx;
        int group = context.localGroupSizeX;
        int length = Order.ofLevel(orders, level, Orders.LENGTH);
        int each = length >> Integer.bitCount(group - 1);
        int tiles = Order.ofLevel(orders, level, Orders.TILES);
        int filters = Order.of(orders, Orders.FILTERS);
        int filter = number / tiles;
        int tile = number - filter * tiles;
        int count = Math.min(Layout.TILE, Order.ofLevel(orders, level, Orders.MEMBERS) - tile * Layout.TILE);
        int slot = number * length;
        int stride = filters * tiles * length;
        int spacing = Order.ofLevel(orders, level, Orders.RECORD_SPACING);
        int record = filter * spacing + tile;
        int recordStride = filters * spacing;
        real zero = Exact.zero(powers);
        real nothing = zero - Exact.infinity(powers);

        for (int k = 0; k < each; k++) {
            int i = item + k * group;
            real given = Exact.select(i < count ? 1 : 0, members.get(slot + i), nothing);
            moreWork[k] = given;
            work[k] = Exact.select(Exact.less(-Exact.LARGEST, given), given, zero - Exact.LARGEST);
        }
        real top = Scan.largest(context, item, group, work, each);
        for (int k = 0; k < each; k++) {
            int i = item + k * group;
            Programs.weights(powers, top, moreWork[k], members, slot + i, stride, pair);
            weights[k] = pair[0];
            work[k] = pair[1];
        }
        real squares = Scan.sum(context, item, group, work, each);
        for (int k = 0; k < each; k++) {
            work[k] = weights[k];
        }
        real mass = Scan.sum(context, item, group, work, each);
        if (item == 0) {
            records.set(record + Summary.TOP * recordStride, top);
            records.set(record + Summary.MASS * recordStride, mass);
            records.set(record + Summary.SQUARES * recordStride, squares);
        }

        real scale = (real) Span.TOTAL_SHARE / mass;
        for (int k = 0; k < each; k++) {
            running[k] = (int) Exact.select(Exact.less(0, mass), Exact.fma(weights[k], scale, (real) 0.5), zero);
        }
        Scan.prefixSum(context, item, group, running, each);
        int firstShare = Order.ofLevel(orders, level, Orders.FIRST_SHARE) + slot;
        for (int k = 0; k < each; k++) {
            int i = item + k * group;
            shares.set(firstShare + i, running[k]);
        }

        // The first member that has the tile's top, or else member 0.
        int columns = Order.of(orders, Orders.MOMENT_COLUMNS);
        for (int k = 0; k < each; k++) {
            int i = item + k * group;
            work[k] = (real) (Exact.equal(moreWork[k], top) * (length - i));
        }
        int heaviest = (length - (int) Scan.largest(context, item, group, work, each)) & (length - 1);

        // Two passes: about the heaviest member, and then about the mean that this gives.
        for (int column = 0; column < columns; column++) {
            int centreField = Orders.FIRST_CENTRE + column * Orders.COLUMN_FIELDS;
            int field = slot
                    + (Programs.OF_PARTICLES ? Order.of(orders, Orders.AFTER) + column * stride : centreField * stride);
            real centre = members.get(field + heaviest);
            for (int k = 0; k < each; k++) {
                int i = item + k * group;
                Programs.moments(powers, centre, weights[k], members, field + i, stride, pair);
                work[k] = pair[0];
            }
            centre = centre + Scan.sum(context, item, group, work, each) / mass;
            for (int k = 0; k < each; k++) {
                int i = item + k * group;
                Programs.moments(powers, centre, weights[k], members, field + i, stride, pair);
                work[k] = pair[0];
                moreWork[k] = pair[1];
            }
            real offset = Scan.sum(context, item, group, work, each) / mass;
            real meanSquare = Scan.sum(context, item, group, moreWork, each) / mass;
            real variance = meanSquare - Exact.times(offset, offset, zero);
            if (item == 0) {
                records.set(record + centreField * recordStride, centre);
                records.set(record + (centreField + 1) * recordStride, offset);
                records.set(record + (centreField + 2) * recordStride, variance);
            }
        }
    }
}
