package dev.mote.engine.host;

import dev.mote.engine.OrderedBits;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A growing list of values, as {@link OrderedBits} keys, with positive integer weights. A search reorders it. */
final class WeightedValues {
    private static final int FIRST_CAPACITY = 16;

    private long[] keys = new long[FIRST_CAPACITY];
    private long[] weights = new long[FIRST_CAPACITY];
    private int size;

    /** It leaves out a value of no weight, and merges one that repeats the last, as those of a count mostly do. */
    void add(long key, long weight) {
        if (size > 0 && keys[size - 1] == key) {
            weights[size - 1] += weight;
        } else if (weight > 0) {
            if (size == keys.length) {
                keys = Arrays.copyOf(keys, 2 * size);
                weights = Arrays.copyOf(weights, 2 * size);
            }
            keys[size] = key;
            weights[size++] = weight;
        }
    }

    void addAll(WeightedValues other) {
        for (int i = 0; i < other.size; i++) {
            add(other.keys[i], other.weights[i]);
        }
    }

    /** The least value at which the cumulative weight reaches an amount, by quickselect. */
    double select(long amount) {
        // Which pivots are picked changes the time alone.
        SplittableRandom pivots = new SplittableRandom(0);
        long wanted = amount;
        int from = 0;
        int to = size;
        while (true) {
            long pivot = keys[pivots.nextInt(from, to)];
            int equalFrom = partition(from, to, pivot);
            long below = weightOf(from, equalFrom);
            if (wanted <= below) {
                to = equalFrom;
                continue;
            }
            int equalTo = partition(equalFrom, to, pivot + 1);
            wanted -= below + weightOf(equalFrom, equalTo);
            if (wanted <= 0) {
                return OrderedBits.value(pivot);
            }
            from = equalTo;
        }
    }

    private long weightOf(int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += weights[i];
        }
        return sum;
    }

    /** Moves the keys below a limit to the front, and returns where they end. It always swaps, to spare a branch. */
    private int partition(int from, int to, long limit) {
        int end = from;
        for (int i = from; i < to; i++) {
            long key = keys[i];
            long weight = weights[i];
            keys[i] = keys[end];
            weights[i] = weights[end];
            keys[end] = key;
            weights[end] = weight;
            end += key < limit ? 1 : 0;
        }
        return end;
    }
}
