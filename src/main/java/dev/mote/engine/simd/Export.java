package dev.mote.engine.simd;

/** Copies a slot to the tile's place in one of the {@link Scratch#targets}. */
record Export(int from, int target) implements Draft, Plan.Step {
    @Override
    public void run(Scratch scratch, int count) {
        scratch.targets[target].copy(scratch.slot, scratch.memory, from, count);
    }
}
