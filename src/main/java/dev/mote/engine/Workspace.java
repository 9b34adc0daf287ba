package dev.mote.engine;

import dev.mote.program.Kernel;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.LoopPart;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Arrays that stay beside a cloud's particles, and the general operations across them. All work takes its turn in one
 * queue with the cloud's own, so the host need not wait. Every operation has one right result, whatever the order in which
 * an engine takes the elements. The cloud owns it, and frees what is left.
 */
public interface Workspace {
    /** The type of its reals. */
    Type real();

    /**
     * An array of zeros.
     *
     * @throws OutOfMemoryError if it is to be in the Java heap, and does not fit
     * @throws dev.mote.EngineException if it is to be on a device, and does not fit
     */
    ArrayStorage allocate(Type type, int columns, int length);

    /** Gives back all of an array that {@link #allocate} made. Work that is already queued may still use it. */
    void free(EngineArray array);

    /** The bytes that further arrays may take, if they are on a device with memory of its own. */
    OptionalLong deviceBytesFree();

    /** The most bytes in one array. */
    default long largestArrayBytes() {
        return Long.MAX_VALUE;
    }

    /** Overwrites the start of an array's first columns. The values must not change afterwards. */
    void write(EngineArray array, HostArray values);

    /**
     * A copy of an array as it stands at this point in the queue. Getting it waits, unless the cloud has already returned the
     * summary of an advance whose block it was queued in.
     */
    Supplier<HostArray> read(EngineArray array);

    /** The same as {@link #read} and then {@link #free}, which lets a device send many short results in one transfer. */
    default Supplier<HostArray> take(EngineArray array) {
        Supplier<HostArray> copy = read(array);
        free(array);
        return copy;
    }

    void run(ArrayLaunch launch);

    /** Replaces each column of a 64-bit array by its inclusive prefix sums, modulo 2^64. */
    void prefixSums(Integers values);

    /**
     * Weighted selection. For each column and each rank, it finds the least value v for which the elements up to v have a
     * total weight of at least the rank. Values are ordered as by {@link OrderedBits}, and one of no weight may be anything.
     *
     * @param cumulative element i has the weight cumulative[i + 1] − cumulative[i], which is not negative. It gives their number.
     * @param ranks each from 1 to the total weight
     * @return a new array with the same columns, and an element for each rank
     */
    Reals select(Reals values, Integers cumulative, long[] ranks);

    /** Another cloud of the same precision, which shares this workspace and its queue. It must be closed first. */
    Cloud open(BatchShape shape, List<Kernel> kernels);

    default Reals reals(int columns, int length) {
        return new Reals(allocate(real(), columns, length));
    }

    default Integers ints(int columns, int length) {
        return new Integers(allocate(Type.I32, columns, length));
    }

    default Integers longs(int columns, int length) {
        return new Integers(allocate(Type.I64, columns, length));
    }

    /** A new array with some values. */
    default Reals reals(double[]... columns) {
        HostArray values = HostArray.of(real(), columns);
        Reals array = reals(values.columns(), values.length());
        write(array, values);
        return array;
    }

    default Integers integers(HostArray values) {
        Integers array = new Integers(allocate(values.type(), values.columns(), values.length()));
        write(array, values);
        return array;
    }

    /** Runs a body, under the rules of an {@link dev.mote.program.array.ArrayKernel}, for each index below a count. */
    default void forEach(String name, int count, BiConsumer<ArrayLoop, IntValue> body) {
        run(ArrayLoop.record(name, real(), count, body));
    }

    /** Runs loops of which none reads what another stores or accumulates. A device takes them in one launch. */
    default void runTogether(List<LoopPart> parts) {
        forEach(
                parts.getFirst().name(),
                parts.stream().mapToInt(LoopPart::count).max().orElseThrow(),
                (loop, i) -> parts.forEach(part -> loop.when(
                        i.below(loop.integer(part.count())), () -> part.body().accept(loop, i))));
    }
}
