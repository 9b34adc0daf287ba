package dev.mote.engine.opencl;

import dev.mote.EngineException;
import dev.mote.engine.opencl.Command.Launch;
import dev.mote.engine.opencl.Slice.Allocation;
import dev.mote.program.Kernel;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/**
 * An in-order queue of the driver, with its memory and kernels, which it releases when it closes. Threads may share it. After a
 * failure it takes no more work.
 */
final class CommandQueue implements AutoCloseable {
    /** The operations in one launch: a fraction of a second on a weak GPU, whose display resets it after two. */
    static final long MAX_OPERATIONS = 1L << 30;

    /** The most work-groups that every GPU allows in a launch's second dimension. */
    static final int MAX_INSTANCES = 65_535;

    private static final int MAX_GROUPS = 1 << 20;
    private static final int WORDS_PER_GROUP = 4096;

    final OpenClDevice device;
    final DeviceAllocator allocator;

    private final DriverHook hook;
    private final OpenClContext context;
    private final cl_command_queue queue;
    private final NonBlockingTransfers transfers;
    private final KernelSignature signature;
    private final Map<Object, BuiltKernel> kernels = new HashMap<>();
    private final List<cl_kernel> handles = new ArrayList<>();
    private final Deque<Running> running = new ArrayDeque<>();

    /** The commands whose status is unchecked. One can fail after it is queued, and tell only its event. */
    private final Deque<Long> events = new ArrayDeque<>();

    private final Deque<ByteBuffer> spareStaging = new ArrayDeque<>();
    private @Nullable Allocation inbox;
    private @Nullable Allocation outbox;
    private @Nullable BuiltKernel copier;
    private @Nullable RuntimeException failure;
    private boolean isClosed;

    /** A submission, with how many events it has, and the last of them. */
    private record Running(Submission submission, int events, cl_event end) {}

    /** Takes the form of its kernels, and how many bytes are expected to share one slab. */
    @SuppressWarnings("deprecation") // Its successor is not in OpenCL 1.2.
    CommandQueue(OpenClDevice device, DriverHook hook, KernelSignature signature, long expectedBytes) {
        this.device = device;
        this.hook = hook;
        this.signature = signature;
        context = OpenClContext.of(device);
        allocator = new DeviceAllocator(device.memory(), expectedBytes, this::createBuffer);
        queue = ClStatus.create(
                "making a queue", status -> CL.clCreateCommandQueue(context.handle, device.id(), 0, status));
        transfers = new NonBlockingTransfers(queue);
    }

    /** Whether allocations may share a buffer. The Oclgrind simulator sees a stray access only if it leaves its buffer. */
    boolean sharesBuffers() {
        return signature == KernelSignature.MERGED || !device.name().startsWith("Oclgrind");
    }

    /** The kernel that a key stands for, built at its first use. */
    synchronized BuiltKernel kernel(Object key, Supplier<OpenClSource> source) {
        return kernels.computeIfAbsent(key, _ -> build(source.get(), signature));
    }

    /** A launch that copies or clears some bytes between two arguments. It can always be merged. */
    synchronized Launch copy(long bytes, boolean clears, Object from, Object to) {
        if (copier == null) {
            copier = build(OpenClSource.copyWords(), KernelSignature.MERGED);
        }
        long words = bytes / Integer.BYTES;
        return new Launch(
                copier,
                (int) Math.ceilDiv(words, WORDS_PER_GROUP),
                4 * WORDS_PER_GROUP,
                List.of(words, WORDS_PER_GROUP, clears, from, to));
    }

    /** Has the device start on some blocks that are independent of one another. */
    synchronized void submit(List<CommandBlock> blocks) {
        guarded(() -> {
            Submission submission = new Submission(this, blocks);
            cl_event end = new cl_event();
            int before = events.size();
            // The submission holds the staging memory, which a transfer may be using even if a later call fails.
            running.add(new Running(submission, 0, end));
            submission.enqueue(staging(submission.stagingBytes()));
            ClStatus.check("a launch", () -> CL.clEnqueueMarkerWithWaitList(queue, 0, null, end));
            events.add(end.getNativePointer());
            running.removeLast();
            running.add(new Running(submission, events.size() - before, end));
            ClStatus.check("a launch", () -> CL.clFlush(queue));
            for (CommandBlock block : blocks) {
                block.freed.forEach(allocator::free);
                block.forget();
            }
        });
    }

    /** Waits once for a block that has been submitted, and hands on its reads and those of the blocks before it. */
    synchronized void await(CommandBlock block) {
        guarded(() -> {
            cl_event[] end = running.stream()
                    .filter(own -> own.submission.blocks.contains(block))
                    .map(Running::end)
                    .toArray(cl_event[]::new);
            int status = hook.status(DriverHook.Call.WAIT, ClStatus.status(() -> CL.clWaitForEvents(1, end)));
            while (!block.isFinished) {
                // A command's own status says more than the wait's.
                checkOutcomes(running.element().events);
                ClStatus.check("a kernel", () -> status);
                spareStaging.add(running.remove().submission.finish());
            }
        });
    }

