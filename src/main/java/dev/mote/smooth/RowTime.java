package dev.mote.smooth;

import dev.mote.checkpoint.BinaryFormat;
import dev.mote.compile.schedule.TimedRow;
import dev.mote.data.Row;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A row of the data, with its number and clock as a kernel takes them. */
record RowTime(Row row, TimedRow time) {
    static RowTime read(DataInput in) throws IOException {
        Row row = new Row(BinaryFormat.text(in), in.readDouble(), BinaryFormat.doubles(in), BinaryFormat.doubles(in));
        return new RowTime(row, new TimedRow(in.readLong(), in.readDouble(), FilterJob.rowValues(row)));
    }

    /** The row that follows another, or that is the first. */
    static RowTime after(@Nullable RowTime before, Row row, FilterJob job) {
        double from = before == null ? job.model().start().orElse(row.time()) : before.row.time();
        long number = before == null ? 0 : before.time.row() + 1;
        return new RowTime(row, new TimedRow(number, row.time() - from, FilterJob.rowValues(row)));
    }

    void write(DataOutput out) throws IOException {
        BinaryFormat.write(out, row.label());
        out.writeDouble(row.time());
        BinaryFormat.write(out, row.observations());
        BinaryFormat.write(out, row.inputs());
        out.writeLong(time.row());
        out.writeDouble(time.elapsed());
    }

    /** A message about this row. */
    String at(Collector.Context context, String problem) {
        return "At " + context.timeName() + " " + row.label() + ", " + problem;
    }
}
