package dev.mote.engine;

/**
 * Independent runs that use one engine at the same time, each on a thread of its own. Each gives the bits that it would alone.
 * The group starts with as many members as its width. It may hold back one member's work until all the others wait too, so a
 * thread must leave before it ends, or waits for anything else.
 */
public interface EngineGroup extends AutoCloseable {
    /** Runs that have no need to know of one another. */
    record Independent(int width, Engine engine) implements EngineGroup {}

    /** How many runs should go on at once. */
    int width();

    /** The engine for the members. */
    Engine engine();

    default void leave() {}

    default void rejoin() {}

    /** Frees what the members shared, after they have all left. */
    @Override
    default void close() {}
}
