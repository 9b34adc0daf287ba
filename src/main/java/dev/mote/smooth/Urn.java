package dev.mote.smooth;

import dev.mote.filter.Sharing;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws particles by their weights, on the host. It is filled again for each row, and one thread owns it. */
final class Urn {
    /** A weight below e to minus this power counts as 0. */
    private static final int DEPTH = 64;

    private static final int STEPS_PER_UNIT = 32;
    private static final double[] WEIGHTS = IntStream.rangeClosed(0, DEPTH * STEPS_PER_UNIT)
            .mapToDouble(step -> step == DEPTH * STEPS_PER_UNIT ? 0 : StrictMath.exp(-(step + 0.5) / STEPS_PER_UNIT))
            .toArray();

    private final Sharing threads;
    private final SplittableRandom random;

    /** The running weight within each part of the particles, and that before each part. */
    private double[] running = {};

    private double[] before = {};

    Urn(Sharing threads, long seed) {
        this.threads = threads;
        random = new SplittableRandom(seed);
    }

    /**
     * The weight for a log-weight of at most about 0, within 3e-9 of itself. It has the same bits on any machine, which
     * {@code Math.exp} does not promise, and is several times as quick as {@code StrictMath.exp}.
     */
    static double weight(double logWeight) {
        double depth = logWeight > -DEPTH ? -logWeight : DEPTH;
        int step = (int) (depth * STEPS_PER_UNIT);
        double rest = (step + 0.5) / STEPS_PER_UNIT - depth;
        return WEIGHTS[step] * (1 + rest * (1 + rest * (0.5 + rest * (1.0 / 6))));
    }

    /** Takes log-weights, of which the largest is at most 0 and not far below. */
    void fill(double[] logWeights) {
        running = running.length == logWeights.length ? running : new double[logWeights.length];
        before = new double[Sharing.partsOf(running.length) + 1];
        threads.forParts(
                running.length, (part, from, to) -> before[part + 1] = accumulate(logWeights, running, from, to));
        for (int part = 1; part < before.length; part++) {
            before[part] += before[part - 1];
        }
    }

    /** A systematic sample in random order, so that each place holds a particle with the chance of its weight. */
    int[] draw(int count) {
        int[] drawn = new int[count];
        double spacing = before[before.length - 1] / count;
        double offset = random.nextDouble();
        threads.forParts(running.length, (part, from, to) -> {
            int last = to - 1;
            while (last > from && running[last] == running[last - 1]) {
                last--;
            }
            int particle = from;
            int end = pointsBelow(part + 1, spacing, offset, count);
            for (int i = pointsBelow(part, spacing, offset, count); i < end; i++) {
                double point = Math.max(0, (i + offset) * spacing - before[part]);
                while (particle < last && running[particle] <= point) {
                    particle++;
                }
                drawn[i] = particle;
            }
        });
        for (int i = count - 1; i > 0; i--) {
            int other = (int) Math.unsignedMultiplyHigh(random.nextLong(), i + 1);
            int held = drawn[i];
            drawn[i] = drawn[other];
            drawn[other] = held;
        }
        return drawn;
    }

    private int pointsBelow(int part, double spacing, double offset, int count) {
        return before[part] == before[before.length - 1]
                ? count
                : (int) Math.min(count, Math.ceil(before[part] / spacing - offset));
    }

    private static double accumulate(double[] logWeights, double[] running, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += weight(logWeights[i]);
            running[i] = sum;
        }
        return sum;
    }
}
