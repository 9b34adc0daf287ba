package dev.mote.engine.simd;

import dev.mote.engine.Shape;
import dev.mote.program.Layout;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * The particles' columns and running shares after one row. A cloud has two, and each row reads one and writes the other.
 *
 * @param targets the log-weights, and then the columns
 * @param shares the running shares of each level's members
 */
record Generation(Reals[] columns, Reals[] targets, Level particles, int[][] shares, MemorySegment particleShares) {
    static Generation allocate(Shape shape, Reals logWeights) {
        Reals[] columns = new Reals[shape.columns()];
        Arrays.setAll(columns, _ -> Reals.allocate(shape.precision(), shape.slots()));
        List<Layout> levels = shape.levels();
        int[][] shares = new int[levels.size()][];
        Arrays.setAll(shares, level -> new int[(int) levels.get(level).padded() * shape.filters() + Loop.WIDEST]);
        Reals[] targets = new Reals[1 + columns.length];
        Arrays.setAll(targets, i -> i == 0 ? logWeights : columns[i - 1]);
        return new Generation(
                columns,
                targets,
                Level.ofParticles(shape.layout(), logWeights, columns),
                shares,
                MemorySegment.ofArray(shares[0]));
    }
}
