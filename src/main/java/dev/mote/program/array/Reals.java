package dev.mote.program.array;

/** An array of reals, in the precision of the particles. A method that takes no column means the first. */
public record Reals(ArrayStorage storage) implements EngineArray {
    public Reals columns(int first, int count) {
        return new Reals(storage.columns(first, count));
    }

    public Reals column(int column) {
        return columns(column, 1);
    }

    public RealValue get(IntValue index) {
        return get(0, index);
    }

    public RealValue get(int column, IntValue index) {
        return get(index.constant(column), index);
    }

    public RealValue get(IntValue column, IntValue index) {
        return new RealValue(index.loop(), index.loop().access(ArrayOp.LOAD, storage, column, index, -1));
    }

    public void set(IntValue index, RealValue value) {
        set(0, index, value);
    }

    public void set(int column, IntValue index, RealValue value) {
        set(index.constant(column), index, value);
    }

    public void set(IntValue column, IntValue index, RealValue value) {
        index.loop().access(ArrayOp.STORE, storage, column, index, value.position());
    }

    /** Sets an index of each of its columns to an index of the same column of another array. */
    public void copy(IntValue index, Reals source, IntValue sourceIndex) {
        index.loop().forRange(columns(), column -> set(column, index, source.get(column, sourceIndex)));
    }
}
