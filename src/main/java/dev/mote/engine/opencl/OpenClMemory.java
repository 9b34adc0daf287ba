package dev.mote.engine.opencl;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.device.DeviceLevel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jocl.cl_mem;

/** A batch's buffers, and the transfers to and from them. */
final class OpenClMemory {
    /** The most values in one transfer, so that a large column needs no second copy on the host. */
    private static final int TRANSFER = 1 << 20;

    final cl_mem[] generations = new cl_mem[2];

    final cl_mem logWeights;
    final cl_mem ancestors;

    /** For each filter, whether the last row that could postpone a resampling did so. */
    final cl_mem postponed;

    /** The CDFs of all levels, and the table of levels that cdf.cl describes. */
    final cl_mem cdf;

    final cl_mem levelTable;
    final List<DeviceLevel> levels;

    /** The Spans of cdf.cl, of four longs each. */
    final cl_mem spans;

    /** The records of each level's tiles. The last holds the filters' own, for each row of a block. */
    final List<cl_mem> records = new ArrayList<>();

    private final CommandQueue queue;
    private final BatchShape shape;
    private final int width;

    OpenClMemory(CommandQueue queue, BatchShape shape, int rowsPerBlock) {
        this.queue = queue;
        this.shape = shape;
        width = shape.realBytes();
        Arrays.setAll(generations, _ -> queue.allocate((long) shape.slots() * shape.columns() * width));
        logWeights = queue.allocate((long) shape.slots() * width);
        ancestors = queue.allocate((long) shape.slots() * Integer.BYTES);
        postponed = queue.allocate((long) shape.filters() * Integer.BYTES);
        levels = DeviceLevel.of(shape);
        ByteBuffer table = bytes(3 * Long.BYTES * levels.size());
        long recordBytes = (long) WeightSummary.fields(shape.columns()) * shape.filters() * width;
        for (DeviceLevel level : levels) {
            table.putLong(level.layout().particles())
                    .putLong(level.firstCdf())
                    .putLong(level.layout().padded());
            records.add(
                    queue.allocate(recordBytes * (level.layout().tiles() > 1 ? level.recordSpacing() : rowsPerBlock)));
        }
        cdf = queue.allocate(levels.getLast().endCdf() * Integer.BYTES);
        int tiles = shape.layout().tiles();
        spans = queue.allocate(4L * Long.BYTES * (tiles == 1 ? 1 : (tiles + 1L) * shape.filters()));
        levelTable = queue.allocate(table.position());
        queue.write(levelTable, 0, table);
    }

    /** Writes the record of a row before the first, at the start of the block: a maximum of 0, and sums of 1. */
    void openRecords() {
        ByteBuffer first = bytes(WeightSummary.fields(0) * shape.filters() * width);
        while (first.hasRemaining()) {
            put(first, shape.real().encode(first.position() < shape.filters() * width ? 0 : 1));
        }
        queue.write(records.getLast(), 0, first);
    }

    /** Writes what a first row reads, as {@link Cloud#load} takes it. */
    void load(List<double[][]> columns, List<double[]> givenLogWeights) {
        for (cl_mem generation : generations) {
            queue.clear(generation, (long) shape.slots() * shape.columns() * width);
        }
        int given = columns.stream().mapToInt(ofFilter -> ofFilter.length).max().orElse(0);
        for (int column = 0; column < given; column++) {
            List<double[]> values = new ArrayList<>();
            for (double[][] ofFilter : columns) {
                values.add(column < ofFilter.length ? ofFilter[column] : new double[0]);
            }
            write(generations[1], (long) column * shape.slots(), values);
        }
        write(logWeights, 0, givenLogWeights);
        openRecords();
    }

    /** Writes one array of all the filters, padded with zeros. Many small filters go in one transfer. */
    private void write(cl_mem buffer, long first, List<double[]> filters) {
        int padded = (int) shape.layout().padded();
        ByteBuffer part = bytes(Math.min(TRANSFER, shape.slots()) * width);
        long done = first;
        for (double[] values : filters) {
            for (int i = 0; i < padded; i++) {
                if (!part.hasRemaining()) {
                    queue.write(buffer, done * width, part);
                    done += TRANSFER;
                    part.clear();
                }
                put(part, shape.real().encode(i < values.length ? values[i] : 0));
            }
        }
        queue.write(buffer, done * width, part);
    }

    double[] reals(cl_mem buffer, long first, int count) {
        double[] values = new double[count];
        for (int done = 0; done < count; done += TRANSFER) {
            ByteBuffer part = queue.read(buffer, (first + done) * width, Math.min(TRANSFER, count - done) * width);
            for (int i = done; part.hasRemaining(); i++) {
                values[i] = width == Double.BYTES ? part.getDouble() : part.getFloat();
            }
        }
        return values;
    }

    int[] ancestors(int first, int count) {
        int[] values = new int[count];
        for (int done = 0; done < count; done += TRANSFER) {
            int length = Math.min(TRANSFER, count - done);
            queue.read(ancestors, ((long) first + done) * Integer.BYTES, length * Integer.BYTES)
                    .asIntBuffer()
                    .get(values, done, length);
        }
        return values;
    }

    /** Puts a value's bits, as wide as a real. */
    void put(ByteBuffer buffer, long bits) {
        if (width == Long.BYTES) {
            buffer.putLong(bits);
        } else {
            buffer.putInt((int) bits);
        }
    }

    static ByteBuffer bytes(int count) {
        return ByteBuffer.allocate(count).order(ByteOrder.nativeOrder());
    }
}
