package dev.mote.smooth;

import dev.mote.checkpoint.BinaryFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link LagWindow} as a checkpoint holds it. Reals take 64 bits there, whatever the precision. */
record SavedWindow(@Nullable Generation latest, Ancestors toPivot, List<Pending> older, List<Pending> newer) {
    record Generation(RowTime at, double[][] columns) {
        static Generation read(DataInput in) throws IOException {
            return new Generation(RowTime.read(in), readColumns(in));
        }

        void write(DataOutput out) throws IOException {
            at.write(out);
            writeColumns(out, columns);
        }
    }

    /** An {@link AncestorMap}, with empty arrays for its nulls. */
    record Ancestors(int[] indices, double[][] rts) {
        static Ancestors read(DataInput in) throws IOException {
            int[] indices = new int[in.readInt()];
            for (int i = 0; i < indices.length; i++) {
                indices[i] = in.readInt();
            }
            return new Ancestors(indices, readColumns(in));
        }

        void write(DataOutput out) throws IOException {
            out.writeInt(indices.length);
            for (int index : indices) {
                out.writeInt(index);
            }
            writeColumns(out, rts);
        }
    }

    record Pending(Generation generation, Ancestors map) {}

    static SavedWindow read(DataInput in) throws IOException {
        return new SavedWindow(
                in.readBoolean() ? Generation.read(in) : null, Ancestors.read(in), readStack(in), readStack(in));
    }

    private static List<Pending> readStack(DataInput in) throws IOException {
        List<Pending> stack = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            stack.add(new Pending(Generation.read(in), Ancestors.read(in)));
        }
        return stack;
    }

    private static double[][] readColumns(DataInput in) throws IOException {
        double[][] columns = new double[in.readInt()][];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = BinaryFormat.doubles(in);
        }
        return columns;
    }

    private static void writeColumns(DataOutput out, double[][] columns) throws IOException {
        out.writeInt(columns.length);
        for (double[] column : columns) {
            BinaryFormat.write(out, column);
        }
    }
}
