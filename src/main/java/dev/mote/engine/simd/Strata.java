package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Span;
import dev.mote.program.Kernel;
import dev.mote.program.Layout;
import dev.mote.program.Program;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The points of one tile's strata, measured from the tile's first stratum. One worker owns it. */
final class Strata {
    private static final long UNIFORM = 0xFFFF_FFFFL;

    private final Planned planned;
    private final Scratch scratch;
    private final int quads;

    /** 2^32 − 1 − uniform for each stratum. Adding it to a position there carries just when the point lies below. */
    private final long[] complements = new long[Layout.TILE];

    private boolean shared;
    private @Nullable Selection drawnFor;
    private int drawnFilter;

    /** The generator's plan, which all workers share. */
    record Planned(Arena arena, Counter counter, List<Place> inputs, Plan plan) {
        static Planned of(Vectors vectors) {
            Arena arena = new Arena(Precision.FLOAT32, vectors);
            Arena.Pool pool = arena.pool(Layout.TILE / Kernel.QUAD);
            Counter counter = Counter.in(pool);
            Program program = Selection.UNIFORMS.program(Precision.FLOAT32);
            List<Place> inputs = new ArrayList<>(List.of(counter.place()));
            while (inputs.size() < program.inputCount()) {
                inputs.add(arena.scalar());
            }
            return new Planned(arena, counter, inputs, Planner.plan(program, inputs, pool));
        }
    }

    Strata(Planned planned, Layout layout) {
        this.planned = planned;
        scratch = planned.arena.newScratch();
        quads = layout.quadsPerTile();
    }

    @SuppressWarnings("ReferenceEquality") // Each row has an order of its own, and this is the quick test for it.
    void draw(Selection selection, int filter, int tile) {
        shared = selection.scheme() == Resampling.SYSTEMATIC;
        if (shared && selection == drawnFor && filter == drawnFilter) {
            return;
        }
        drawnFor = selection;
        drawnFilter = filter;
        scratch.memory.setBits(planned.inputs.get(1).offset(), filter);
        int[] words = selection.words();
        for (int i = 0; i < words.length; i++) {
            scratch.memory.setBits(planned.inputs.get(2 + i).offset(), words[i]);
        }
        int count = shared ? 1 : quads;
        planned.counter.run(scratch, shared ? 0 : tile * quads, count);
        planned.plan.run(scratch, count);
        float[] memory = ((Floats) scratch.memory).array();
        for (int member = 0; member < (shared ? 1 : Kernel.QUAD); member++) {
            complement(memory, planned.plan.output(member), member * quads, count);
        }
    }

    private void complement(float[] uniforms, int from, int to, int count) {
        for (int i = 0; i < count; i++) {
            complements[to + i] = ~Float.floatToRawIntBits(uniforms[from + i]) & UNIFORM;
        }
    }

    long[] complements() {
        return complements;
    }

    long point(int stratum) {
        return ((long) stratum << Span.STRATUM_BITS) + UNIFORM - complements[shared ? 0 : stratum];
    }

    /** How many points lie below a position within the tile. */
    int pointsBelow(long position) {
        int stratum = (int) (position >>> Span.STRATUM_BITS);
        return point(stratum) < position ? stratum + 1 : stratum;
    }
}
