package dev.mote.filter.system;

import dev.mote.engine.AncestorArrays;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Workspace;
import dev.mote.filter.weights.Parents;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the parents that one row's resamplings give, on the engine. The replicates stand one after another. A single filter
 * without pilots resamples only in its row's last advance, so the engine's own arrays serve.
 */
final class ParentRecorder {
    private final Workspace workspace;
    private final int replicates;
    private final boolean isDirect;
    private @Nullable Parents recorded;

    ParentRecorder(Workspace workspace, FilterJob job) {
        this.workspace = workspace;
        replicates = job.replicates();
        isDirect = replicates == 1 && !job.policy().hasPilots();
    }

    void startRow() {
        replace(null);
    }

    /** Follows an advance that may have begun by resampling. */
    void add(Cloud cloud, BatchShape shape) {
        if (isDirect) {
            return;
        }
        AncestorArrays last = cloud.ancestorArrays();
        compose(
                shape.particles(),
                i -> {
                    IntValue each = i.loop().integer(shape.particles());
                    IntValue filter = i.over(each);
                    IntValue own = i.minus(filter.times(each));
                    IntValue slot = filter.times(i.loop().integer(shape.layout().padded()))
                            .plus(own);
                    return i.minus(own).plus(last.of(filter, slot, own));
                },
                last.resampled());
    }

    /** Takes each replicate's ancestors among so many, which the host has drawn. */
    void add(List<int[]> ancestors, int sizeBefore) {
        int each = ancestors.getFirst().length;
        int[] joined = new int[each * replicates];
        Arrays.setAll(joined, i -> i / each * sizeBefore + ancestors.get(i / each)[i % each]);
        Integers drawn = workspace.integers(HostArray.of(joined));
        Integers always = workspace.integers(HostArray.of(new int[] {1}));
        compose(each, drawn::get, always);
        workspace.free(drawn);
        workspace.free(always);
    }

    /** Those of the row that has just been queued. */
    Parents parents(Cloud cloud, int particles) {
        if (isDirect) {
            AncestorArrays last = cloud.ancestorArrays();
            return new Parents(last.resampled(), last.ancestors());
        }
        if (recorded == null) {
            recorded = new Parents(workspace.ints(1, 1), workspace.ints(1, particles * replicates));
        }
        return recorded;
    }

    private void compose(int particles, UnaryOperator<IntValue> parentOf, Integers flags) {
        Parents earlier = recorded;
        Parents next = new Parents(workspace.ints(1, 1), workspace.ints(1, particles * replicates));
        workspace.forEach("compose_parents", particles * replicates, (loop, i) -> {
            IntValue parent = parentOf.apply(i);
            next.indices().set(i, earlier == null ? parent : earlier.of(parent));
            loop.when(i.is(0), () -> {
                IntValue any = (earlier == null ? i : earlier.isResampled(loop)).variable();
                loop.forRange(i, loop.integer(flags.length()), filter -> any.set(any.or(flags.get(filter))));
                next.resampled().set(i, any);
            });
        });
        replace(next);
    }

    private void replace(@Nullable Parents next) {
        if (recorded != null) {
            workspace.free(recorded.resampled());
            workspace.free(recorded.indices());
        }
        recorded = next;
    }
}
