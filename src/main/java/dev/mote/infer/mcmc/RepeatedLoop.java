package dev.mote.infer.mcmc;

import dev.mote.engine.Workspace;
import dev.mote.program.Lists;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A loop over a cloud's columns that is recorded once, and run many times. For a small cloud, recording a loop takes longer
 * than running it.
 */
final class RepeatedLoop {
    private final Workspace workspace;
    private final String name;
    private final int count;
    private final Body body;
    private @Nullable ArrayLaunch recorded;
    private int placeOfColumns;

    /** All that differs between its runs must come from these arguments. It must use the columns whole, and not a part of them. */
    interface Body {
        void record(IntValue index, Reals columns, List<IntValue> integers);
    }

    RepeatedLoop(Workspace workspace, String name, int count, Body body) {
        this.workspace = workspace;
        this.name = name;
        this.count = count;
        this.body = body;
    }

    void run(Reals columns, long... integers) {
        if (recorded == null) {
            recorded = ArrayLoop.record(
                    name,
                    workspace.real(),
                    count,
                    (loop, index) ->
                            body.record(index, columns, Lists.build(integers.length, i -> loop.integer(integers[i]))));
            placeOfColumns = recorded.arrays().indexOf(columns.storage());
        }
        List<ArrayStorage> arrays = new ArrayList<>(recorded.arrays());
        arrays.set(placeOfColumns, columns.storage());
        long[] scalars = recorded.scalars().clone();
        System.arraycopy(integers, 0, scalars, 0, integers.length);
        workspace.run(new ArrayLaunch(recorded.kernel(), count, arrays, scalars, recorded.operations()));
    }
}
