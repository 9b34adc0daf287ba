package dev.mote.smooth;

import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import org.jspecify.annotations.Nullable;

/**
 * Maps each particle of one row to its ancestor at an earlier row, in arrays on the engine that do not change.
 *
 * @param ancestors their indices, which are non-decreasing, or null for the identity
 * @param rts the columns of each particle's RTS step to that row, as in {@link KalmanColumns}, or null
 */
record AncestorMap(@Nullable Integers ancestors, @Nullable Reals rts) {
    static final AncestorMap IDENTITY = new AncestorMap(null, null);

    IntValue of(IntValue particle) {
        return ancestors == null ? particle : ancestors.get(particle);
    }

    /** Composes this with a map that starts at the row where this ends. The result is to be {@linkplain #release released}. */
    AncestorMap then(AncestorMap earlier, int linearStates, ArrayPool pool) {
        return new AncestorMap(composeAncestors(earlier.ancestors, pool), composeRts(earlier.rts, linearStates, pool));
    }

    void release(ArrayPool pool) {
        pool.release(ancestors);
        pool.release(rts);
    }

    private @Nullable Integers composeAncestors(@Nullable Integers earlier, ArrayPool pool) {
        if (ancestors == null || earlier == null) {
            Integers shared = ancestors == null ? earlier : ancestors;
            pool.retain(shared);
            return shared;
        }
        Integers composed = pool.ints(ancestors.length());
        pool.workspace.forEach("compose_ancestors", composed.length(), (_, i) -> composed.set(i, earlier.get(of(i))));
        return composed;
    }

    /** A marginalised filter's map without a step is the identity. */
    private @Nullable Reals composeRts(@Nullable Reals earlier, int linearStates, ArrayPool pool) {
        if (rts == null || earlier == null) {
            Reals shared = rts == null ? earlier : rts;
            pool.retain(shared);
            return shared;
        }
        RtsComposition steps = new RtsComposition(linearStates, rts, earlier, pool.reals(rts.columns(), rts.length()));
        pool.workspace.forEach("compose_rts", rts.length(), (_, i) -> steps.compose(i, of(i)));
        return steps.into();
    }
}
