package dev.mote.engine.tornado;

import dev.mote.Precision;

/**
 * A device that TornadoVM has found, and what it can do.
 *
 * @param number its place in the list of all back ends' devices
 * @param group the size of a work-group that shares a tile
 * @param memory in bytes, as is the largest buffer
 */
public record TornadoDevice(
        int number,
        String name,
        boolean isGpu,
        int group,
        long memory,
        long largestBuffer,
        Rounding rounding,
        boolean hasDoubles) {

    /** How far a device's arithmetic can be pinned. */
    public enum Rounding {
        EXACT(""),
        LOOSE_FLOAT32("; its float32 divide, square root or denormals are not exact, so float32 agrees with the other"
                + " engines only statistically"),
        UNPINNED("; divide and square root are pinned only in the OpenCL back end, so it agrees with the other engines"
                + " only statistically");

        private final String caveat;

        Rounding(String caveat) {
            this.caveat = caveat;
        }
    }

    /** The same device, with work-groups of another size. */
    public TornadoDevice withGroup(int size) {
        return new TornadoDevice(number, name, isGpu, size, memory, largestBuffer, rounding, hasDoubles);
    }

    public boolean isExact(Precision precision) {
        return rounding == Rounding.EXACT || (rounding == Rounding.LOOSE_FLOAT32 && precision == Precision.FLOAT64);
    }

    /** Its name and limits, in words. */
    public String described() {
        return name + ", " + (isGpu ? "GPU" : "CPU") + ", " + (memory >> 20) + " MiB"
                + (hasDoubles ? "" : "; no float64, so it needs --precision 32") + rounding.caveat;
    }
}
