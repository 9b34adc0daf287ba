package dev.mote.engine.opencl;

import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.engine.device.DeviceCloud.QueuedRow;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Writes the script of filter_rows.cl, which takes a batch of filters of one tile through many rows in one launch. */
final class FusedRows {
    private static final int ROW_WORDS = 14;
    private static final int PASS_WORDS = 4;

    /** A filter runs on one compute unit, so it gets at most this part of a launch's operations. */
    private static final int MIN_FILTERS = 16;

    private final BatchShape shape;
    private final IdentityHashMap<Kernel, Integer> indices = new IdentityHashMap<>();
    private final CommandQueue.Built kernel;

    /** Consecutive rows of the script, with their operations for each particle. */
    static final class Launch {
        final int firstWord;
        int rows;
        long operations = 1;

        Launch(int firstWord) {
            this.firstWord = firstWord;
        }
    }

    FusedRows(CommandQueue queue, BatchShape shape, List<Kernel> kernels) {
        this.shape = shape;
        List<Kernel> distinct = new ArrayList<>();
        for (Kernel each : kernels) {
            if (indices.putIfAbsent(each, distinct.size()) == null) {
                distinct.add(each);
            }
        }
        kernel = queue.build(OpenClSource.filterRows(distinct, shape.layout().tileLength()));
    }

    CommandQueue.Built kernel() {
        return kernel;
    }

    static long wordsOf(List<Pass> passes) {
        return ROW_WORDS
                + passes.stream()
                        .mapToLong(pass -> PASS_WORDS + UniformBuffer.wordsOf(pass))
                        .sum();
    }

    /** Whether it has a row's kernels and its resampling scheme, and the row is short enough for one launch. */
    boolean canTake(QueuedRow row, List<Pass> passes) {
        ResamplingRequest request = row.request();
        return (request == null || !Spacings.areUsedBy(request.scheme()))
                && passes.stream().allMatch(pass -> indices.containsKey(pass.kernel()))
                && fits(operations(passes), MIN_FILTERS)
                && wordsOf(passes) * shape.realBytes() <= UniformBuffer.MAX_BYTES;
    }

    boolean hasRoom(Launch launch, List<Pass> passes) {
        return fits(launch.operations + operations(passes), Math.max(MIN_FILTERS, shape.filters()));
    }

    /** Adds a row to a launch, with where the records of the row before it and its own start. */
    void add(Launch launch, QueuedRow row, List<Pass> passes, int previousRecord, int record, UniformBuffer script) {
        ResamplingRequest request = Objects.requireNonNullElse(row.request(), OpenClCloud.NEVER);
        script.put(row.generation(), previousRecord, record);
        script.put(
                shape.real().encode(request.criterion().threshold()),
                request.criterion().logWeightColumn(),
                request.timing().code);
        script.put(request.scheme() == Resampling.SYSTEMATIC ? 1 : 0);
        script.put(Arrays.stream(request.words()).asLongStream().toArray());
        script.put(row.momentColumns(), passes.size());
        for (Pass pass : passes) {
            script.put(
                    Objects.requireNonNull(indices.get(pass.kernel())),
                    pass.kernel().prologue().outputCount(),
                    pass.settings().size(),
                    pass.ifPostponed() == null ? 0 : 1);
            script.put(pass);
        }
        launch.rows++;
        launch.operations += operations(passes);
    }

    private boolean fits(long operations, int filters) {
        return operations * shape.layout().tileLength() <= CommandQueue.MAX_OPERATIONS / filters;
    }

    private long operations(List<Pass> passes) {
        return OpenClCloud.FIXED_OPERATIONS
                + OpenClCloud.weighOperations(shape)
                + passes.stream()
                        .mapToLong(pass -> OpenClCloud.stepOperations(pass.kernel()))
                        .sum();
    }
}
