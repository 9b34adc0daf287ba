package dev.mote.engine.simd;

import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.program.TileLayout;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One thread's memory, and its place in the current row. */
final class SweepWorker implements TileKernel.Loader {
    final Scratch scratch;

    private final BatchShape shape;
    private final TileLayout layout;
    private final PlanSet plans;
    private final WeightTree tree;
    private final RealArray logWeights;
    private final @Nullable SimdRow[] lastRows;
    private final TileResampler resampler;

    private final Map<Resampling, VariateGenerator> generators = new EnumMap<>(Resampling.class);

    private RealArray[] columns = {};
    private int @Nullable [] ancestors;

    private int firstSlot;
    private int slot;
    private double shift;

    /** Whether the slot for incoming log-weights is still as the last resampled tile left it. */
    private boolean holdsZeros;

    /** Takes the cloud's arrays, with the one for the latest row that each filter took part in. */
    SweepWorker(BatchShape shape, PlanSet plans, WeightTree tree, RealArray logWeights, @Nullable SimdRow[] lastRows) {
        this.shape = shape;
        this.plans = plans;
        this.tree = tree;
        this.logWeights = logWeights;
        this.lastRows = lastRows;
        layout = shape.layout();
        scratch = plans.newScratch();
        resampler = new TileResampler(shape, scratch.primitives());
    }

    /** Takes tiles of one filter through a row. They all lie under one tile of the next level. */
    void advance(SimdRow row, int filter, int firstTile, int endTile) {
        if (row.before != null && row.before[filter].hasFailed()) {
            row.after[filter] = row.before[filter];
            return;
        }
        ResamplingRequest request = row.resampling(filter);
        boolean postpones = row.postpones(filter);
        firstSlot = shape.firstSlot(filter);
        for (int tile = firstTile; tile < endTile; tile++) {
            slot = layout.slotOf(filter, tile);
            scratch.targets = row.to.targets();
            scratch.slot = slot;
            columns = row.from.columns();
            ancestors = request == null ? null : findAncestors(row, request, filter, tile);
            if (ancestors != null && row.keptAncestors != null) {
                System.arraycopy(ancestors, 0, row.keptAncestors, slot, layout.lengthOf(tile));
            }
            int nextParent =
                    ancestors == null ? slot + TileLayout.TILE : firstSlot + ancestors[layout.lengthOf(tile) - 1];
            shift = row.before == null ? 0 : row.before[filter].maxLogWeight();
            for (int pass = 0; pass < row.passes.length; pass++) {
                TileKernel kernel = row.planned[pass];
                if (tile == firstTile || row.passes.length > 1) {
                    kernel.setUniforms(
                            scratch,
                            row.passes[pass].settingOf(filter, postpones).uniforms(),
                            shape.streams().of(filter));
                }
                kernel.run(scratch, tile, this);

                columns = row.to.columns();
                ancestors = null;
                shift = 0;
            }
            scratch.prefetch.set(
                    row.from.columns()[0].segment(),
                    scratch.bytes(nextParent),
                    row.to.particleCdf(),
                    (long) slot * Integer.BYTES);
            tree.reduceParticles(plans, scratch, row.to, filter, tile, row.momentColumns);
        }
        if (tree.finish(plans, scratch, row.to, filter, firstTile, endTile - firstTile, row.momentColumns)) {
            row.after[filter] = tree.summary(filter, row.momentColumns).withPostponed(postpones);
            lastRows[filter] = row;
        }
    }

    /** The ancestors of a tile of offspring, valid until the next call. */
    int[] findAncestors(SimdRow row, ResamplingRequest request, int filter, int tile) {
        if (!Spacings.areUsedBy(request.scheme())) {
            return resampler.ancestors(row, row.from.cdf(), request, generator(request), filter, tile);
        }
        int[] found = scratch.primitives().beginAncestors();
        Objects.requireNonNull(row.multinomial).ancestors(filter, tile, found);
        return found;
    }

    VariateGenerator generator(ResamplingRequest request) {
        VariateGenerator generator = generators.get(request.scheme());
        if (generator == null) {
            generator = new VariateGenerator(plans.generator(request.scheme()));
            generators.put(request.scheme(), generator);
        }
        return generator;
    }

    @Override
    public void column(int column, Scratch into, int at, int count) {
        if (ancestors == null) {
            into.memory.copy(at, columns[column], slot, count);
        } else {
            into.primitives().gather(into.memory, at, columns[column], firstSlot, ancestors, count);
        }
    }

    @Override
    public void logWeights(Scratch into, int at, int count) {
        boolean heldZeros = holdsZeros;
        holdsZeros = ancestors != null;
        if (holdsZeros) {
            into.memory.fill(at, heldZeros ? 0 : TileLayout.TILE, 0);
            return;
        }
        into.memory.copy(at, logWeights, slot, count);
        if (shift != 0) {
            into.memory.subtract(at, count, shift);
        }
    }
}
