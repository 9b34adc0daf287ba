package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineGroup;
import dev.mote.engine.HeapCapacity;
import dev.mote.engine.Spacings;
import dev.mote.program.Kernel;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** The CPU engine. */
public final class SimdEngine implements Engine {
    /** A filter uses its threads well if it has so many slots for each. Smaller ones do better side by side. */
    private static final int SLOTS_PER_THREAD = 1 << 16;

    /** Those of one cloud. */
    final int threads;

    final LoopBackend backend;
    final AtomicBoolean ranVectors = new AtomicBoolean();

    /** Those of all the runs of its group. */
    private final int allThreads;

    public SimdEngine(int threads, LoopBackend backend) {
        this(threads, threads, backend);
    }

    private SimdEngine(int allThreads, int threads, LoopBackend backend) {
        this.threads = threads;
        this.allThreads = allThreads;
        this.backend = backend;
    }

    @Override
    public String name() {
        return "simd";
    }

    @Override
    public String device() {
        return "CPU, " + allThreads + (allThreads == 1 ? " thread" : " threads");
    }

    @Override
    public String loops() {
        if (backend instanceof MachineCode) {
            return "machine code";
        }
        return (backend == VectorApi.ALWAYS ? VectorModule.PRESENT : ranVectors.get()) ? "Vector API" : "scalar";
    }

    @Override
    public long capacity(Precision precision, int columns, Resampling scheme) {
        // Two generations of columns and CDFs, the log-weights, and a byte for the levels above.
        long real = precision.bits() / Byte.SIZE;
        int draws = Spacings.areUsedBy(scheme) ? MultinomialResampler.BYTES_PER_SLOT : 0;
        return HeapCapacity.slots(2 * (columns * real + Integer.BYTES) + real + 1 + columns / 16 + draws);
    }

    @Override
    public EngineGroup group(int runs, long slots) {
        int width = Math.min(runs, threads / Math.clamp(slots / SLOTS_PER_THREAD, 1, threads));
        return new EngineGroup.Independent(width, new SimdEngine(threads, threads / width, backend));
    }

    @Override
    public Cloud open(BatchShape shape, List<Kernel> kernels) {
        return new SimdCloud(shape, kernels, this, null);
    }
}
