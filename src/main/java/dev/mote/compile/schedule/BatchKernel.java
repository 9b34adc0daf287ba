package dev.mote.compile.schedule;

import dev.mote.program.BatchPrologue;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link StandaloneKernel} that a batch runs at row after row. A function of the parameters alone is worked out only when they
 * change. One thread owns it.
 */
public final class BatchKernel {
    private final Kernel kernel;
    private final BatchPrologue prologue;

    public BatchKernel(StandaloneKernel standalone) {
        kernel = standalone.kernel();
        prologue = new BatchPrologue(kernel.prologue());
    }

    public Kernel kernel() {
        return kernel;
    }

    /** As {@link StandaloneKernel#pass}, with each filter's parameters and further inputs. */
    public Pass pass(long seed, int number, TimedRow at, List<double[]> parameters, List<double[]> further) {
        double[] clock = {at.values().time(), at.elapsed(), at.row() > 0 ? 1 : 0};
        long[] shared = PassSchedule.inputs(seed, at.row(), clock, parameters.getFirst(), at.values());
        shared[RowPasses.Call.PASS] = number;
        long[][] inputs = new long[shared.length + further.getFirst().length][];
        Arrays.setAll(
                inputs, i -> i < shared.length ? new long[] {shared[i]} : RowPasses.across(further, i - shared.length));
        for (int i = 0; i < parameters.getFirst().length; i++) {
            inputs[PassSchedule.FIRST_PARAMETER + i] = RowPasses.across(parameters, i);
        }
        return new Pass(kernel, prologue.run(inputs));
    }
}
