package dev.mote.smooth;

import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Composes Rauch-Tung-Striebel steps. One of shift s, covariance C and gain G, and then an earlier one of s′, C′ and G′,
 * give s′ + G′·s, C′ + G′·C·G′ᵀ and G′·G. A step without a gain is a normal distribution, and gives another.
 *
 * @param size the number of linear states
 * @param into has the columns of the later step
 */
record RtsComposition(int size, Reals later, Reals earlier, Reals into) {
    /** Composes one particle's step with its ancestor's. */
    void compose(IntValue particle, IntValue ancestor) {
        ArrayLoop loop = particle.loop();
        int gain = size + KalmanColumns.packedIndex(size, 0);
        into.columns(0, gain).copy(particle, earlier, ancestor);
        BinaryOperator<IntValue> gainAt =
                (row, column) -> row.times(size).plus(column).plus(gain);
        forEachState(
                loop,
                i -> forEachState(loop, k -> {
                    add(i, particle, earlier.get(gainAt.apply(i, k), ancestor).times(later.get(k, particle)));
                    RealValue product = sum(
                            loop,
                            l -> earlier.get(gainAt.apply(i, l), ancestor)
                                    .times(later.get(covariance(l, k), particle)));
                    loop.forRange(
                            loop.constant(0),
                            i.plus(1),
                            j -> add(
                                    covariance(i, j),
                                    particle,
                                    product.times(earlier.get(gainAt.apply(j, k), ancestor))));
                    if (later.columns() > gain) {
                        RealValue composed = sum(
                                loop,
                                l -> earlier.get(gainAt.apply(i, l), ancestor)
                                        .times(later.get(gainAt.apply(l, k), particle)));
                        into.set(gainAt.apply(i, k), particle, composed);
                    }
                }));
    }

    /** It is never unrolled, so the kernel's length does not grow with the size. */
    private void forEachState(ArrayLoop loop, Consumer<IntValue> block) {
        loop.forRange(loop.constant(0), loop.constant(size), block);
    }

    private RealValue sum(ArrayLoop loop, Function<IntValue, RealValue> term) {
        RealValue sum = loop.realConstant(0).variable();
        forEachState(loop, state -> sum.set(sum.plus(term.apply(state))));
        return sum;
    }

    private void add(IntValue column, IntValue particle, RealValue amount) {
        into.set(column, particle, into.get(column, particle).plus(amount));
    }

    /** The column of one of the covariance's elements, which are packed as in {@link KalmanColumns}. */
    private IntValue covariance(IntValue row, IntValue column) {
        IntValue larger = row.max(column);
        return larger.times(larger.plus(1)).shiftRight(1).plus(row.min(column)).plus(size);
    }
}
