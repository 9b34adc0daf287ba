package dev.mote.program.array;

import dev.mote.program.Type;

/** An engine's own form of an array: columns of one length and type. */
public interface ArrayStorage {
    Type type();

    int columns();

    int length();

    /** Some of its columns, in the same memory. */
    ArrayStorage columns(int first, int count);
}
