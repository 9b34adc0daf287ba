package dev.mote.engine.opencl;

import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.engine.device.DeviceCloud.QueuedRow;
import dev.mote.engine.opencl.Command.Launch;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the script of filter_rows.cl, which takes a batch of filters of one tile through many rows in one launch. */
final class FusedRows {
    /** A filter runs on one compute unit, so it gets at most this part of a launch's operations. */
    private static final int MIN_FILTERS = 16;

    private final CommandList commands;
    private final BatchShape shape;
    private final IdentityHashMap<Kernel, Integer> indices = new IdentityHashMap<>();
    private final BuiltKernel kernel;
    private final List<?> arguments;

    /** The latest launch, which takes more rows for as long as no command follows it. */
    private @Nullable Launch launch;

    private Payload script;
    private int rows;

    /** Takes the kernel's arguments after the script. */
    FusedRows(CommandList commands, BatchShape shape, List<Kernel> kernels, List<?> arguments) {
        this.commands = commands;
        this.shape = shape;
        this.arguments = arguments;
        script = new Payload(shape.realBytes(), 0);
        List<Kernel> distinct = new ArrayList<>();
        for (Kernel each : kernels) {
            if (indices.putIfAbsent(each, distinct.size()) == null) {
                distinct.add(each);
            }
        }
        OpenClSource source = OpenClSource.filterRows(distinct, shape.layout().tileLength());
        kernel = commands.queue.kernel(source, () -> source);
    }

    /** Queues a launch that has no rows yet. */
    Launch open() {
        rows = 0;
        script = new Payload(shape.realBytes(), 1).put(rows);
        launch = commands.launch(kernel, shape.filters(), 0, script, arguments);
        return launch;
    }

    /** Whether it has a row's kernels and its resampling scheme, and the row is short enough for one launch. */
    boolean canTake(QueuedRow row, List<Pass> passes) {
        ResamplingRequest request = row.request();
        return (request == null || !Spacings.areUsedBy(request.scheme()))
                && passes.stream().allMatch(pass -> indices.containsKey(pass.kernel()))
                && fits(operations(passes), MIN_FILTERS);
    }

    /** Queues a row, with where the records of the row before it and its own start. */
    void add(QueuedRow row, List<Pass> passes, int previousRecord, int record) {
        long operations = operations(passes);
        Launch own = launch != null
                        && commands.block().endsWith(launch)
                        && fits(
                                launch.operations + operations,
                                Math.max(MIN_FILTERS, (long) shape.filters() * commands.width()))
                ? launch
                : open();
        int sizeBefore = script.size();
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
        script.set(0, ++rows);
        own.operations += operations;
        commands.block().grew(script.size() - sizeBefore);
    }

    private boolean fits(long operations, long filters) {
        return operations <= CommandQueue.MAX_OPERATIONS / filters;
    }

    /** Those of one filter's row. */
    private long operations(List<Pass> passes) {
        long steps = passes.stream()
                .mapToLong(pass -> OpenClCloud.stepOperations(pass.kernel()))
                .sum();
        return (OpenClCloud.FIXED_OPERATIONS + OpenClCloud.weighOperations(shape) + steps)
                * shape.layout().tileLength();
    }
}
