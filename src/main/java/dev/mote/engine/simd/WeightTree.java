package dev.mote.engine.simd;

import dev.mote.engine.BatchShape;
import dev.mote.engine.WeightSummary;
import dev.mote.program.TileLayout;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/**
 * The levels above the particles. Whichever worker finishes the last member of a tile reduces that tile, so no level
 * waits for a barrier, and the only serial work is the root.
 */
final class WeightTree {
    private final TreeLevel[] tiles;

    /** For each level above the particles, how many members of each of its tiles are done. */
    private final AtomicIntegerArray[] finished;

    WeightTree(BatchShape shape) {
        List<TileLayout> levels = shape.levels();
        tiles = new TreeLevel[levels.size()];
        finished = new AtomicIntegerArray[levels.size() - 1];
        Arrays.setAll(tiles, level -> TreeLevel.ofTiles(shape, levels.get(level).tiles()));
        Arrays.setAll(
                finished, level -> new AtomicIntegerArray(tiles[level].layout().tiles() * shape.filters()));
    }

    void reduceParticles(PlanSet plans, Scratch scratch, ParticleBuffers buffers, int filter, int tile, int columns) {
        plans.reducers[0].reduce(scratch, buffers.particles(), tiles[0], buffers.cdf()[0], filter, tile, columns);
    }

    /** Counts some tiles of particles as done, all under one tile of the next level. Returns whether that was all. */
    boolean finish(
            PlanSet plans,
            Scratch scratch,
            ParticleBuffers buffers,
            int filter,
            int firstTile,
            int count,
            int columns) {
        int tile = firstTile;
        int newlyDone = count;
        for (int level = 0; level < finished.length; level++) {
            TileLayout layout = tiles[level].layout();
            tile /= TileLayout.TILE;
            int counter = filter * layout.tiles() + tile;
            if (finished[level].addAndGet(counter, newlyDone) < layout.lengthOf(tile)) {
                return false;
            }
            finished[level].set(counter, 0);
            plans.reducers[level + 1].reduce(
                    scratch, tiles[level], tiles[level + 1], buffers.cdf()[level + 1], filter, tile, columns);
            newlyDone = 1;
        }
        return true;
    }

    /** Each field of the filters' own records. */
    RealArray[] roots() {
        TreeLevel root = tiles[tiles.length - 1];
        return IntStream.range(0, root.fields().length).mapToObj(root::field).toArray(RealArray[]::new);
    }

    WeightSummary summary(int filter, int columns) {
        TreeLevel root = tiles[tiles.length - 1];
        return WeightSummary.of(field -> root.field(field).get(filter), columns);
    }
}
