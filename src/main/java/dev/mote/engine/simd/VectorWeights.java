package dev.mote.engine.simd;

import dev.mote.engine.BatchShape;
import dev.mote.engine.WeightPrograms;
import dev.mote.engine.WeightSummary;
import dev.mote.program.TileLayout;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out {@link dev.mote.engine.Cloud#weights} on vector lanes. */
final class VectorWeights {
    private final BatchShape shape;
    private final WorkerPool pool;
    private final ScratchLayout space;
    private final Place max;
    private final Place input;
    private final Place output;
    private final Plan plan;
    private final @Nullable Scratch[] scratches;
    private final RealArray weights;

    VectorWeights(BatchShape shape, LoopBackend backend, WorkerPool pool) {
        this.shape = shape;
        this.pool = pool;
        space = new ScratchLayout(shape.precision(), backend);
        max = space.scalar();
        input = space.ownSlot();
        Planner planner = new Planner(space.pool(TileLayout.TILE));
        output = planner.add(WeightPrograms.weights(true).program(shape.precision()), List.of(max, input))
                .getFirst();
        plan = planner.finish();
        scratches = new Scratch[pool.size()];
        weights = RealArray.allocate(shape.precision(), shape.slots());
    }

    /** The array lasts until the next call. */
    RealArray of(RealArray logWeights, WeightSummary[] summaries) {
        TileLayout layout = shape.layout();
        int length = layout.tileLength();
        pool.run(layout.tiles() * shape.filters(), (worker, from, to) -> {
            Scratch scratch = Objects.requireNonNullElseGet(scratches[worker], space::newScratch);
            scratches[worker] = scratch;
            for (int tile = from; tile < to; tile++) {
                scratch.memory.set(max.offset(), summaries[tile / layout.tiles()].maxLogWeight());
                scratch.memory.copy(input.offset(), logWeights, tile * length, length);
                plan.run(scratch, length);
                weights.copy(tile * length, scratch.memory, output.offset(), length);
            }
        });
        return weights;
    }
}
