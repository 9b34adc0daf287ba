package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Reals;
import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;

/**
 * An array in one of the two precisions. Words and booleans live in it too: a word as the real with its bits, and
 * a boolean as 1 or 0. The bulk methods take another array of the same precision.
 */
sealed interface RealArray permits DoubleArray, FloatArray {
    static RealArray allocate(Precision precision, int length) {
        return precision == Precision.FLOAT64 ? DoubleArray.of(length) : FloatArray.of(length);
    }

    /** Some arrays of one length as the columns of a workspace's, in the same memory. */
    static Reals asColumns(Type real, int length, RealArray... arrays) {
        return new Reals(
                new HostArray(real, Stream.of(arrays).map(RealArray::array).toArray(), length));
    }

    /** The {@code double[]} or {@code float[]}. */
    Object array();

    MemorySegment segment();

    double get(int at);

    /** Stores a value, rounded to the precision. */
    void set(int at, double value);

    long bits(int at);

    void setBits(int at, long bits);

    void fill(int at, int count, double value);

    void subtract(int at, int count, double amount);

    /** Sets place {@code at + i} to the source's {@code base + indices[i]}. */
    void gather(int at, RealArray source, int base, int[] indices, int count);

    /** Sets place {@code base + indices[i]} to this array's {@code from + i}. */
    void scatter(int base, int from, int[] indices, int count);

    /** Lists the places, counted from {@code at}, that hold true, and returns how many there are. */
    int listTrue(int at, int count, int[] indices);

    /** The first place, counted from {@code at}, that holds a value, or else 0. */
    default int find(int at, int count, double value) {
        for (int i = 0; i < count; i++) {
            if (get(at + i) == value) {
                return i;
            }
        }
        return 0;
    }

    /** The largest of 16 values. Where there is a NaN, it may give any of them. */
    default double largestOf16(int at) {
        return Math.max(
                Math.max(largestOf4(at), largestOf4(at + 4)), Math.max(largestOf4(at + 8), largestOf4(at + 12)));
    }

    private double largestOf4(int at) {
        return Math.max(Math.max(get(at), get(at + 1)), Math.max(get(at + 2), get(at + 3)));
    }

    /** The pairwise sum of 16 values, which adds the upper half to the lower at each step. */
    double sumOf16(int at);

    /** Sets {@code cdf[to + i]} to this array's {@code at + i}, scaled and rounded to the nearest integer. */
    void round(int at, int count, double scale, int[] cdf, int to);

    default void copy(int at, RealArray source, int from, int count) {
        System.arraycopy(source.array(), from, array(), at, count);
    }

    default void setAll(int at, double[] values) {
        for (int i = 0; i < values.length; i++) {
            set(at + i, values[i]);
        }
    }

    default double[] toDoubles(int at, int count) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = get(at + i);
        }
        return values;
    }
}