    /** Queues a kernel whose other arguments are set, in as many launches as the operations of a work-group call for. */
    void launch(BuiltKernel kernel, int groups, int instances, long operations) {
        int groupsPerLaunch = Math.clamp(MAX_OPERATIONS / Math.max(1, operations), 1, MAX_GROUPS);
        for (long first = 0; first < groups; first += groupsPerLaunch) {
            kernel.set(0, (int) first);
            long[] global = {Math.min(groupsPerLaunch, groups - first) * kernel.group, instances};
            long[] local = {kernel.group, 1};
            cl_event event = new cl_event();
            ClStatus.check(
                    "a launch",
                    () -> CL.clEnqueueNDRangeKernel(queue, kernel.handle, 2, null, global, local, 0, null, event));
            events.add(event.getNativePointer());
            check(DriverHook.Call.LAUNCH, "a launch", () -> CL.CL_SUCCESS);
        }
    }

    void transfer(boolean reads, Slab slab, long offset, MemorySegment host) {
        String what = reads ? "reading results" : "a transfer";
        ClStatus.check(what, () -> transfers.enqueue(reads, slab, offset, host));
        events.add(transfers.lastEvent());
        check(reads ? DriverHook.Call.READ : DriverHook.Call.WRITE, what, () -> CL.CL_SUCCESS);
    }

    /** The buffer for what a submission sends at its start. */
    Slab inbox(int bytes) {
        inbox = atLeast(inbox, bytes);
        return inbox.slab;
    }

    /** The buffer for what a submission reads at its end. */
    Slab outbox(int bytes) {
        outbox = atLeast(outbox, bytes);
        return outbox.slab;
    }

    /** Releases everything, even after a failure. */
    @Override
    public synchronized void close() {
        if (isClosed) {
            return;
        }
        isClosed = true;
        if (!running.isEmpty()) {
            ClStatus.status(() -> CL.clFinish(queue));
        }
        events.forEach(NonBlockingTransfers::release);
        handles.forEach(kernel -> ClStatus.status(() -> CL.clReleaseKernel(kernel)));
        allocator.close();
        ClStatus.status(() -> CL.clReleaseCommandQueue(queue));
        running.clear();
        spareStaging.clear();
    }

    /** Builds a kernel for the largest work-group that it and the device allow. */
    private BuiltKernel build(OpenClSource source, KernelSignature form) {
        for (int group = Math.min(device.group(), source.length() / Kernel.QUAD); ; group /= 2) {
            cl_kernel kernel =
                    context.kernel(source.entry(), hook.source(source.text(group, form)), device.buildOptions());
            handles.add(kernel);
            ClStatus.Query limit = (size, value, returned) -> CL.clGetKernelWorkGroupInfo(
                    kernel, device.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, size, value, returned);
            if (group == 1 || limit.number(Sizeof.size_t) >= group) {
                return new BuiltKernel(kernel, form, group);
            }
        }
    }

    private cl_mem createBuffer(long bytes) {
        check(DriverHook.Call.ALLOCATE, "taking memory", () -> CL.CL_SUCCESS);
        return ClStatus.create(
                "taking memory",
                status -> CL.clCreateBuffer(context.handle, CL.CL_MEM_READ_WRITE, bytes, null, status));
    }

    private Allocation atLeast(@Nullable Allocation old, int bytes) {
        if (old != null && old.bytes >= bytes) {
            return old;
        }
        if (old != null) {
            allocator.free(old);
        }
        return allocator.allocate(withRoomToGrow(bytes), false);
    }

    private ByteBuffer staging(int bytes) {
        ByteBuffer spare = spareStaging.poll();
        return spare != null && spare.capacity() >= bytes ? spare : ByteBuffer.allocateDirect(withRoomToGrow(bytes));
    }

    private static int withRoomToGrow(int bytes) {
        return Math.clamp(bytes + bytes / 2L, 1 << 16, Integer.MAX_VALUE) & -Long.BYTES;
    }

    private void checkOutcomes(int count) {
        for (int i = 0; i < count; i++) {
            long event = events.remove();
            try {
                check(DriverHook.Call.OUTCOME, "a kernel", () -> transfers.outcome(event));
            } catch (EngineException e) {
                context.abandon();
                throw e;
            } finally {
                NonBlockingTransfers.release(event);
            }
        }
    }

    private void guarded(Runnable work) {
        if (failure != null) {
            throw failure;
        }
        if (isClosed) {
            throw new IllegalStateException("The cloud is closed");
        }
        try {
            work.run();
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        } catch (Error e) {
            failure = new IllegalStateException("The queue has failed", e);
            throw e;
        }
    }

    private void check(DriverHook.Call kind, String what, IntSupplier call) {
        ClStatus.check(what, () -> hook.status(kind, ClStatus.status(call)));
    }
}
