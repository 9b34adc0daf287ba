package dev.mote.filter.variance;

import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;

/**
 * A sum of products of two {@link CumulativeTerms}, in two neighbouring elements of an array. One word would lose the
 * squares of very small terms, as those of many particles are.
 *
 * @param high in units of 1 / {@link CumulativeTerms#UNIT_PRODUCT}
 * @param low in units 2^32 times smaller, and below 2^32
 */
record ProductSum(IntValue high, IntValue low) {
    static final int WORDS = 2;
    private static final long LOW_MASK = (1L << Integer.SIZE) - 1;

    static void add(Integers sums, IntValue index, IntValue a, IntValue b) {
        sums.add(index, a.timesHigh(b));
        sums.add(index.plus(1), a.times(b).shiftRightUnsigned(Integer.SIZE));
    }

    static ProductSum read(Integers sums, IntValue index) {
        return carried(sums.get(index), sums.get(index.plus(1)));
    }

    /** Its value, from the host's copy of its words. */
    static double value(long high, long low) {
        return ((double) (high + (low >> Integer.SIZE)) + Math.scalb((double) (low & LOW_MASK), -Integer.SIZE))
                / (double) CumulativeTerms.UNIT_PRODUCT;
    }

    ProductSum plusTwice(ProductSum other) {
        return carried(high.plus(other.high.times(2)), low.plus(other.low.times(2)));
    }

    IntValue below(ProductSum other) {
        return high.below(other.high).or(high.is(other.high).and(low.below(other.low)));
    }

    ProductSum variable() {
        return new ProductSum(high.variable(), low.variable());
    }

    void set(ProductSum other) {
        high.set(other.high);
        low.set(other.low);
    }

    private static ProductSum carried(IntValue high, IntValue low) {
        return new ProductSum(high.plus(low.shiftRight(Integer.SIZE)), low.and(LOW_MASK));
    }
}
