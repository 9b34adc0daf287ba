package dev.mote.engine.host;

import dev.mote.engine.BatchShape;
import dev.mote.engine.CdfInterval;
import dev.mote.engine.ParallelLoop;
import dev.mote.program.TileLayout;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The CDFs of a batch's weight trees, on the host.
 *
 * @param levels the tiles' CDFs at each level, from the particles up
 */
public record TileCdfs(BatchShape shape, int[][] levels) {
    /** As {@link dev.mote.engine.Cloud#cumulativeWeights}. */
    public void cumulativeWeights(long[] into, IntPredicate hasFailed, ParallelLoop threads) {
        List<TileLayout> layouts = shape.levels();
        TileLayout layout = shape.layout();
        long total = (long) shape.particles() << CdfInterval.STRATUM_BITS;
        into[0] = 0;
        int tiles = layout.tiles() * shape.filters();
        (ParallelLoop.partsOf(shape.slots()) > 1 ? threads : ParallelLoop.SEQUENTIAL).forEach(tiles, unit -> {
            int filter = unit / layout.tiles();
            int tile = unit % layout.tiles();
            int slot = layout.slotOf(filter, tile);
            int count = layout.lengthOf(tile);
            if (hasFailed.test(filter)) {
                for (int i = 1; i <= count; i++) {
                    into[slot + i] = filter * total + (((long) tile * TileLayout.TILE + i) << CdfInterval.STRATUM_BITS);
                }
            } else {
                fill(into, slot, count, intervalOf(layouts, 0, filter, tile, total));
            }
            if (shape.filters() > 1) {
                Arrays.fill(into, slot + count + 1, slot + layout.tileLength() + 1, (filter + 1) * total);
            }
        });
    }

    private void fill(long[] into, int slot, int count, CdfInterval interval) {
        int[] cdf = levels[0];
        long start = interval.start();
        long whole = interval.whole();
        long fraction = interval.fraction();
        for (int i = slot; i < slot + count; i++) {
            into[i + 1] = CdfInterval.position(start, whole, fraction, cdf[i]);
        }
    }

    private CdfInterval intervalOf(List<TileLayout> layouts, int level, int filter, int tile, long total) {
        long start = filter * total;
        long end = start + total;
        if (level + 1 < layouts.size()) {
            CdfInterval above = intervalOf(layouts, level + 1, filter, tile / TileLayout.TILE, total);
            int at = layouts.get(level + 1).slotOf(filter, 0) + tile;
            start = above.position(tile % TileLayout.TILE == 0 ? 0 : levels[level + 1][at - 1]);
            end = above.position(levels[level + 1][at]);
        }
        TileLayout layout = layouts.get(level);
        return CdfInterval.of(
                start, end, Math.max(1, levels[level][layout.slotOf(filter, tile) + layout.lengthOf(tile) - 1]));
    }
}
