package dev.mote.engine.opencl;

import dev.mote.program.Pass;
import java.nio.ByteBuffer;
import org.jocl.cl_mem;

/** Gathers the uniforms of a block of rows, as words as wide as a real, and sends them in one transfer. */
final class UniformBuffer {
    /** It grows past this only for a single pass. A block that needs more is sent in parts. */
    static final int MAX_BYTES = 1 << 24;

    private final CommandQueue queue;
    private final OpenClMemory memory;
    private final int width;
    private ByteBuffer host = OpenClMemory.bytes(1 << 12);
    private cl_mem device;
    private int deviceBytes = host.capacity();

    UniformBuffer(CommandQueue queue, OpenClMemory memory, int width) {
        this.queue = queue;
        this.memory = memory;
        this.width = width;
        device = queue.allocate(deviceBytes);
    }

    static long wordsOf(Pass pass) {
        return (pass.settings().size() + (pass.ifPostponed() == null ? 0L : 1L))
                * pass.kernel().prologue().outputCount();
    }

    boolean hasRoomFor(long words) {
        return host.position() + words * width <= MAX_BYTES;
    }

    /** The index of the next word. */
    int position() {
        return host.position() / width;
    }

    void put(long... words) {
        if (host.remaining() < words.length * width) {
            host = OpenClMemory.bytes(2 * (host.capacity() + words.length * width))
                    .put(host.flip());
        }
        for (long word : words) {
            memory.put(host, word);
        }
    }

    /** Puts its settings, and then any that it has for a postponed resampling. */
    void put(Pass pass) {
        pass.settings().forEach(setting -> put(setting.uniforms()));
        if (pass.ifPostponed() != null) {
            put(pass.ifPostponed().uniforms());
        }
    }

    /** Sends what has been put, and starts again. It returns the device's copy. */
    cl_mem send() {
        if (deviceBytes < host.position()) {
            deviceBytes = host.capacity();
            device = queue.allocate(deviceBytes);
        }
        if (host.position() > 0) {
            queue.write(device, 0, host);
            host.clear();
        }
        return device;
    }
}
