package dev.mote.compile;

import dev.mote.Precision;
import dev.mote.math.Algebra;
import dev.mote.program.Real;

/** Turns a marginalised filter's particles into plain ones. */
public final class KalmanDraw {
    private KalmanDraw() {}

    /**
     * A kernel on the {@linkplain Columns#model model's columns}, whose pass takes the particles' own row and no further
     * inputs. It puts one draw from each particle's normal in place of its Kalman means, takes the reports there, and
     * sets the variances to 0. No reset is applied. The weights stay, save that a fault in a report makes one NaN.
     *
     * @param model one that can be marginalised
     */
    public static SideKernel of(CheckedModel model, Precision precision) {
        CompiledModel bootstrap = model.compile(precision);
        LinearPart part = model.structure().linearPart();
        Columns columns = KalmanStep.layOut(part, bootstrap.facts());
        KernelCompiler kernel = bootstrap.loadedKernel();
        // Loading applied the resets, which belong to the next row.
        kernel.setValues(Scope.Role.STATE, kernel.loaded());
        new KalmanStep(kernel, part, columns).draw();
        kernel.blocks.compile(BlockCompiler.Block.OBSERVE);
        kernel.report();
        Real zero = kernel.builder.graph().constant(0);
        kernel.put(columns.shown(), Algebra.each(columns.model() - columns.shown(), _ -> zero));
        return new SideKernel(kernel.build("kalman_draw"));
    }
}
