package dev.mote.engine.device;

import dev.mote.Precision;
import dev.mote.engine.BatchShape;
import dev.mote.option.Options;

/** A device that a driver has found, and what it can do. */
public interface ComputeDevice {
    /** The work-group size that hides a GPU's memory latency, and is within the limits of nearly all. */
    int GPU_GROUP = 256;

    /** Sizes in bytes. */
    record Memory(long total, long largestBuffer) {
        /** All but a quarter, which is left for the driver and the display. */
        public long usable() {
            return total / 4 * 3;
        }

        /** The slots that fit. */
        public long slots(long bytesPerSlot, long inLargestBuffer) {
            return Math.min(BatchShape.MAX_SLOTS, Math.min(usable() / bytesPerSlot, largestBuffer / inLargestBuffer));
        }
    }

    /** The work-group size to try first, a power of two. A CPU runs a tile as one work-item. */
    static int group(boolean isGpu, long limit) {
        return isGpu ? Integer.highestOneBit(Math.clamp(limit, 1, GPU_GROUP)) : 1;
    }

    String name();

    boolean isGpu();

    Memory memory();

    boolean hasDoubles();

    /** Whether it gives the reference's bits. */
    boolean isExact(Precision precision);

    /** Where it does not, as a clause that opens with a semicolon; or else empty. */
    String caveat();

    default boolean supports(Precision precision) {
        return hasDoubles() || precision == Precision.FLOAT32;
    }

    /** Its name and limits, in words. */
    default String described() {
        return name() + ", " + (isGpu() ? "GPU" : "CPU") + ", " + (memory().total >> 20) + " MiB"
                + (hasDoubles() ? "" : "; no float64, so it needs " + Options.PRECISION.with(Precision.FLOAT32))
                + caveat();
    }
}
