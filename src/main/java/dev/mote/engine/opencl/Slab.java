package dev.mote.engine.opencl;

import java.util.Map;
import java.util.TreeMap;
import org.jocl.cl_mem;

/** One of the driver's buffers, and the ranges of it that are free. */
final class Slab {
    final cl_mem buffer;
    final long bytes;

    /** Whether it may hold several allocations. */
    final boolean isShared;

    /** Their lengths by their starts. No two touch. */
    private final TreeMap<Long, Long> free = new TreeMap<>();

    Slab(cl_mem buffer, long bytes, boolean isShared) {
        this.buffer = buffer;
        this.bytes = bytes;
        this.isShared = isShared;
        free.put(0L, bytes);
    }

    /** Takes the first range that is long enough, and returns its start, or −1. */
    long take(long length) {
        Map.Entry<Long, Long> range = free.firstEntry();
        while (range != null && range.getValue() < length) {
            range = free.higherEntry(range.getKey());
        }
        if (range == null) {
            return -1;
        }
        free.remove(range.getKey());
        if (range.getValue() > length) {
            free.put(range.getKey() + length, range.getValue() - length);
        }
        return range.getKey();
    }

    void giveBack(long start, long length) {
        Long after = free.remove(start + length);
        long end = start + length + (after == null ? 0 : after);
        Map.Entry<Long, Long> before = free.lowerEntry(start);
        long first = before != null && before.getKey() + before.getValue() == start ? before.getKey() : start;
        free.put(first, end - first);
    }

    boolean isUnused() {
        return free.getOrDefault(0L, 0L) == bytes;
    }
}
