package dev.mote.smooth;

import dev.mote.compile.KalmanColumns;
import dev.mote.compile.Moment;
import dev.mote.data.Row;
import dev.mote.filter.Job;
import dev.mote.filter.Particles;
import dev.mote.filter.Wire;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One row's particles, or those of them that still have descendants.
 *
 * @param columns the filter's own, without any backward law
 */
record Generation(Row row, Moment moment, double[][] columns) {
    /** What an array costs besides its elements, at the launcher's alignment. */
    private static final int ARRAY_BYTES = 64;

    /** A row's records, label, cells and lists, counted as arrays. */
    private static final int OTHER_OBJECTS = 12;

    /** Takes the moment of the row before, if there is one. */
    static Generation of(Particles particles, Row row, @Nullable Moment before) {
        Job job = particles.job();
        double from = before == null
                ? job.model().start().orElse(row.time())
                : before.cells().time();
        Moment moment = new Moment(before == null ? 0 : before.row() + 1, row.time() - from, Job.cells(row));
        return new Generation(row, moment, particles.columns(width(job)));
    }

    static Generation read(DataInput in) throws IOException {
        Row row = new Row(Wire.text(in), in.readDouble(), Wire.doubles(in), Wire.doubles(in));
        return new Generation(row, new Moment(in.readLong(), in.readDouble(), Job.cells(row)), readColumns(in));
    }

    static double[][] readColumns(DataInput in) throws IOException {
        double[][] columns = new double[in.readInt()][];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = Wire.doubles(in);
        }
        return columns;
    }

    static void writeColumns(DataOutput out, double[][] columns) throws IOException {
        out.writeInt(columns.length);
        for (double[] column : columns) {
            Wire.write(out, column);
        }
    }

    /** Some particles' values in each column. */
    static double[][] gather(double[][] columns, int[] particles) {
        double[][] gathered = new double[columns.length][];
        Arrays.setAll(gathered, column -> Frame.gather(columns[column], 0, particles));
        return gathered;
    }

    /** The most particles that a row can have. */
    static long mostParticles(Job job) {
        return (long) Math.max(job.particles(), job.policy().mostParticles()) * job.replicates();
    }

    /** The memory for so many rows with so many particles in all, and for their links. */
    static double bytes(Job job, double rows, double particles) {
        int columns = job.compiled().method().marginalize()
                ? KalmanColumns.of(job.model()).end()
                : width(job);
        return rows * ARRAY_BYTES * (columns + OTHER_OBJECTS) + particles * (Double.BYTES * columns + Integer.BYTES);
    }

    void write(DataOutput out) throws IOException {
        Wire.write(out, row.label());
        out.writeDouble(row.time());
        Wire.write(out, row.observations());
        Wire.write(out, row.inputs());
        out.writeLong(moment.row());
        out.writeDouble(moment.elapsed());
        writeColumns(out, columns);
    }

    int count() {
        return columns[0].length;
    }

    /** Some of its particles. */
    Generation only(int[] particles) {
        return new Generation(row, moment, gather(columns, particles));
    }

    /** Its first so many columns. */
    double[][] first(int count) {
        return Arrays.copyOf(columns, count);
    }

    private static int width(Job job) {
        return job.compiled().method().marginalize()
                ? KalmanColumns.of(job.model()).law()
                : job.compiled().columns().shown();
    }
}
