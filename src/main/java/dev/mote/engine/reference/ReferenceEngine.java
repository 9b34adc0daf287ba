package dev.mote.engine.reference;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.HeapCapacity;
import dev.mote.engine.Spacings;
import dev.mote.program.Kernel;
import java.util.List;

/** The engine that the others are checked against. It interprets each program, one particle at a time. */
public final class ReferenceEngine implements Engine {
    @Override
    public String name() {
        return "reference";
    }

    @Override
    public String device() {
        return "one CPU thread, interpreted";
    }

    @Override
    public String loops() {
        return "scalar";
    }

    @Override
    public long capacity(Precision precision, int columns, Resampling scheme) {
        // Three sets of columns, two of log-weights and of CDFs, and each particle's end and ancestor.
        int draws = Spacings.areUsedBy(scheme) ? Integer.BYTES + Long.BYTES : 0;
        return HeapCapacity.slots((3L * columns + 2) * Double.BYTES + 3 * Integer.BYTES + Long.BYTES + draws);
    }

    @Override
    public Cloud open(BatchShape shape, List<Kernel> kernels) {
        return new ReferenceCloud(shape, new ReferenceWorkspace(shape.real()));
    }
}
