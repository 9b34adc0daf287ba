package dev.mote.engine;

/**
 * The order in which {@link Workspace#select} takes reals: that of their values, with −0 as 0, and every NaN as one value
 * above +∞. A key is an integer in the same order.
 */
public final class OrderedBits {
    private OrderedBits() {}

    public static long key(double value) {
        long bits = Double.doubleToLongBits(value + 0.0);
        return bits ^ (bits >> (Long.SIZE - 1) >>> 1);
    }

    public static double value(long key) {
        return Double.longBitsToDouble(key ^ (key >> (Long.SIZE - 1) >>> 1));
    }
}
