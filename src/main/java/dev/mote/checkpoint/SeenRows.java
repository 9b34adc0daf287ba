package dev.mote.checkpoint;

import dev.mote.data.Row;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Enough of the rows that a filter has taken to know them again. Its size does not grow with them. */
public final class SeenRows {
    /** The latest rows, which are known one by one. */
    static final int RECENT = 4096;

    private final double[] times = new double[RECENT];
    private final long[] marks = new long[RECENT];
    private long count;
    private long chain;
    private double firstTime;
    private long firstMark;

    public long count() {
        return count;
    }

    public void add(Row row) {
        long mark = mark(row);
        if (count == 0) {
            firstTime = row.time();
            firstMark = mark;
        }
        chain = link(chain, row);
        times[(int) (count % RECENT)] = row.time();
        marks[(int) (count++ % RECENT)] = mark;
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(count);
        out.writeLong(chain);
        out.writeDouble(firstTime);
        out.writeLong(firstMark);
        for (long place = oldest(); place < count; place++) {
            out.writeDouble(time(place));
            out.writeLong(marks[(int) (place % RECENT)]);
        }
    }

    public static SeenRows read(DataInput in) throws IOException {
        SeenRows seen = new SeenRows();
        seen.count = in.readLong();
        seen.chain = in.readLong();
        seen.firstTime = in.readDouble();
        seen.firstMark = in.readLong();
        for (long place = seen.oldest(); place < seen.count; place++) {
            seen.times[(int) (place % RECENT)] = in.readDouble();
            seen.marks[(int) (place % RECENT)] = in.readLong();
        }
        return seen;
    }

    /** The place, from 0, of the first of the recent rows. */
    long oldest() {
        return Math.max(0, count - RECENT);
    }

    /** Whether the row at a place is known by itself, and not only through the chain. */
    boolean knows(long place) {
        return place < count && (place == 0 || place >= oldest());
    }

    /** The time of a row that it {@link #knows}. */
    double time(long place) {
        return place == 0 ? firstTime : times[(int) (place % RECENT)];
    }

    /** Whether a row that it {@link #knows} had this time and these values. */
    boolean matches(long place, Row row) {
        return time(place) == row.time() && mark(row) == (place == 0 ? firstMark : marks[(int) (place % RECENT)]);
    }

    long chain() {
        return chain;
    }

    /** The hash of some rows and one more, given that of those rows. */
    static long link(long chain, Row row) {
        return mix(mix(chain, Double.doubleToLongBits(row.time())), mark(row));
    }

    private static long mark(Row row) {
        long mark = 0;
        for (double[] values : new double[][] {row.observations(), row.inputs()}) {
            for (double value : values) {
                mark = mix(mark, Double.doubleToLongBits(value));
            }
        }
        return mark;
    }

    /** SplitMix64's step. It is one-to-one in either argument, so a change of one value always shows. */
    private static long mix(long hash, long word) {
        long mixed = (hash ^ word) + 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}
