package dev.mote.filter.variance;

import dev.mote.engine.Workspace;
import dev.mote.option.AncestorLag;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The unit of a {@link FamilyTree}'s depths. An adaptive lag counts resamplings. A fixed lag counts rows, and the depths then
 * stand still between resamplings while the engine counts the rows since the last. A checkpoint counts resamplings for both.
 */
final class DepthClock {
    private final Workspace workspace;
    private final AncestorLag lag;

    /** With a fixed lag, the rows within it that began by resampling, as far as the host knows. */
    private final List<Long> resamplings;

    /** The rows between the last resampling and the next row. */
    private Integers idle;

    /** Takes the resamplings within a fixed lag, after so many rows. */
    DepthClock(Workspace workspace, AncestorLag lag, double[] saved, long rows) {
        this.workspace = workspace;
        this.lag = lag;
        resamplings = Arrays.stream(saved).mapToObj(row -> (long) row).collect(Collectors.toCollection(ArrayList::new));
        idle = workspace.integers(HostArray.of(new long[] {resamplings.isEmpty() ? 0 : rows - resamplings.getLast()}));
    }

    /** What a resampling at this row adds to each depth. */
    IntValue growth(ArrayLoop loop) {
        return lag instanceof AncestorLag.Fixed ? idle.get(loop.constant(0)).plus(1) : loop.constant(1);
    }

    /** The bin of {@link FilterMeanVariance} for a depth, after any resampling at this row. */
    IntValue bin(IntValue depth, IntValue isResampled) {
        return lag instanceof AncestorLag.Fixed fixed
                ? depth.plus(idleAfter(isResampled))
                        .above(depth.loop().integer(Math.min(fixed.rows(), FamilyTree.NEVER - 1)))
                        .plus(1)
                : depth;
    }

    /** One row's work. */
    final class Update {
        private final Integers nextIdle = workspace.longs(1, 1);
        private final Integers resampled = workspace.ints(1, 1);

        /** For one iteration alone. */
        void endRow(IntValue isResampled) {
            nextIdle.set(isResampled.constant(0), idleAfter(isResampled));
            resampled.set(isResampled.constant(0), isResampled);
        }

        /** What takes the row's number, once it has finished. */
        LongConsumer finish() {
            workspace.free(idle);
            idle = nextIdle;
            Supplier<HostArray> flag = workspace.take(resampled);
            return row -> {
                if (lag instanceof AncestorLag.Fixed fixed) {
                    if (flag.get().ints(0)[0] == 1) {
                        resamplings.add(row);
                    }
                    if (!resamplings.isEmpty() && resamplings.getFirst() == row - fixed.rows()) {
                        resamplings.removeFirst();
                    }
                }
            };
        }
    }

    Update next() {
        return new Update();
    }

    double[] resamplings() {
        return resamplings.stream().mapToDouble(Long::doubleValue).toArray();
    }

    /** A depth as a checkpoint has it. */
    int toResamplings(int depth) {
        if (lag instanceof AncestorLag.Adaptive) {
            return depth;
        }
        int index =
                resamplings.isEmpty() ? -1 : Collections.binarySearch(resamplings, resamplings.getLast() + 1 - depth);
        return index < 0 || depth == FamilyTree.NEVER ? FamilyTree.NEVER : resamplings.size() - index;
    }

    int fromResamplings(int depth) {
        if (lag instanceof AncestorLag.Adaptive) {
            return depth;
        }
        return depth > resamplings.size()
                ? FamilyTree.NEVER
                : (int) (resamplings.getLast() + 1 - resamplings.get(resamplings.size() - depth));
    }

    private IntValue idleAfter(IntValue isResampled) {
        return isResampled.not().times(idle.get(isResampled.constant(0)).plus(1));
    }
}
