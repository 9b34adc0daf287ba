package dev.mote.filter.weights;

import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;

/**
 * Each particle's parent among those of the row before, as arrays on the engine. The parents are sorted.
 *
 * @param resampled its one element is 0 if each particle is its own parent, and otherwise 1
 * @param indices the parents, if they are not their own
 */
public record Parents(Integers resampled, Integers indices) {
    /** A run of so many parents is the most that one iteration writes in {@link #firstOffspring}. */
    private static final int BLOCK_BITS = 6;

    public IntValue isResampled(ArrayLoop loop) {
        return resampled.get(loop.constant(0));
    }

    public IntValue of(IntValue particle) {
        return isResampled(particle.loop()).select(indices.get(particle), particle);
    }

    /** The iterations that {@link #firstOffspring} takes. */
    public static int iterations(int count, int parentCount) {
        return Math.max(count, (parentCount >> BLOCK_BITS) + 1);
    }

    /**
     * One iteration of inverting some sorted parents. Element p of the result, up to p = parentCount, is the number of particles whose
     * parent is below p. So p's offspring lie from element p up to element p + 1.
     */
    public static void firstOffspring(IntValue i, Integers parents, int count, int parentCount, Integers into) {
        ArrayLoop loop = i.loop();
        IntValue particles = loop.integer(count);
        // A particle writes for its parent, and for the childless ones before that in the same block.
        loop.when(i.below(particles), () -> {
            IntValue parent = parents.get(i);
            IntValue blockStart = parent.shiftRight(BLOCK_BITS).shiftLeft(BLOCK_BITS);
            loop.forRange(afterParentOf(parents, i).max(blockStart), parent.plus(1), p -> into.set(p, i));
        });
        // That leaves the childless ones at the end of each block.
        IntValue start = i.shiftLeft(BLOCK_BITS);
        IntValue elements = loop.integer(parentCount + 1L);
        loop.when(start.below(elements), () -> {
            IntValue end = start.plus(1 << BLOCK_BITS).min(elements);
            IntValue next = parents.firstAbove(end.minus(1), loop.constant(0), particles);
            loop.forRange(afterParentOf(parents, next).max(start), end, p -> into.set(p, next));
        });
    }

    /** 1 more than the parent of the particle before this one, or 0 for the first. */
    private static IntValue afterParentOf(Integers parents, IntValue particle) {
        return particle.is(0)
                .select(particle, parents.get(particle.minus(1).max(0)).plus(1));
    }
}
