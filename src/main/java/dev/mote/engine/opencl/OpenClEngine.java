package dev.mote.engine.opencl;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.EngineGroup;
import dev.mote.engine.Spacings;
import dev.mote.engine.device.DeviceCloud;
import dev.mote.engine.device.DeviceEngine;
import dev.mote.program.Kernel;
import dev.mote.program.TileLayout;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The engine for one OpenCL device. */
public final class OpenClEngine extends DeviceEngine<OpenClDevice> {
    /** Runs share launches until they have so many slots together, when a launch costs little beside its work. */
    private static final int SLOTS_PER_GROUP = 1 << 20;

    private static final int MAX_GROUP_WIDTH = 256;

    /** About what a run takes with its collectors. The runs of a group should fit in one slab, or fewer launches merge. */
    private static final int USUAL_BYTES_PER_SLOT = 96;

    private static final int USUAL_BYTES_PER_RUN = 1 << 18;

    /** The work-groups of the fused kernel that a compute unit's registers hold at once. */
    private static final int WORK_GROUPS_PER_UNIT = 2;

    private final DriverHook hook;
    private final @Nullable QueueGroup group;

    public OpenClEngine(OpenClDevice device) {
        this(device, DriverHook.NONE);
    }

    public OpenClEngine(OpenClDevice device, DriverHook hook) {
        this(device, hook, null);
    }

    private OpenClEngine(OpenClDevice device, DriverHook hook, @Nullable QueueGroup group) {
        super(device);
        this.hook = hook;
        this.group = group;
    }

    @Override
    public String name() {
        return "opencl";
    }

    @Override
    public long capacity(Precision precision, int columns, Resampling scheme) {
        long column = (long) columns * precision.bits() / Byte.SIZE;
        // The levels above the particles add at most a 32nd to the CDFs, and a 10th to the columns.
        long cdf = Integer.BYTES + 1;
        long perSlot = 2 * column + column / 8 + precision.bits() / Byte.SIZE + Integer.BYTES + cdf;
        // A count, and less than two bytes for the structures of multinomial.cl.
        perSlot += Spacings.areUsedBy(scheme) ? Integer.BYTES + 2 : 0;
        return device.memory().slots(perSlot, Math.max(column, cdf));
    }

    @Override
    public EngineGroup group(int runs, long slots) {
        int width = Math.clamp(SLOTS_PER_GROUP / slots, 1, Math.min(runs, MAX_GROUP_WIDTH));
        if (width == 1) {
            return super.group(runs, slots);
        }
        long bytes = width * (slots * USUAL_BYTES_PER_SLOT + USUAL_BYTES_PER_RUN);
        CommandQueue queue = new CommandQueue(device, hook, KernelSignature.MERGED, bytes);
        return new QueueGroup(queue, width, own -> new OpenClEngine(device, hook, own));
    }

    @Override
    public OptionalInt filtersToFill(int particles) {
        return device.isGpu()
                ? OptionalInt.of(
                        Math.ceilDiv(device.computeUnits() * WORK_GROUPS_PER_UNIT, new TileLayout(particles).tiles()))
                : OptionalInt.empty();
    }

    @Override
    protected DeviceCloud allocate(BatchShape shape, List<Kernel> kernels) {
        CommandList commands = group == null
                ? new CommandList(new CommandQueue(device, hook, KernelSignature.DIRECT, 0), null)
                : new CommandList(group.queue, group);
        OpenClWorkspace workspace = new OpenClWorkspace(commands, shape.precision());
        return closingOnFailure(commands::close, () -> new OpenClCloud(workspace, shape, kernels, true));
    }
}
