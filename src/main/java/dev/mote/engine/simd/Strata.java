package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Span;
import dev.mote.program.Kernel;
import dev.mote.program.Layout;
import dev.mote.program.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The points of one tile's strata, measured from the tile's first stratum. One worker owns it. */
final class Strata {
    private static final long UNIFORM = 0xFFFF_FFFFL;

    private final Planned planned;
    private final Scratch scratch;
    private final int quads;

    /** The bits of each stratum's uniform, from {@link Planned#uniforms} on. */
    private final float[] memory;

    private boolean shared;
    private @Nullable Selection drawnFor;
    private int drawnFilter;

    /** The generator's plan, which all workers share. */
    record Planned(Arena arena, Counter counter, List<Place> inputs, int uniforms, Plan plan, Loop runningMaximum) {
        static Planned of(Backend backend, Layout layout) {
            Arena arena = new Arena(Precision.FLOAT32, backend);
            Planner planner = new Planner(arena.pool(Layout.TILE / Kernel.QUAD));
            Counter counter = Counter.in(planner);
            Program program = Selection.UNIFORMS.program(Precision.FLOAT32);
            List<Place> inputs = new ArrayList<>(List.of(counter.place()));
            while (inputs.size() < program.inputCount()) {
                inputs.add(arena.scalar());
            }
            int uniforms = arena.reserve(Layout.TILE);
            Map<Integer, Place> homes = new HashMap<>();
            for (int member = 0; member < Kernel.QUAD; member++) {
                homes.put(member, new Place(uniforms + member * layout.quadsPerTile(), false));
            }
            planner.addInto(program, inputs, homes);
            return new Planned(arena, counter, inputs, uniforms, planner.finish(), Scan.MAXIMUM.on(backend));
        }
    }

    Strata(Planned planned, Layout layout) {
        this.planned = planned;
        scratch = planned.arena.newScratch();
        memory = ((Floats) scratch.memory).array();
        quads = layout.quadsPerTile();
    }

    @SuppressWarnings("ReferenceEquality") // Each row has an order of its own, and this is the quick test for it.
    void draw(Selection selection, int filter, int tile) {
        shared = selection.scheme() == Resampling.SYSTEMATIC;
        if (selection != drawnFor || filter != drawnFilter) {
            drawnFor = selection;
            drawnFilter = filter;
            scratch.memory.setBits(planned.inputs.get(1).offset(), filter);
            int[] words = selection.words();
            for (int i = 0; i < words.length; i++) {
                scratch.memory.setBits(planned.inputs.get(2 + i).offset(), words[i]);
            }
        } else if (shared) {
            return;
        }
        planned.counter.start(scratch, shared ? 0 : tile * quads);
        planned.plan.run(scratch, shared ? 1 : quads);
    }

    long point(int stratum) {
        return ((long) stratum << Span.STRATUM_BITS) + uniform(memory, planned.uniforms + (shared ? 0 : stratum));
    }

    /** How many points lie below a position within the tile. */
    int pointsBelow(long position) {
        int stratum = (int) (position >>> Span.STRATUM_BITS);
        return point(stratum) < position ? stratum + 1 : stratum;
    }

    /**
     * Where one parent's offspring end, the next one's begin: this writes {@code firstMark + i} at the number of points
     * below {@code ends[i]}. A parent with no offspring is overwritten by the next.
     *
     * @param origin where the tile's first stratum begins
     */
    void mark(long[] ends, int from, int to, long origin, int[] marks, int firstMark) {
        if (shared) {
            markSystematic(ends, from, to, UNIFORM - point(0) - origin, marks, firstMark);
        } else {
            markStratified(ends, from, to, origin, marks, firstMark);
        }
    }

    /** Adding 2^32 − 1 − uniform to a position carries just when its stratum's point lies below it. */
    private static void markSystematic(long[] ends, int from, int to, long shift, int[] marks, int firstMark) {
        // The mask changes no index. It lets HotSpot drop the bounds check.
        int mask = marks.length - 1;
        for (int i = from; i < to; i++) {
            marks[(int) ((ends[i] + shift) >>> Span.STRATUM_BITS) & mask] = firstMark + i;
        }
    }

    private void markStratified(long[] ends, int from, int to, long origin, int[] marks, int firstMark) {
        int mask = marks.length - 1;
        float[] uniforms = memory;
        int first = planned.uniforms - (int) (origin >>> Span.STRATUM_BITS);
        long shift = UNIFORM - origin;
        for (int i = from; i < to; i++) {
            long end = ends[i];
            long carried = end + shift - uniform(uniforms, first + (int) (end >>> Span.STRATUM_BITS));
            marks[(int) (carried >>> Span.STRATUM_BITS) & mask] = firstMark + i;
        }
    }

    private static long uniform(float[] memory, int at) {
        return Float.floatToRawIntBits(memory[at]) & UNIFORM;
    }
}
