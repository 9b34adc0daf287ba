package dev.mote.engine.opencl;

import java.util.HashMap;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_kernel;

/** A kernel object of one queue. It keeps the arguments that were last set, and sets only those that change. */
final class BuiltKernel {
    final cl_kernel handle;
    final KernelSignature signature;

    /** The work-items of a work-group. */
    final int group;

    private final Map<Integer, Object> arguments = new HashMap<>();

    BuiltKernel(cl_kernel handle, KernelSignature signature, int group) {
        this.handle = handle;
        this.signature = signature;
        this.group = group;
    }

    /** Takes a slab or a number. */
    void set(int index, Object value) {
        if (value.equals(arguments.put(index, value))) {
            return;
        }
        ClStatus.check("setting an argument", () -> switch (value) {
            case Slab slab -> CL.clSetKernelArg(handle, index, Sizeof.cl_mem, Pointer.to(slab.buffer));
            case Integer number -> CL.clSetKernelArg(handle, index, Sizeof.cl_int, Pointer.to(new int[] {number}));
            case Long number -> CL.clSetKernelArg(handle, index, Sizeof.cl_long, Pointer.to(new long[] {number}));
            case Float number -> CL.clSetKernelArg(handle, index, Sizeof.cl_float, Pointer.to(new float[] {number}));
            case Double number -> CL.clSetKernelArg(handle, index, Sizeof.cl_double, Pointer.to(new double[] {number}));
            default -> throw new IllegalArgumentException("A kernel cannot take " + value);
        });
    }
}
