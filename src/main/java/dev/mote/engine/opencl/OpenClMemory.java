package dev.mote.engine.opencl;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.device.DeviceLevel;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A batch's buffers, and how particles are loaded into them. */
final class OpenClMemory {
    /** The most values that are converted at once, so that a large column needs no second copy on the host. */
    private static final int LOADED_AT_ONCE = 1 << 20;

    final OpenClArray[] generations = new OpenClArray[2];

    final OpenClArray logWeights;
    final Slice ancestors;

    /** For each filter, whether the last row began by resampling. */
    final Slice resampled;

    /** For each filter, whether the last row that could postpone a resampling did so. */
    final Slice postponed;

    /** The CDFs of all levels, and the table of levels that cdf.cl describes. */
    final Slice cdf;

    final Slice levelTable;
    final List<DeviceLevel> levels;

    /** The Spans of cdf.cl, of four longs each. */
    final Slice spans;

    /**
     * The records of each level's tiles. The last holds the filters' own, for each row of a block. After those come the ones that a
     * first row reads: a maximum of 0, and sums of 1.
     */
    final List<Slice> records = new ArrayList<>();

    private final CommandList commands;
    private final BatchShape shape;
    private final List<Slice> all = new ArrayList<>();
    private final long recordBytes;

    OpenClMemory(CommandList commands, BatchShape shape, int rowsPerBlock) {
        this.commands = commands;
        this.shape = shape;
        Arrays.setAll(generations, _ -> columns(shape.columns()));
        logWeights = columns(1);
        ancestors = allocate((long) shape.slots() * Integer.BYTES);
        resampled = allocate((long) shape.filters() * Integer.BYTES);
        postponed = allocate((long) shape.filters() * Integer.BYTES);
        levels = DeviceLevel.of(shape);
        Payload table = Payload.ofLongs();
        recordBytes = OpenClArray.bytes(shape.real(), WeightSummary.fields(shape.columns()), shape.filters());
        for (DeviceLevel level : levels) {
            table.put(
                    level.layout().particles(), level.firstCdf(), level.layout().padded());
            records.add(
                    allocate(recordBytes * (level.layout().tiles() > 1 ? level.recordSpacing() : rowsPerBlock + 1)));
        }
        cdf = allocate(levels.getLast().endCdf() * Integer.BYTES);
        int tiles = shape.layout().tiles();
        spans = allocate(4L * Long.BYTES * (tiles == 1 ? 1 : (tiles + 1L) * shape.filters()));
        levelTable = allocate(table.size());
        commands.write(levelTable, table.bytes());
        double[] ones = new double[shape.filters()];
        Arrays.fill(ones, 1);
        recordsOf(rowsPerBlock)
                .columns(WeightSummary.WEIGHT_SUM, 2)
                .write(commands, HostArray.of(shape.real(), ones, ones));
    }

    /** Zeros that last until {@link #free}. */
    Slice allocate(long bytes) {
        all.add(commands.allocate(bytes));
        return all.getLast();
    }

    /** The filters' records of one row of the block. */
    OpenClArray recordsOf(int index) {
        return OpenClArray.at(
                records.getLast().from(index * recordBytes),
                shape.real(),
                WeightSummary.fields(shape.columns()),
                shape.filters());
    }

    /** Writes what a first row reads, as {@link Cloud#load} takes it. */
    void load(List<double[][]> columns, List<double[]> givenLogWeights) {
        for (OpenClArray generation : generations) {
            commands.clear(generation.slice());
        }
        int given = columns.stream().mapToInt(ofFilter -> ofFilter.length).max().orElse(0);
        for (int column = 0; column < given; column++) {
            List<double[]> values = new ArrayList<>();
            for (double[][] ofFilter : columns) {
                values.add(column < ofFilter.length ? ofFilter[column] : new double[0]);
            }
            write(generations[1].columns(column, 1), values);
        }
        write(logWeights, givenLogWeights);
    }

    void free() {
        all.forEach(commands::free);
    }

    private OpenClArray columns(int count) {
        Type real = shape.real();
        return OpenClArray.at(allocate(OpenClArray.bytes(real, count, shape.slots())), real, count, shape.slots());
    }

    /** Writes one column of all the filters, padded with zeros. Many small filters go in one transfer. */
    private void write(OpenClArray column, List<double[]> filters) {
        int padded = (int) shape.layout().padded();
        for (int done = 0; done < shape.slots(); ) {
            int first = done;
            double[] part = new double[Math.min(LOADED_AT_ONCE, shape.slots() - first)];
            Arrays.setAll(part, i -> {
                double[] values = filters.get((first + i) / padded);
                return (first + i) % padded < values.length ? values[(first + i) % padded] : 0;
            });
            column.range(0, first, part.length).write(commands, HostArray.of(shape.real(), part));
            done += part.length;
        }
    }
}
