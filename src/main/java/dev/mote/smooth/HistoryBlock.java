package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The arrays of some consecutive rows of a {@link ParticleHistory}. They are on the engine, unless they have spilled to the host. */
final class HistoryBlock {
    private final Workspace workspace;
    private final int length;
    /** The columns, the cumulative weights, and then each array of parents. */
    private final List<EngineArray> arrays = new ArrayList<>();

    private final List<Supplier<HostArray>> spilled = new ArrayList<>();

    /** Takes the particles that it has room for. */
    HistoryBlock(Workspace workspace, int width, int length) {
        this.workspace = workspace;
        this.length = length;
        arrays.add(workspace.reals(width, length));
        arrays.add(workspace.ints(1, length));
    }

    int length() {
        return length;
    }

    Reals columns() {
        return (Reals) arrays.getFirst();
    }

    Integers cumulative() {
        return (Integers) arrays.get(1);
    }

    /** Adds an array of parents, and returns its number. */
    int addParents(int elements) {
        arrays.add(workspace.ints(1, elements));
        return arrays.size() - 1;
    }

    Integers parents(int number) {
        return (Integers) arrays.get(number);
    }

    /** Queues its move to the host. */
    void spill() {
        arrays.forEach(array -> spilled.add(workspace.take(array)));
        arrays.clear();
    }

    /** Brings it back, if it has spilled. */
    void load() {
        for (Supplier<HostArray> copy : spilled) {
            HostArray values = copy.get();
            ArrayStorage storage = workspace.allocate(values.type(), values.columns(), values.length());
            arrays.add(values.type().isReal() ? new Reals(storage) : new Integers(storage));
            workspace.write(arrays.getLast(), values);
        }
        spilled.clear();
    }

    void free() {
        arrays.forEach(workspace::free);
        arrays.clear();
    }
}
