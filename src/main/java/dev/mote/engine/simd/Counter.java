package dev.mote.engine.simd;

import dev.mote.program.Routine;
import java.util.List;

/** Fills a slot with consecutive words, for the programs that take a particle's or a quad's number. */
record Counter(Place first, Plan plan) {
    private static final Routine SUM =
            new Routine("count", parameters -> List.of(parameters.word().plus(parameters.word())));

    static Counter in(Arena.Pool pool) {
        Arena arena = pool.arena();
        Place first = arena.scalar();
        return new Counter(first, Planner.plan(SUM.program(arena.precision()), List.of(arena.counting(), first), pool));
    }

    Place place() {
        return plan.outputs().getFirst();
    }

    void run(Scratch scratch, int from, int count) {
        scratch.memory.setBits(first.offset(), from);
        plan.run(scratch, count);
    }
}
