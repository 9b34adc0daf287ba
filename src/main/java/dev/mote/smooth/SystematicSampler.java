package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.Lists;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** Queues draws of a fixed number of particle indices by systematic resampling. The host supplies a few random words for each. */
final class SystematicSampler {
    /** One draw in 2 to this power is found first, and bounds the search for those that follow it. */
    private static final int GUIDE_BITS = 4;

    private static final int SHUFFLE_ROUNDS = 4;

    private final Workspace workspace;
    private final int count;
    private final SplittableRandom random;
    private final Integers guide;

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
        guide = workspace.ints(1, ((count - 1) >> GUIDE_BITS) + 2);
    }

    void drawSorted(Cdf cdf, Integers into) {
        draw(cdf, into, k -> k);
    }

    /** The same draws in a random order, so that each element is marginally categorical. */
    void drawShuffled(Cdf cdf, Integers into) {
        draw(cdf, into, this::permute);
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
            IntValue found = cdf.ends.firstAbove(point.apply(k), guide.get(j), guide.get(j.plus(1)));
            into.set(place.apply(k), found.minus(loop.integer(cdf.first)));
        });
    }

    /**
     * A random permutation of the numbers below the count. Each round of the hash is a bijection of those below a power of 2, so
     * repeating it comes back below the count. A uniform rotation follows, which makes each number's image exactly uniform.
     */
    private IntValue permute(IntValue k) {
        ArrayLoop loop = k.loop();
        int bits = Math.max(2, Integer.SIZE - Integer.numberOfLeadingZeros(count - 1));
        IntValue mask = loop.integer((1L << bits) - 1);
        IntValue size = loop.integer(count);
        // The high word of a product with this is a shift right by half the bits, and the kernel is the same for any
        // count.
        IntValue halving = loop.integer(1L << (Long.SIZE - Math.max(2, bits / 2)));
        List<IntValue> factors = Lists.build(SHUFFLE_ROUNDS, _ -> loop.integer(random.nextLong() | 1));
        List<IntValue> addends = Lists.build(SHUFFLE_ROUNDS, _ -> loop.integer(random.nextLong()));
        IntValue image = k.variable();
        IntValue isOutside = loop.constant(1).variable();
        loop.repeatWhile(() -> isOutside, () -> {
            for (int round = 0; round < SHUFFLE_ROUNDS; round++) {
                IntValue mixed =
                        image.times(factors.get(round)).plus(addends.get(round)).and(mask);
                image.set(mixed.xor(mixed.timesHigh(halving)));
            }
            isOutside.set(image.below(size).not());
        });
        IntValue rotated = image.minus(loop.integer(random.nextInt(count)));
        return rotated.plus(rotated.shiftRight(Long.SIZE - 1).and(size));
    }
}
