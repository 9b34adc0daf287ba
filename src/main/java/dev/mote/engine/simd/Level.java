package dev.mote.engine.simd;

import dev.mote.engine.Shape;
import dev.mote.engine.Summary;
import dev.mote.program.Layout;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The members of one level of the weights' tree, for all filters: particles at level 0, and tiles above it.
 *
 * @param layout of one filter's members
 * @param fields one array for each of {@link Summary}'s fields. Particles have only a top and centres.
 */
record Level(Layout layout, @Nullable Reals[] fields) {
    /** Room for the records of some tiles. The last level, with one record for each filter, needs no padding. */
    static Level ofTiles(Shape shape, int tiles) {
        Layout layout = new Layout(tiles);
        Reals[] fields = new Reals[Summary.fields(shape.columns())];
        int length = tiles == 1 ? shape.filters() : (int) layout.padded() * shape.filters();
        Arrays.setAll(fields, _ -> Reals.allocate(shape.precision(), length));
        return new Level(layout, fields);
    }

    static Level ofParticles(Layout layout, Reals logWeights, Reals[] columns) {
        @Nullable Reals[] fields = new Reals[Summary.fields(columns.length)];
        fields[Summary.TOP] = logWeights;
        for (int column = 0; column < columns.length; column++) {
            fields[Summary.centre(column)] = columns[column];
        }
        return new Level(layout, fields);
    }

    int recordOf(int filter, int member) {
        return layout.particles() == 1 ? filter : layout.slotOf(filter, 0) + member;
    }

    Reals field(int field) {
        return Objects.requireNonNull(fields[field]);
    }
}
