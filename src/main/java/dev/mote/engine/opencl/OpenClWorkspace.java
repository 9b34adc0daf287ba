package dev.mote.engine.opencl;

import dev.mote.EngineException;
import dev.mote.EngineKind;
import dev.mote.Precision;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Workspace;
import dev.mote.engine.device.ComputeDevice;
import dev.mote.option.Options;
import dev.mote.program.Kernel;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayKernel;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.ArrayOp;
import dev.mote.program.array.ArrayStorage;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Arrays in device memory. Every operation only adds to a list of commands. */
final class OpenClWorkspace implements Workspace {

    private static final int SCAN_OPERATIONS = 20;

    final CommandList commands;

    private final Precision precision;
    private @Nullable RadixSelection selection;

    OpenClWorkspace(CommandList commands, Precision precision) {
        this.commands = commands;
        this.precision = precision;
    }

    static OpenClArray arrayOf(EngineArray array) {
        return (OpenClArray) array.storage();
    }

    @Override
    public Type real() {
        return Type.real(precision);
    }

    @Override
    public OpenClArray allocate(Type type, int columns, int length) {
        long bytes = OpenClArray.bytes(type, columns, length);
        ComputeDevice.Memory memory = commands.queue.device.memory();
        long room = Math.min(memory.largestBuffer(), memory.total() - commands.heldBytes());
        if (bytes > room) {
            throw new EngineException(commands.queue.device.name() + " has room for an array of " + (room >> 20)
                    + " MiB, and this run needs one of " + Math.ceilDiv(bytes, 1 << 20)
                    + " MiB. Try fewer particles, or "
                    + Options.ENGINE.with(EngineKind.SIMD) + ", which gives the same result.");
        }
        commands.makeRoom();
        return new OpenClArray(commands.allocate(bytes), type, columns, length);
    }

    @Override
    public void free(EngineArray array) {
        commands.free(arrayOf(array).slice());
    }

    @Override
    public OptionalLong deviceBytesFree() {
        return OptionalLong.of(commands.bytesFree());
    }

    @Override
    public long largestArrayBytes() {
        return commands.queue.device.memory().largestBuffer();
    }

    @Override
    public void write(EngineArray array, HostArray values) {
        arrayOf(array).write(commands, values);
    }

    @Override
    public Supplier<HostArray> read(EngineArray array) {
        commands.makeRoom();
        return arrayOf(array).read(commands);
    }

    @Override
    public void run(ArrayLaunch launch) {
        if (launch.count() == 0) {
            return;
        }
        ArrayKernel kernel = launch.kernel();
        BuiltKernel built = commands.queue.kernel(kernel, () -> OpenClSource.arrayKernel(kernel));
        WorkSplit split = has(kernel, ArrayOp.ACCUMULATE)
                ? WorkSplit.ofReduction(launch.count(), built)
                : WorkSplit.ofIndependent(launch.count(), built);
        List<Object> arrays = new ArrayList<>();
        for (ArrayStorage array : launch.arrays()) {
            arrays.add(List.of(((OpenClArray) array).slice(), array.length()));
        }
        Object scalars = launch.scalars().length > ArrayKernelWriter.MAX_SCALAR_ARGUMENTS
                ? Payload.ofLongs(launch.scalars())
                : Arrays.stream(launch.scalars()).boxed().toList();
        commands.makeRoom();
        commands.launch(
                built,
                split.runs(),
                Math.min(launch.operations(), CommandQueue.MAX_OPERATIONS) * split.span(),
                launch.count(),
                split.span(),
                arrays,
                scalars);
    }

    @Override
    public void prefixSums(Integers values) {
        OpenClArray array = requireLongs(values);
        BuiltKernel kernel = commands.queue.kernel("prefix_sums", OpenClSource::prefixSums);
        WorkSplit split = WorkSplit.ofReduction(array.length(), kernel);
        int groups = Math.multiplyExact(split.runs(), array.columns());
        commands.makeRoom();
        Slice totals = commands.allocateScratch((long) groups * Long.BYTES);
        for (boolean scans : split.runs() > 1 ? List.of(false, true) : List.of(true)) {
            commands.launch(
                    kernel,
                    groups,
                    (long) SCAN_OPERATIONS * split.span(),
                    List.of(scans, array.length(), split.runs(), split.span(), array.slice(), totals));
        }
        commands.free(totals);
    }

    @Override
    public Reals select(Reals values, Integers cumulative, long[] ranks) {
        OpenClArray selected = allocate(real(), values.columns(), ranks.length);
        if (selection == null) {
            selection = new RadixSelection(commands, precision);
        }
        selection.select(arrayOf(values), requireLongs(cumulative), ranks, selected);
        return new Reals(selected);
    }

    @Override
    public Cloud open(BatchShape shape, List<Kernel> kernels) {
        return new OpenClCloud(this, shape, kernels, false);
    }

    static OpenClArray requireLongs(Integers values) {
        if (values.storage().type() != Type.I64) {
            throw new IllegalArgumentException("Sums need a 64-bit array");
        }
        return arrayOf(values);
    }

    private static boolean has(ArrayKernel kernel, ArrayOp op) {
        return kernel.code().stream().anyMatch(step -> step.op() == op);
    }
}
