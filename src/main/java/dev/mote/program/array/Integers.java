package dev.mote.program.array;

/** An array of 32-bit or 64-bit integers. A method that takes no column means the first. */
public record Integers(ArrayStorage storage) implements EngineArray {
    public Integers columns(int first, int count) {
        return new Integers(storage.columns(first, count));
    }

    public Integers column(int column) {
        return columns(column, 1);
    }

    public IntValue get(IntValue index) {
        return get(0, index);
    }

    public IntValue get(int column, IntValue index) {
        return get(index.constant(column), index);
    }

    public IntValue get(IntValue column, IntValue index) {
        return new IntValue(index.loop(), index.loop().access(ArrayOp.LOAD, storage, column, index, -1));
    }

    public void set(IntValue index, IntValue value) {
        set(0, index, value);
    }

    public void set(int column, IntValue index, IntValue value) {
        set(index.constant(column), index, value);
    }

    public void set(IntValue column, IntValue index, IntValue value) {
        index.loop().access(ArrayOp.STORE, storage, column, index, value.position());
    }

    /** Adds to an element of a short 64-bit array, such as a histogram. Integer sums are exact in any order. */
    public void add(IntValue index, IntValue amount) {
        index.loop().access(ArrayOp.ACCUMULATE, storage, index.constant(0), index, amount.position());
    }

    public void add(int index, IntValue amount) {
        add(amount.constant(index), amount);
    }

    /** The first index, from one up to another, whose element is above a limit; or else the end. They must be sorted. */
    public IntValue firstAbove(IntValue limit, IntValue from, IntValue to) {
        IntValue low = from.variable();
        IntValue high = to.variable();
        limit.loop().repeatWhile(() -> low.below(high), () -> {
            IntValue middle = low.plus(high).shiftRight(1);
            IntValue isAbove = get(middle).above(limit);
            low.set(isAbove.select(low, middle.plus(1)));
            high.set(isAbove.select(middle, high));
        });
        return low;
    }
}
