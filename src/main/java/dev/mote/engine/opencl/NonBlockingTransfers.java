package dev.mote.engine.opencl;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.List;
import org.jocl.CL;
import org.jocl.cl_command_queue;

/**
 * Transfers that do not block, and the events of commands. These calls go straight to the OpenCL library, because JOCL has a
 * thread of its own wait for each such transfer. Pointers and handles travel as longs, and every call returns its status.
 */
final class NonBlockingTransfers {
    private static final List<String> LIBRARIES = List.of(
            "libOpenCL.so.1", "libOpenCL.so", "OpenCL.dll", "/System/Library/Frameworks/OpenCL.framework/OpenCL");

    private static final FunctionDescriptor TRANSFER = FunctionDescriptor.of(
            JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG);

    private static final class Linked {
        static final MethodHandle READ = link("clEnqueueReadBuffer", TRANSFER);
        static final MethodHandle WRITE = link("clEnqueueWriteBuffer", TRANSFER);
        static final MethodHandle INFO = link(
                "clGetEventInfo",
                FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG));
        static final MethodHandle RELEASE = link("clReleaseEvent", FunctionDescriptor.of(JAVA_INT, JAVA_LONG));
    }

    private interface NativeCall {
        int call() throws Throwable;
    }

    private final cl_command_queue queue;
    private final MemorySegment answer = Arena.ofAuto().allocate(JAVA_LONG);

    NonBlockingTransfers(cl_command_queue queue) {
        this.queue = queue;
    }

    /** Loads the system's OpenCL library. */
    @SuppressWarnings("restricted")
    static SymbolLookup library() {
        for (String name : LIBRARIES) {
            try {
                return SymbolLookup.libraryLookup(name, Arena.global());
            } catch (IllegalArgumentException absent) {
                // The next name may do.
            }
        }
        throw new UnsatisfiedLinkError("libOpenCL");
    }

    /** Queues a transfer to or from native memory, which must stay reachable until it has finished. */
    int enqueue(boolean reads, Slab slab, long offset, MemorySegment host) {
        MethodHandle transfer = reads ? Linked.READ : Linked.WRITE;
        long own = queue.getNativePointer();
        long buffer = slab.buffer.getNativePointer();
        return call(() -> (int)
                transfer.invokeExact(own, buffer, 0, offset, host.byteSize(), host.address(), 0, 0L, answer.address()));
    }

    /** The event of the transfer that has just been queued. */
    long lastEvent() {
        return answer.get(JAVA_LONG, 0);
    }

    /** The status with which a command ended. */
    int outcome(long event) {
        int status = call(() -> (int) Linked.INFO.invokeExact(
                event, CL.CL_EVENT_COMMAND_EXECUTION_STATUS, (long) Integer.BYTES, answer.address(), 0L));
        return status == CL.CL_SUCCESS ? Math.min(0, answer.get(JAVA_INT, 0)) : status;
    }

    static int release(long event) {
        return call(() -> (int) Linked.RELEASE.invokeExact(event));
    }

    private static int call(NativeCall call) {
        try {
            return call.call();
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    @SuppressWarnings("restricted")
    private static MethodHandle link(String name, FunctionDescriptor type) {
        return Linker.nativeLinker().downcallHandle(library().findOrThrow(name), type);
    }
}
