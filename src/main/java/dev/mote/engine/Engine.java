package dev.mote.engine;

import dev.mote.EngineException;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.program.Kernel;
import java.util.List;
import java.util.OptionalInt;

/** Holds particles and runs kernels on them. All engines give the same bits. */
public interface Engine {
    /** The name that users ask for it by. */
    String name();

    /** The hardware, in words. */
    String device();

    /** Whether it gives the reference's bits. A device that lacks correct rounding agrees only statistically. */
    default boolean isExact(Precision precision) {
        return true;
    }

    /** The loops that its clouds have run, or else would start with: "machine code", "Vector API", "scalar" or "device". */
    default String loops() {
        return "device";
    }

    /** The most particle slots, over all the filters of a batch, that fit in the memory that is free now. */
    long capacity(Precision precision, int columns, Resampling scheme);

    /** The same for stratified or systematic resampling, which take the least. */
    default long capacity(Precision precision, int columns) {
        return capacity(precision, columns, Resampling.STRATIFIED);
    }

    /** Prepares for up to so many runs at once, each with about so many slots. Its group may take fewer. */
    default EngineGroup group(int runs, long slots) {
        return new EngineGroup.Independent(1, this);
    }

    /** On a GPU, about how many filters of so many particles a batch needs to keep all of it at work. */
    default OptionalInt filtersToFill(int particles) {
        return OptionalInt.empty();
    }

    /**
     * Allocates a batch of filters, and builds what it can ahead of the first row.
     *
     * @param kernels those that the passes are likely to use
     * @throws EngineException if the device cannot do it
     */
    Cloud open(BatchShape shape, List<Kernel> kernels);
}
