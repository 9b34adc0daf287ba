package dev.mote.program.array;

/** A typed handle on an array that an engine holds. Only the body of an {@link ArrayLoop} reads and writes its elements. */
public sealed interface EngineArray permits Integers, Reals {
    ArrayStorage storage();

    default int columns() {
        return storage().columns();
    }

    default int length() {
        return storage().length();
    }
}
