package dev.mote.engine;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs a task for each number below a count, on any threads. */
public interface ParallelLoop {
    /** The calling thread alone. */
    ParallelLoop SEQUENTIAL = (count, task) -> IntStream.range(0, count).forEach(task);

    /** Work on one part of a range. */
    interface Part {
        void run(int part, int from, int to);
    }

    /** How many parts a range is cut into. The threads have no say in it, so sums over the parts keep their bits. */
    static int partsOf(int length) {
        int shortest = 8192;
        int most = 256;
        return Math.clamp(length / shortest, 1, most);
    }

    void forEach(int count, IntConsumer task);

    /** The same for the even parts of a range. */
    default void forParts(int length, Part task) {
        int parts = partsOf(length);
        forEach(
                parts,
                part -> task.run(
                        part, (int) ((long) length * part / parts), (int) ((long) length * (part + 1) / parts)));
    }
}
