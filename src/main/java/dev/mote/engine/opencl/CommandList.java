package dev.mote.engine.opencl;

import dev.mote.engine.opencl.Command.Launch;
import dev.mote.engine.opencl.Slice.Allocation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The deferred commands of a cloud, its workspace and its companion clouds, and the memory that they hold. Commands run as if in
 * order. One thread uses it at a time.
 */
final class CommandList implements AutoCloseable {
    /** A longer array that is freed may be used again in the same block, though it then takes a launch to clear it. */
    private static final int MAX_SHORT_BYTES = 1 << 16;

    /** A block is submitted early when it has so many commands, or transfers or has freed so many bytes. */
    private static final int MAX_COMMANDS = 1 << 12;

    private static final int MAX_TRANSFER_BYTES = 1 << 25;
    private static final int MAX_FREED_BYTES = 1 << 26;

    /** The members of a group share the limits on bytes, down to this part each. */
    private static final int SMALLEST_SHARE = 64;

    final CommandQueue queue;

    private final @Nullable QueueGroup group;
    private final Set<Allocation> held = new HashSet<>();
    private final List<Allocation> reusable = new ArrayList<>();
    private final List<Runnable> beforeSubmit = new ArrayList<>();
    private CommandBlock block = new CommandBlock();
    private @Nullable CommandBlock submitted;
    private boolean isClosed;
    private long heldBytes;
    private long freedBytes;

    /** Without a group, it owns the queue. */
    CommandList(CommandQueue queue, @Nullable QueueGroup group) {
        this.queue = queue;
        this.group = group;
    }

    /** How many lists may share its launches, with itself. */
    int width() {
        return group == null ? 1 : group.width();
    }

    /** Zeros. */
    Slice allocate(long bytes) {
        Slice slice = allocateScratch(bytes);
        clear(slice);
        return slice;
    }

    /** Gives back a slice's whole allocation. Commands that are queued may still use it. */
    void free(Slice slice) {
        Allocation allocation = slice.allocation();
        if (!held.remove(allocation)) {
            throw new IllegalArgumentException("The array is not in use");
        }
        heldBytes -= allocation.bytes;
        freedBytes += allocation.bytes;
        (allocation.bytes > MAX_SHORT_BYTES ? reusable : block.freed).add(allocation);
    }

    /** The device memory that it could still take alone. What a run does must not depend on the others of its group. */
    long bytesFree() {
        return Math.max(0, queue.device.memory().usable() - heldBytes);
    }

    long heldBytes() {
        return heldBytes;
    }

    void clear(Slice slice) {
        if (slice.bytes() > 0) {
            block.clear(slice, queue.copy(slice.bytes(), true, slice, slice));
        }
    }

    /** Takes the operations of one work-group. */
    Launch launch(BuiltKernel kernel, int groups, long operations, Object... arguments) {
        Launch launch = new Launch(kernel, groups, operations, List.of(arguments));
        if (groups > 0) {
            block.launch(launch);
        }
        return launch;
    }

    void write(Slice to, ByteBuffer data) {
        block.write(new Command.Write(to, data));
    }

    /** The receiver gets the bytes when the {@linkplain #block block} finishes. */
    void read(Slice from, Consumer<ByteBuffer> receiver) {
        block.read(new Command.Read(from, receiver));
    }

    /** The block that commands now go to. */
    CommandBlock block() {
        return block;
    }

    /** The tasks that may add last commands to each block. */
    List<Runnable> beforeSubmit() {
        return beforeSubmit;
    }

    /** Submits the block if it has grown too large. It is called between one row or operation and the next. */
    void makeRoom() {
        int share = Math.min(width(), SMALLEST_SHARE);
        if (block.size() >= MAX_COMMANDS
                || block.transferBytes() >= MAX_TRANSFER_BYTES / share
                || freedBytes >= MAX_FREED_BYTES / share) {
            submit();
        }
    }

    /** Has the device start on the block, and then waits for the one before. In a group, it waits for this one. */
    void submit() {
        CommandBlock before = submitted;
        send();
        if (before != null) {
            await(before);
        }
    }

    /** Waits once, unless a block has finished. */
    void await(CommandBlock needed) {
        if (needed == block) {
            send();
        }
        if (!needed.isFinished) {
            queue.await(needed);
        }
    }

    /** Waits once for all its commands. */
    void finish() {
        await(block);
        if (submitted != null) {
            await(submitted);
        }
    }

    @Override
    public void close() {
        if (group == null) {
            queue.close();
            return;
        }
        // The blocks that it has submitted have finished, and the last never will be.
        for (Collection<Allocation> allocations : List.of(held, reusable, block.freed)) {
            allocations.forEach(queue.allocator::free);
            allocations.clear();
        }
        isClosed = true;
    }

    private void send() {
        if (isClosed) {
            throw new IllegalStateException("The cloud is closed");
        }
        beforeSubmit.forEach(Runnable::run);
        CommandBlock full = block;
        full.freed.addAll(reusable);
        reusable.clear();
        freedBytes = 0;
        block = new CommandBlock();
        if (full.size() == 0) {
            full.freed.forEach(queue.allocator::free);
            full.isFinished = true;
        } else if (group != null) {
            group.run(full);
        } else {
            submitted = full;
            queue.submit(List.of(full));
        }
    }

    /** Memory that may hold anything. */
    Slice allocateScratch(long bytes) {
        Allocation allocation = null;
        for (int i = reusable.size() - 1; i >= 0 && allocation == null; i--) {
            long own = reusable.get(i).bytes;
            if (bytes <= own && own - bytes <= own / 64) {
                allocation = reusable.remove(i);
                freedBytes -= own;
            }
        }
        if (allocation == null) {
            allocation = queue.allocator.allocate(bytes, queue.sharesBuffers());
        }
        held.add(allocation);
        heldBytes += allocation.bytes;
        return new Slice(allocation, 0, bytes);
    }
}
