package dev.mote.engine.opencl;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Spacings;
import dev.mote.engine.device.DeviceCloud;
import dev.mote.engine.device.DeviceEngine;
import dev.mote.program.Kernel;
import java.util.List;

/** The engine for one OpenCL device. */
public final class OpenClEngine extends DeviceEngine<OpenClDevice> {
    private final DriverHook hook;

    public OpenClEngine(OpenClDevice device) {
        this(device, DriverHook.NONE);
    }

    public OpenClEngine(OpenClDevice device, DriverHook hook) {
        super(device);
        this.hook = hook;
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
    protected DeviceCloud allocate(BatchShape shape, List<Kernel> kernels) {
        CommandList commands = new CommandList(new CommandQueue(device, hook, KernelSignature.DIRECT, 0));
        OpenClWorkspace workspace = new OpenClWorkspace(commands, shape.precision());
        return closingOnFailure(commands::close, () -> new OpenClCloud(workspace, shape, kernels, true));
    }
}
