package dev.mote.smooth;

import dev.mote.engine.ParallelLoop;

/**
 * The history's storage format for weights: float32, which is as fine as the engines resample by. Its exponential is its
 * own, so the filter's {@code Weights} would give other bits.
 *
 * @param cumulative the weight before each of the {@linkplain ParallelLoop#partsOf parts}, and then the total
 */
record StoredWeights(SlabAllocator.Slice<float[]> values, int count, double[] cumulative) {
    /** The power of 2 whose exponent field is 0, so that it gives a weight of 0. */
    private static final float MIN_POWER = -127;
    /** Adding this rounds a power to an integer, and leaves its exponent field in the sum's last bits. */
    private static final float SHIFTER = 0x1.8p23f - MIN_POWER;

    private static final int BLOCK = 1024;
    private static final int FRACTION_BITS = 23;
    private static final double LOG_TWO = 0.6931471805599453;

    /**
     * Stores exp(logWeight − max), as 2^k times a Taylor series for the remainder. Unlike {@code Math.exp}, that has the
     * same bits on any machine. HotSpot vectorises it only if each loop is short.
     */
    static StoredWeights of(double[] logWeights, double max, SlabAllocator.Slice<float[]> slice, ParallelLoop threads) {
        double[] cumulative = new double[ParallelLoop.partsOf(logWeights.length) + 1];
        threads.forParts(logWeights.length, (part, from, to) -> {
            float[] powers = new float[BLOCK];
            float[] weights = new float[BLOCK];
            for (int start = from; start < to; start += BLOCK) {
                int length = Math.min(BLOCK, to - start);
                toBaseTwo(logWeights, start, length, max, powers);
                reduceRange(powers, weights, length);
                multiplyBySeries(powers, weights, length);
                System.arraycopy(weights, 0, slice.array(), slice.offset() + start, length);
            }
            cumulative[part + 1] = sum(slice.array(), slice.offset() + from, slice.offset() + to);
        });
        for (int part = 1; part < cumulative.length; part++) {
            cumulative[part] += cumulative[part - 1];
        }
        return new StoredWeights(slice, logWeights.length, cumulative);
    }

    static StoredWeights of(double[] logWeights, double max, ParallelLoop threads) {
        return of(logWeights, max, new SlabAllocator.Slice<>(new float[logWeights.length], 0), threads);
    }

    float get(int particle) {
        return values.array()[values.offset() + particle];
    }

    private static void toBaseTwo(double[] logWeights, int from, int count, double max, float[] powers) {
        for (int i = 0; i < count; i++) {
            powers[i] = (float) ((logWeights[from + i] - max) * (1 / LOG_TWO));
        }
    }

    private static void reduceRange(float[] powers, float[] scales, int count) {
        for (int i = 0; i < count; i++) {
            float power = Math.max(powers[i], MIN_POWER);
            float shifted = power + SHIFTER;
            scales[i] = Float.intBitsToFloat(Float.floatToRawIntBits(shifted) << FRACTION_BITS);
            powers[i] = (power - (shifted - SHIFTER)) * (float) LOG_TWO;
        }
    }

    private static void multiplyBySeries(float[] remainders, float[] scales, int count) {
        for (int i = 0; i < count; i++) {
            float x = remainders[i];
            scales[i] *= 1 + x * (1 + x * (1f / 2 + x * (1f / 6 + x * (1f / 24 + x * (1f / 120 + x * (1f / 720))))));
        }
    }

    /** Two accumulators, so that neither addition waits for the other. */
    private static double sum(float[] weights, int from, int to) {
        double even = 0;
        double odd = 0;
        for (int i = from; i + 1 < to; i += 2) {
            even += weights[i];
            odd += weights[i + 1];
        }
        return even + odd + ((to - from) % 2 == 0 ? 0 : weights[to - 1]);
    }
}
