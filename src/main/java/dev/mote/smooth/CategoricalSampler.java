package dev.mote.smooth;

import dev.mote.engine.ParallelLoop;
import java.util.SplittableRandom;

/** Draws particle indices by weight, on the host. It is not thread-safe. */
final class CategoricalSampler {
    private final ParallelLoop threads;
    private final SplittableRandom random;

    CategoricalSampler(ParallelLoop threads, long seed) {
        this.threads = threads;
        random = new SplittableRandom(seed);
    }

    /** Systematic resampling and then a Fisher-Yates shuffle, so each element is marginally categorical. */
    int[] draw(StoredWeights weights, int count) {
        int[] drawn = new int[count];
        double[] cumulative = weights.cumulative();
        double total = cumulative[cumulative.length - 1];
        double scale = count / total;
        double uniform = random.nextDouble();
        threads.forParts(weights.count(), (part, from, to) -> {
            double offset = cumulative[part] * scale + uniform;
            int first = cumulative[part] == total ? count : (int) offset;
            int end = cumulative[part + 1] == total ? count : (int) (cumulative[part + 1] * scale + uniform);
            if (first < Math.min(count, end)) {
                invert(weights, from, to, scale, offset, drawn, Math.min(count, end));
            }
        });
        for (int i = count - 1; i > 0; i--) {
            int other = (int) Math.unsignedMultiplyHigh(random.nextLong(), i + 1);
            int swapped = drawn[i];
            drawn[i] = drawn[other];
            drawn[other] = swapped;
        }
        return drawn;
    }

    /**
     * Inverts one part's cumulative weights with no branch on a weight: each particle writes its index at its first
     * offspring's position, and a running maximum fills the rest. Trailing particles of zero weight get none by rounding.
     */
    private static void invert(
            StoredWeights weights, int from, int to, double scale, double offset, int[] drawn, int end) {
        int last = to - 1;
        while (weights.get(last) == 0) {
            last--;
        }
        double sum = 0;
        for (int particle = from, i = (int) offset; particle <= last && i < end; particle++) {
            drawn[i] = particle;
            sum += weights.get(particle);
            i = (int) (sum * scale + offset);
        }
        for (int i = (int) offset + 1; i < end; i++) {
            drawn[i] = Math.max(drawn[i], drawn[i - 1]);
        }
    }
}
