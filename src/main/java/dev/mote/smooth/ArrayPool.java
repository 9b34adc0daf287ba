package dev.mote.smooth;

import dev.mote.engine.Workspace;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reuses a workspace's arrays, since a new one must be cleared and later collected. It counts each one's holders. */
final class ArrayPool {
    final Workspace workspace;
    private final IdentityHashMap<ArrayStorage, Integer> holders = new IdentityHashMap<>();
    private final List<EngineArray> spare = new ArrayList<>();

    ArrayPool(Workspace workspace) {
        this.workspace = workspace;
    }

    /** An array with one holder. It may hold anything. */
    Reals reals(int columns, int length) {
        return new Reals(take(workspace.real(), columns, length));
    }

    Integers ints(int length) {
        return new Integers(take(Type.I32, 1, length));
    }

    /** Adds a holder, if the array is one of its own. */
    void retain(@Nullable EngineArray array) {
        if (array != null) {
            holders.computeIfPresent(array.storage(), (_, count) -> count + 1);
        }
    }

    void release(@Nullable EngineArray array) {
        if (array != null && holders.containsKey(array.storage())) {
            if (holders.merge(array.storage(), -1, Integer::sum) == 0) {
                holders.remove(array.storage());
                spare.add(array);
            }
        }
    }

    private ArrayStorage take(Type type, int columns, int length) {
        ArrayStorage found = null;
        for (int at = spare.size() - 1; at >= 0 && found == null; at--) {
            ArrayStorage candidate = spare.get(at).storage();
            if (candidate.type() == type && candidate.columns() == columns) {
                EngineArray array = spare.remove(at);
                if (candidate.length() == length) {
                    found = candidate;
                } else {
                    workspace.free(array);
                }
            }
        }
        found = found == null ? workspace.allocate(type, columns, length) : found;
        holders.put(found, 1);
        return found;
    }
}
