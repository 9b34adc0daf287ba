package dev.mote.compile.kalman;

import dev.mote.Precision;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.schedule.StandaloneKernel;
import java.util.function.Consumer;

/**
 * Kernels that take a marginalised filter's particles as they stand, and apply no reset. Their passes take the
 * particles' own row, and no further inputs. The weights stay, except that a fault in a report makes one NaN.
 */
public final class KalmanKernels {
    private KalmanKernels() {}

    /** Replaces each particle's Kalman means by a draw from N(μ, Σ), evaluates the reports there, and sets Σ to 0. */
    public static StandaloneKernel draw(ModelDefinition model, Precision precision) {
        return build(model, precision, "kalman_draw", KalmanStep::draw);
    }

    /** The same draw, which writes the states alone and has no faults. */
    public static StandaloneKernel drawStates(ModelDefinition model, Precision precision) {
        KernelCompiler kernel = loaded(model, precision);
        new KalmanStep(kernel, model).drawStates();
        return new StandaloneKernel(kernel, "kalman_states", kernel.stateValues());
    }

    /** Recomputes the reports and their variances from the states and the covariance, as the filter does. */
    public static StandaloneKernel reports(ModelDefinition model, Precision precision) {
        return build(model, precision, "kalman_reports", KalmanStep::recomputeReports);
    }

    private static StandaloneKernel build(
            ModelDefinition model, Precision precision, String name, Consumer<KalmanStep> body) {
        KernelCompiler kernel = loaded(model, precision);
        body.accept(new KalmanStep(kernel, model));
        return new StandaloneKernel(kernel.build(name));
    }

    private static KernelCompiler loaded(ModelDefinition model, Precision precision) {
        KernelCompiler kernel = model.compile(precision).loadedKernel();
        // Loading applied the resets, which belong to the next row.
        kernel.setStates(kernel.loaded);
        return kernel;
    }
}
