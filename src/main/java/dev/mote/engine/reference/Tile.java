package dev.mote.engine.reference;

import dev.mote.engine.Summary;
import java.util.List;

/**
 * Up to 1024 members, weighed: particles at the lowest level, and tiles above it. A single particle is a tile too.
 *
 * @param fields in the order that {@link Summary} gives
 * @param runningShares the prefix sum of the members' shares
 * @param tiles the members, unless they are particles
 */
record Tile(double[] fields, int[] runningShares, List<Tile> tiles) {
    static Tile particle(double logWeight, double[][] columns, int index) {
        double[] fields = new double[Summary.fields(columns.length)];
        fields[Summary.TOP] = logWeight;
        fields[Summary.MASS] = 1;
        fields[Summary.SQUARES] = 1;
        for (int column = 0; column < columns.length; column++) {
            fields[Summary.centre(column)] = columns[column][index];
        }
        return new Tile(fields, new int[0], List.of());
    }

    double top() {
        return fields[Summary.TOP];
    }

    int columns() {
        return (fields.length - Summary.fields(0)) / (Summary.fields(1) - Summary.fields(0));
    }

    Summary summary() {
        return Summary.of(field -> fields[field], columns());
    }
}
