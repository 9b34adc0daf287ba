package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Queues draws of a fixed number of particle indices by systematic resampling. The host supplies a few random words for each. */
final class SystematicSampler {
    /** One draw in 2 to this power is found first, and bounds the search for those that follow it. */
    private static final int GUIDE_BITS = 5;

    private final Workspace workspace;
    private final int count;
    private final SplittableRandom random;
    private final SplittableRandom orders;
    private final Integers guide;
    private @Nullable Integers permutation;

    /** Cumulative weights in fixed point. Element first + i is the total up to and including particle i. */
    record Cdf(Integers ends, int first, int particles, long total) {
        static Cdf of(WeightedParticles particles) {
            return new Cdf(particles.cumulativeWeights(), 1, particles.count(), particles.totalWeight());
        }
    }

    SystematicSampler(Workspace workspace, int count, long seed) {
        this.workspace = workspace;
        this.count = count;
        random = new SplittableRandom(seed);
        orders = random.split();
        guide = workspace.ints(1, ((count - 1) >> GUIDE_BITS) + 2);
    }

    void drawSorted(Cdf cdf, Integers into) {
        draw(cdf, into, k -> k);
    }

    /**
     * The same draws in a random order. It applies one permutation twice, between three rotations of this call's own. So each element
     * is marginally categorical whatever the earlier calls gave, and two calls are alike with a probability of only 1 / count².
     */
    void drawShuffled(Cdf cdf, Integers into) {
        Integers order = permutation == null ? shuffle() : permutation;
        permutation = order;
        int[] shifts = orders.ints(3, 0, count).toArray();
        draw(cdf, into, k -> {
            IntValue once = order.get(rotate(k, shifts[0], count));
            return rotate(order.get(rotate(once, shifts[1], count)), shifts[2], count);
        });
    }

    private void draw(Cdf cdf, Integers into, UnaryOperator<IntValue> place) {
        long stratum = Long.MAX_VALUE / count;
        long offset = random.nextLong(stratum);
        UnaryOperator<IntValue> point = k -> {
            ArrayLoop loop = k.loop();
            return k.times(loop.integer(stratum)).plus(loop.integer(offset)).timesHigh(loop.integer(2 * cdf.total));
        };
        workspace.forEach("draw_guide", guide.length(), (loop, j) -> {
            IntValue k = j.shiftLeft(GUIDE_BITS).min(loop.integer(count - 1));
            IntValue last = loop.integer(cdf.first + cdf.particles - 1L);
            guide.set(j, cdf.ends.firstAbove(point.apply(k), loop.integer(cdf.first), last));
        });
        workspace.forEach("draw_indices", count, (loop, k) -> {
            IntValue j = k.shiftRight(GUIDE_BITS);
            IntValue found = search(cdf.ends, point.apply(k), guide.get(j), guide.get(j.plus(1)));
            into.set(place.apply(k), found.minus(loop.integer(cdf.first)));
        });
    }

    /** As {@link Integers#firstAbove}, with steps whose number and branches do not depend on the point. So searches can overlap. */
    private static IntValue search(Integers ends, IntValue point, IntValue from, IntValue to) {
        IntValue low = from.variable();
        IntValue candidates = to.minus(from).plus(1).variable();
        point.loop().repeatWhile(() -> candidates.above(1), () -> {
            IntValue half = candidates.shiftRight(1);
            IntValue isPassed =
                    ends.get(low.plus(half).minus(1)).minus(point.plus(1)).shiftRight(Long.SIZE - 1);
            low.set(low.plus(half.and(isPassed)));
            candidates.set(candidates.minus(half));
        });
        return low;
    }

    /** A uniform permutation, by the Fisher-Yates shuffle. */
    private Integers shuffle() {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            int other = orders.nextInt(i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        return workspace.integers(HostArray.of(order));
    }

    /** (k − shift) mod count, where both are below the count. */
    static IntValue rotate(IntValue k, long shift, int count) {
        IntValue moved = k.minus(k.loop().integer(shift));
        return moved.plus(moved.shiftRight(Long.SIZE - 1).and(k.loop().integer(count)));
    }
}
