package dev.mote.engine.host;

import dev.mote.engine.Workspace;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.LoopPart;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** A workspace whose arrays are {@link HostArray}s. Its work runs at once. */
public abstract class HeapWorkspace implements Workspace {
    private final Type real;

    protected HeapWorkspace(Type real) {
        this.real = real;
    }

    protected static HostArray host(EngineArray array) {
        return (HostArray) array.storage();
    }

    @Override
    public final Type real() {
        return real;
    }

    @Override
    public final ArrayStorage allocate(Type type, int columns, int length) {
        return HostArray.zeros(type, columns, length);
    }

    /** A CPU has too few registers to gain from one long body. */
    @Override
    public final void runTogether(List<LoopPart> parts) {
        parts.forEach(part -> forEach(part.name(), part.count(), part.body()));
    }

    @Override
    public final void free(EngineArray array) {}

    @Override
    public final OptionalLong deviceBytesFree() {
        return OptionalLong.empty();
    }

    @Override
    public final void write(EngineArray array, HostArray values) {
        host(array).copyFrom(values);
    }

    @Override
    public final Supplier<HostArray> read(EngineArray array) {
        HostArray copy = host(array).copy();
        return () -> copy;
    }

    @Override
    public final Supplier<HostArray> take(EngineArray array) {
        return () -> host(array);
    }
}
