package dev.mote.engine.opencl;

import dev.mote.engine.device.ComputeDevice;
import dev.mote.engine.opencl.Slice.Allocation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jocl.CL;
import org.jocl.cl_mem;

/**
 * Hands out device memory from a few large buffers, so that most allocations cost no call of the driver, and launches on
 * different arrays can be merged. Each new slab doubles what it holds, and it keeps at most one that is unused.
 */
final class DeviceAllocator implements AutoCloseable {
    /** A warp's accesses coalesce best from a multiple of this. */
    private static final int ALIGNMENT = 128;

    private static final long MIN_SLAB = 1 << 18;
    private static final long MAX_SLAB = 1 << 28;

    /** An allocation above this part of the largest slab gets a buffer of its own. */
    private static final int MIN_PER_SLAB = 4;

    private final LongFunction<cl_mem> create;
    private final long budget;
    private final long firstSlab;
    private final long largestSlab;
    private final List<Slab> slabs = new ArrayList<>();

    /** Takes how many bytes are expected to share one slab, or 0. */
    DeviceAllocator(ComputeDevice.Memory memory, long expectedBytes, LongFunction<cl_mem> create) {
        this.create = create;
        budget = memory.usable();
        firstSlab = Math.max(MIN_SLAB, expectedBytes);
        largestSlab = Math.min(memory.largestBuffer(), Math.max(firstSlab, Math.min(MAX_SLAB, budget / 16)));
    }

    /** Memory that may hold anything. */
    synchronized Allocation allocate(long bytes, boolean mayShare) {
        long rounded = Math.ceilDiv(Math.max(1, bytes), ALIGNMENT) * ALIGNMENT;
        if (!mayShare || rounded > largestSlab / MIN_PER_SLAB) {
            return inNewSlab(Math.max(Integer.BYTES, bytes), Math.max(Integer.BYTES, bytes), false);
        }
        long shared = 0;
        long held = 0;
        for (Slab slab : slabs) {
            long start = slab.isShared ? slab.take(rounded) : -1;
            if (start >= 0) {
                return new Allocation(slab, start, rounded);
            }
            shared += slab.isShared ? slab.bytes : 0;
            held += slab.bytes;
        }
        long wanted = Math.min(largestSlab, Math.max(Math.max(firstSlab, shared), MIN_PER_SLAB * rounded));
        return inNewSlab(Math.max(rounded, Math.min(wanted, budget - held)), rounded, true);
    }

    /** Gives back memory that no command uses but those that the driver has been given. */
    synchronized void free(Allocation allocation) {
        Slab own = allocation.slab;
        own.giveBack(allocation.start, allocation.bytes);
        if (!own.isShared) {
            release(own);
        } else if (own.isUnused()) {
            slabs.stream()
                    .filter(other -> other != own && other.isUnused())
                    .findAny()
                    .ifPresent(other -> release(other.bytes < own.bytes ? other : own));
        }
    }

    @Override
    public synchronized void close() {
        List.copyOf(slabs).forEach(this::release);
    }

    private Allocation inNewSlab(long slabBytes, long bytes, boolean isShared) {
        Slab slab = new Slab(create.apply(slabBytes), slabBytes, isShared);
        slabs.add(slab);
        return new Allocation(slab, slab.take(bytes), bytes);
    }

    private void release(Slab slab) {
        if (slabs.remove(slab)) {
            ClStatus.status(() -> CL.clReleaseMemObject(slab.buffer));
        }
    }
}
