package dev.mote.smooth;

import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.function.UnaryOperator;

/** The columns of a sample of particles, as the body of a loop reads them. Particle i is element index(i) of an array. */
record ParticleView(Reals columns, UnaryOperator<IntValue> index) {
    static ParticleView of(Reals columns) {
        return new ParticleView(columns, i -> i);
    }

    /** The elements at some indices, which count from an offset. */
    static ParticleView gathered(Reals columns, int offset, Integers indices) {
        return new ParticleView(columns, i -> indices.get(i).plus(i.loop().integer(offset)));
    }

    /** Sets element i of each of an array's columns to particle i's. */
    void copyTo(Reals target, IntValue i) {
        target.copy(i, columns, index.apply(i));
    }
}
