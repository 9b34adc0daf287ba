package dev.mote.engine.simd;

import dev.mote.engine.Span;
import dev.mote.engine.Summary;
import dev.mote.engine.WeightPrograms;
import dev.mote.program.Layout;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.List;

/** Weighs one tile: its largest log-weight, its sums, its moments, and its members' running shares. */
final class TileWeigher {
    private final Fold maximum;
    private final Fold sum;
    private final Loop runningSum;
    private final int top;
    private final int centre;

    /** The slots for the members' fields: the top, and for tiles the mass and the squares. */
    private final List<Place> weightInputs = new ArrayList<>();

    /** The same for a column: the centre, and for tiles the offset and the variance. */
    private final List<Place> momentInputs = new ArrayList<>();

    /** Gives each member's weight and its square. */
    private final Plan weights;

    /** Gives weight·distance from the centre, and then weight·distance². */
    private final Plan firstMoments;

    private final Plan bothMoments;

    /** Plans for a level whose members are particles, or else tiles. It uses the pool from its first slot. */
    TileWeigher(boolean ofParticles, Arena.Pool pool, Arena.Pool quarters) {
        Arena arena = pool.arena();
        pool.releaseAll();
        quarters.releaseAll();
        Place work = quarters.take();
        maximum = Fold.maximum(arena, work);
        sum = Fold.sum(arena, work);
        runningSum = arena.vectors().loop(Scan.SUM);
        Place topPlace = arena.scalar();
        Place centrePlace = arena.scalar();
        top = topPlace.offset();
        centre = centrePlace.offset();

        int fields = ofParticles ? 1 : 3;
        while (weightInputs.size() < fields) {
            weightInputs.add(pool.take());
        }
        weights = plan(WeightPrograms.weights(ofParticles), List.of(topPlace), weightInputs, pool);
        pool.release(weights.outputs().get(1));
        while (momentInputs.size() < fields) {
            momentInputs.add(pool.retain(pool.take()));
        }
        List<Place> shared = List.of(centrePlace, pool.retain(weights.outputs().getFirst()));
        firstMoments = plan(WeightPrograms.moments(ofParticles, 1), shared, momentInputs, pool);
        pool.release(firstMoments.outputs().getFirst());
        pool.retain(weights.outputs().getFirst());
        bothMoments = plan(WeightPrograms.moments(ofParticles, 2), shared, momentInputs, pool);
    }

    private static Plan plan(Routine routine, List<Place> first, List<Place> rest, Arena.Pool pool) {
        List<Place> inputs = new ArrayList<>(first);
        inputs.addAll(rest);
        return Planner.plan(routine.program(pool.arena().precision()), inputs, pool);
    }

    /**
     * Weighs one tile of a level, and writes its record in the level above.
     *
     * @param shares the running shares of this level's members
     * @param columns how many columns need moments
     */
    void weigh(Scratch scratch, Level members, Level above, int[] shares, int filter, int tile, int columns) {
        Reals memory = scratch.memory;
        Type real = scratch.real;
        Layout layout = members.layout();
        int count = layout.lengthOf(tile);
        int length = layout.tileLength();
        int slot = layout.slotOf(filter, tile);
        int record = above.recordOf(filter, tile);

        load(scratch, members, Summary.TOP, weightInputs, slot, length);
        int logWeights = weightInputs.getFirst().offset();
        memory.fill(logWeights + count, length - count, Double.NEGATIVE_INFINITY);
        double largest = Math.max(maximum.of(scratch, logWeights, length), -real.largest());
        int heaviest = columns == 0 ? 0 : memory.find(logWeights, count, largest);
        memory.set(top, largest);
        weights.run(scratch, length);
        double mass = sum.of(scratch, weights.output(0), length);
        above.field(Summary.TOP).set(record, largest);
        above.field(Summary.MASS).set(record, mass);
        above.field(Summary.SQUARES).set(record, sum.of(scratch, weights.output(1), length));

        int lanes = Loop.roundUp(count);
        memory.round(weights.output(0), lanes, mass > 0 ? real.round(Span.TOTAL_SHARE / mass) : 0, shares, slot);
        scratch.offsets[0] = slot;
        runningSum.run(shares, scratch.offsets, lanes);

        for (int column = 0; column < columns; column++) {
            int field = Summary.centre(column);
            load(scratch, members, field, momentInputs, slot, length);
            memory.set(centre, memory.get(momentInputs.getFirst().offset() + heaviest));
            firstMoments.run(scratch, length);
            memory.set(centre, memory.get(centre) + real.round(sum.of(scratch, firstMoments.output(0), length) / mass));
            bothMoments.run(scratch, length);
            double offset = real.round(sum.of(scratch, bothMoments.output(0), length) / mass);
            double meanSquare = real.round(sum.of(scratch, bothMoments.output(1), length) / mass);
            above.field(field).set(record, memory.get(centre));
            above.field(field + 1).set(record, offset);
            above.field(field + 2).set(record, meanSquare - real.round(offset * offset));
        }
    }

    private static void load(Scratch scratch, Level members, int firstField, List<Place> places, int slot, int length) {
        for (int i = 0; i < places.size(); i++) {
            scratch.memory.copy(places.get(i).offset(), members.field(firstField + i), slot, length);
        }
    }
}
