package dev.mote.smooth;

import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.engine.ParallelLoop;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Maps each particle of one row to its ancestor at an earlier row.
 *
 * @param ancestors their indices, which are non-decreasing, or null for the identity
 * @param rts the columns of each particle's RTS step to that row, as in {@link KalmanColumns}, or none
 */
record AncestorMap(int @Nullable [] ancestors, double[][] rts) {
    static final AncestorMap IDENTITY = new AncestorMap(null, new double[0][]);

    static AncestorMap read(DataInput in) throws IOException {
        int[] ancestors = new int[in.readInt()];
        for (int i = 0; i < ancestors.length; i++) {
            ancestors[i] = in.readInt();
        }
        return new AncestorMap(ancestors.length == 0 ? null : ancestors, ParticleGeneration.readColumns(in));
    }

    void write(DataOutput out) throws IOException {
        int[] indices = ancestors == null ? new int[0] : ancestors;
        out.writeInt(indices.length);
        for (int index : indices) {
            out.writeInt(index);
        }
        ParticleGeneration.writeColumns(out, rts);
    }

    int[] ancestorsOf(int[] particles) {
        return ancestors == null ? particles : Gather.indices(ancestors, 0, particles);
    }

    /** Composes this with a map that starts at the row where this ends. */
    AncestorMap then(AncestorMap earlier, int linearStates, ParallelLoop threads) {
        double[][] composed = rts.length == 0
                ? earlier.rts
                : earlier.rts.length == 0 ? rts : RtsComposition.compose(this, earlier.rts, linearStates, threads);
        return new AncestorMap(ancestors == null ? earlier.ancestors : earlier.ancestorsOf(ancestors), composed);
    }

    /** For each of the earlier row's {@code count} particles, the total weight of its descendants. */
    double[] sumByAncestor(double[] weights, int count) {
        if (ancestors == null) {
            return weights;
        }
        double[] sums = new double[count];
        for (int i = 0; i < weights.length; i++) {
            sums[ancestors[i]] += weights[i];
        }
        return sums;
    }
}
