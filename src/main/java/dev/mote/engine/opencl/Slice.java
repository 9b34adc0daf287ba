package dev.mote.engine.opencl;

/** Some bytes of device memory, at an offset within their allocation. Both are multiples of 4. */
record Slice(Allocation allocation, long offset, long bytes) {
    /** A range of a slab, from when it is taken until it is given back. */
    static final class Allocation {
        final Slab slab;
        final long start;
        final long bytes;

        Allocation(Slab slab, long start, long bytes) {
            this.slab = slab;
            this.start = start;
            this.bytes = bytes;
        }
    }

    Slice part(long from, long length) {
        if (from < 0 || length < 0 || from + length > bytes) {
            throw new IndexOutOfBoundsException(length + " bytes from " + from + " are not within " + bytes);
        }
        return new Slice(allocation, offset + from, length);
    }

    Slice from(long from) {
        return part(from, bytes - from);
    }

    Slab slab() {
        return allocation.slab;
    }

    /** Where it starts in its slab. */
    long start() {
        return allocation.start + offset;
    }
}
