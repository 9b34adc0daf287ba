package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Span;
import dev.mote.program.Kernel;
import dev.mote.program.Layout;
import dev.mote.program.Routine;
import dev.mote.program.Value;
import dev.mote.program.Word;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The points of one tile's strata, measured from the tile's first stratum. One worker owns it. */
final class Strata {
    private final Planned planned;
    private final Scratch scratch;
    private final float[] memory;
    private final Layout layout;
    private boolean isShared;

    /**
     * The generator's plans, which all workers share.
     *
     * @param inputs the tile's first quad, and then the other inputs of {@link Selection#UNIFORMS}
     */
    record Planned(Arena arena, List<Place> inputs, int points, Plan stratified, Plan systematic) {
        static Planned of(Backend backend, Layout layout) {
            Arena arena = new Arena(Precision.FLOAT32, backend);
            List<Place> inputs = new ArrayList<>();
            while (inputs.size() < Selection.UNIFORMS.program(Precision.FLOAT32).inputCount()) {
                inputs.add(arena.scalar());
            }
            int points = arena.reserve(2 * Layout.TILE);
            return new Planned(
                    arena,
                    inputs,
                    points,
                    plan(arena, inputs, points, layout, false),
                    plan(arena, inputs, points, layout, true));
        }

        /** Each lane is a quad. Its members' points go to the four quarters of the tile. */
        private static Plan plan(Arena arena, List<Place> inputs, int points, Layout layout, boolean isShared) {
            Routine routine = new Routine("points", parameters -> {
                List<Word> words = parameters.words(inputs.size());
                Word place = parameters.word();
                words.set(0, isShared ? place.graph().word(0) : words.getFirst().plus(place));
                List<Value> uniforms = Selection.UNIFORMS.call(words);
                List<Word> results = new ArrayList<>();
                for (int member = 0; member < Kernel.QUAD; member++) {
                    Word start =
                            place.plus((long) member * layout.quadsPerTile()).shiftLeft(Span.STRATUM_BITS);
                    results.add(start.plus((Word) uniforms.get(isShared ? 0 : member)));
                }
                return results;
            });
            List<Place> places = new ArrayList<>(inputs);
            places.add(arena.counting());
            Map<Integer, Place> homes = new HashMap<>();
            for (int member = 0; member < Kernel.QUAD; member++) {
                homes.put(member, new Place(points + member * layout.quadsPerTile(), false));
            }
            Planner planner = new Planner(arena.pool(Layout.TILE / Kernel.QUAD));
            planner.add(routine.program(Precision.FLOAT32), places, homes);
            return planner.finish();
        }
    }

    Strata(Planned planned, Layout layout) {
        this.planned = planned;
        this.layout = layout;
        scratch = planned.arena.newScratch();
        memory = ((Floats) scratch.memory).array();
    }

    void reset(Selection order, int stream) {
        scratch.memory.setBits(planned.inputs.get(1).offset(), stream);
        int[] words = order.words();
        for (int i = 0; i < words.length; i++) {
            scratch.memory.setBits(planned.inputs.get(2 + i).offset(), words[i]);
        }
        isShared = order.scheme() == Resampling.SYSTEMATIC;
        if (isShared) {
            planned.systematic.run(scratch, layout.quadsPerTile());
        }
    }

    void draw(int tile) {
        if (!isShared) {
            scratch.memory.setBits(planned.inputs.getFirst().offset(), (long) tile * layout.quadsPerTile());
            planned.stratified.run(scratch, layout.quadsPerTile());
        }
    }

    /** The array that holds the points' bits, from {@link #firstPoint} on. */
    Reals points() {
        return scratch.memory;
    }

    int firstPoint() {
        return planned.points;
    }

    int point(int stratum) {
        return Float.floatToRawIntBits(memory[planned.points + stratum]);
    }

    /** How many points lie below a position within the tile. */
    int pointsBelow(int position) {
        int stratum = position >>> Span.STRATUM_BITS;
        return stratum + ((point(stratum) - position) >>> (Integer.SIZE - 1));
    }
}
