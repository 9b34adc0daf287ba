package dev.mote.program.array;

import dev.mote.program.Type;
import java.util.Arrays;

/** An array in the Java heap. It is the CPU engines' storage, and what goes to and from any engine's. */
public final class HostArray implements ArrayStorage {
    private final Type type;
    private final Object[] data;
    private final int length;

    /** Wraps columns, each a primitive array of the type with at least so many elements. */
    public HostArray(Type type, Object[] data, int length) {
        this.type = type;
        this.data = data;
        this.length = length;
    }

    public static HostArray zeros(Type type, int columns, int length) {
        Object[] data = new Object[columns];
        for (int column = 0; column < columns; column++) {
            data[column] = switch (type) {
                case F32 -> new float[length];
                case F64 -> new double[length];
                case I32, BOOL -> new int[length];
                case I64 -> new long[length];
            };
        }
        return new HostArray(type, data, length);
    }

    /** Some numbers, rounded to a real type. */
    public static HostArray of(Type real, double[]... columns) {
        HostArray array = zeros(real, columns.length, columns.length == 0 ? 0 : columns[0].length);
        for (int column = 0; column < columns.length; column++) {
            for (int i = 0; i < array.length; i++) {
                array.setBits(column, i, real.encode(columns[column][i]));
            }
        }
        return array;
    }

    public static HostArray of(int[]... columns) {
        return new HostArray(Type.I32, Arrays.copyOf(columns, columns.length, Object[].class), columns[0].length);
    }

    public static HostArray of(long[]... columns) {
        return new HostArray(Type.I64, Arrays.copyOf(columns, columns.length, Object[].class), columns[0].length);
    }

    @Override
    public Type type() {
        return type;
    }

    @Override
    public int columns() {
        return data.length;
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public HostArray columns(int first, int count) {
        return new HostArray(type, Arrays.copyOfRange(data, first, first + count), length);
    }

    /** The primitive arrays themselves. */
    public Object[] data() {
        return data;
    }

    /** An integer's value, or a real's bits. */
    public long bits(int column, int index) {
        return switch (data[column]) {
            case double[] values -> type.encode(values[index]);
            case float[] values -> Integer.toUnsignedLong(Float.floatToRawIntBits(values[index]));
            case int[] values -> values[index];
            default -> longs(column)[index];
        };
    }

    public void setBits(int column, int index, long bits) {
        switch (data[column]) {
            case double[] values -> values[index] = Double.longBitsToDouble(bits);
            case float[] values -> values[index] = Float.intBitsToFloat((int) bits);
            case int[] values -> values[index] = (int) bits;
            default -> longs(column)[index] = bits;
        }
    }

    /** A column of a 64-bit integer array, not copied. */
    public long[] longs(int column) {
        return (long[]) data[column];
    }

    /** A column of a 32-bit integer array, not copied. */
    public int[] ints(int column) {
        return (int[]) data[column];
    }

    /** A copy of a column of reals. */
    public double[] doubles(int column) {
        if (data[column] instanceof double[] values) {
            return Arrays.copyOf(values, length);
        }
        float[] values = (float[]) data[column];
        double[] wide = new double[length];
        for (int i = 0; i < length; i++) {
            wide[i] = values[i];
        }
        return wide;
    }

    /** Copies of all its columns of reals. */
    public double[][] doubles() {
        double[][] columns = new double[data.length][];
        Arrays.setAll(columns, this::doubles);
        return columns;
    }

    /** Overwrites the start of each column with all of another array's. */
    public void copyFrom(HostArray source) {
        for (int column = 0; column < source.data.length; column++) {
            System.arraycopy(source.data[column], 0, data[column], 0, source.length);
        }
    }

    public HostArray copy() {
        HostArray copy = zeros(type, data.length, length);
        copy.copyFrom(this);
        return copy;
    }
}
