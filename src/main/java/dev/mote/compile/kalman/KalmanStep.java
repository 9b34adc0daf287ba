package dev.mote.compile.kalman;

import dev.mote.compile.model.Block;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.LinearSubstate;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.model.ObservationCompiler.Term;
import dev.mote.compile.model.ParticleColumns;
import dev.mote.compile.model.Scope.Role;
import dev.mote.math.Algebra;
import dev.mote.math.Cholesky;
import dev.mote.math.GaussianTerms;
import dev.mote.math.Logarithms;
import dev.mote.math.Matrix;
import dev.mote.math.Noise;
import dev.mote.program.Dependence;
import dev.mote.program.Derivatives;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import dev.mote.program.Rewriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Compiles the Rao-Blackwellised filter, which has a Kalman filter in each particle. A linear state's column holds its
 * mean. The packed covariance Σ follows the reports, and then each report's variance.
 */
public final class KalmanStep {
    private final KernelCompiler kernel;
    private final LinearSubstate part;
    private final boolean hasSubSteps;
    private final KalmanColumns layout;
    private final Real zero;
    private final int size;
    private final Matrix loadedCovariance;
    private Matrix covariance;

    /** For the {@link RtsStep}: the Jacobians A and B, the prediction, and what the updates add to the means. */
    private Matrix stateJacobian;

    private Matrix noiseJacobian;
    private Matrix predicted;
    private List<Real> predictedMean;
    private List<Real> correction;

    public KalmanStep(KernelCompiler kernel, ModelDefinition model) {
        this.kernel = kernel;
        part = model.linearSubstate();
        layout = KalmanColumns.of(model);
        hasSubSteps = model.maxSubStep().isPresent();
        zero = kernel.graph.constant(0);
        size = layout.size();
        loadedCovariance = Matrix.symmetric(
                size,
                (i, j) -> kernel.loaded.isEmpty()
                        ? zero
                        : kernel.builder.column(layout.covariance() + KalmanColumns.packedIndex(i, j)));
        covariance = stateJacobian = noiseJacobian = predicted = loadedCovariance;
        correction = predictedMean = Collections.nCopies(size, zero);
    }

    public static ParticleColumns columns(ModelDefinition model, boolean storesRtsStep) {
        KalmanColumns layout = KalmanColumns.of(model);
        int width = storesRtsStep ? RtsStep.width(layout, model.maxSubStep().isPresent()) : layout.rtsShift();
        int outputs = layout.covariance();
        int next = outputs + layout.packedSize();
        Map<Integer, Integer> variances = new HashMap<>();
        for (int i = 0; i < layout.size(); i++) {
            variances.put(layout.states().get(i), outputs + KalmanColumns.packedIndex(i, i));
        }
        for (int report = model.facts().stateCount(); report < outputs; report++) {
            variances.put(report, next++);
        }
        return new ParticleColumns(outputs, width, Map.copyOf(variances));
    }

    /** Compiles a block, and then the update if the kernel observes. With no transition, only resets predict. */
    public void compile(Block block, boolean observes, boolean storesRtsStep) {
        if (block == Block.OBSERVE) {
            predict(linear(), List.of());
        } else {
            predict(block);
        }
        if (observes) {
            observe();
        }
        store();
        if (storesRtsStep) {
            storeRtsStep(observes);
        }
    }

    /** The block gives the predicted means when its linear noise is 0. */
    private void predict(Block block) {
        List<Real> noise = new ArrayList<>();
        List<Real> moved = kernel.dryRun(() -> {
            noise.addAll(Lists.select(
                    kernel.draws.gaussiansOf(() -> kernel.compile(block)),
                    Objects.requireNonNull(part.draws().get(block))));
            return linear();
        });
        predict(moved, noise);
        kernel.draws.replacing(noise, Collections.nCopies(noise.size(), zero), () -> kernel.compile(block));
    }

    /** Multiplies the weight by the row's predictive density, updates, and compiles the reports. */
    private void observe() {
        predictedMean = linear();
        List<Real> symbols = symbols();
        List<Term> terms = with(symbols, () -> {
            kernel.compile(Block.OBSERVE);
            return kernel.observations.terms();
        });
        // This is for the arguments' checks, and for later reads of the observations.
        kernel.compile(Block.OBSERVE);
        List<Real> mean = predictedMean;
        for (Term term : terms) {
            if (!Dependence.exists(List.of(term.logDensity()), symbols)) {
                kernel.addWeight(term.logDensity());
                continue;
            }
            GaussianTerms gaussian = term.gaussian().orElseThrow();
            kernel.addWeight(gaussian.constant());
            var slopes = Derivatives.jacobian(gaussian.residuals(), symbols);
            for (int i = 0; i < slopes.size(); i++) {
                Real residual = Rewriter.replacing(symbols, mean)
                        .apply(gaussian.residuals().get(i));
                mean = update(mean, residual, slopes.get(i));
            }
        }
        report(mean);
    }

    void recomputeReports() {
        kernel.compile(Block.OBSERVE);
        report(linear());
        store();
    }

    /** Puts one draw in place of the means, evaluates the reports there, and sets the variances to 0. */
    void draw() {
        drawStates();
        kernel.compile(Block.OBSERVE);
        kernel.report();
        kernel.put(layout.covariance(), Collections.nCopies(layout.rtsShift() - layout.covariance(), zero));
    }

    void drawStates() {
        setLinear(drawAround(linear()));
    }

    private void store() {
        kernel.put(layout.covariance(), covariance.packed());
    }

    private void storeRtsStep(boolean endsRow) {
        RtsStep rts = new RtsStep(kernel, layout, hasSubSteps);
        if (kernel.loaded.isEmpty()) {
            rts.put(List.of());
            return;
        }
        RtsStep.Move move =
                new RtsStep.Move(loadedCovariance, stateJacobian, Matrix.symmetric(size, (i, j) -> noise(i, j, zero)));
        if (endsRow) {
            rts.finish(move, predictedMean, predicted, correction);
        } else {
            rts.accumulate(move);
        }
    }

    /** Σ ← AΣAᵀ + BBᵀ, with the Jacobians A in the states and B in the noise. */
    private void predict(List<Real> moved, List<Real> noise) {
        noiseJacobian = new Matrix(Derivatives.jacobian(moved, noise));
        List<Real> before = kernel.loaded.isEmpty() ? List.of() : Lists.map(part.states(), kernel.loaded::get);
        stateJacobian = before.isEmpty() ? covariance : new Matrix(Derivatives.jacobian(moved, before));
        List<List<Real>> half = Lists.map(stateJacobian.rows(), covariance::times);
        covariance = Matrix.symmetric(size, (i, j) -> noise(i, j, Algebra.dot(half.get(i), stateJacobian.row(j))));
        predicted = covariance;
    }

    /** An entry of BBᵀ, plus an addend. */
    private Real noise(int i, int j, Real addend) {
        return Algebra.dot(noiseJacobian.row(i), noiseJacobian.row(j), addend);
    }

    /** Updates by one standardised residual. Σ is in Joseph's form, which rounding cannot make negative. */
    private List<Real> update(List<Real> mean, Real residual, List<Real> slope) {
        List<Real> cross = covariance.times(slope);
        Real variance = Algebra.dot(slope, cross, zero.constant(1));
        Real inverse = variance.reciprocal();
        List<Real> gain = Lists.map(cross, entry -> entry.timesPlus(inverse, zero));
        Matrix reduced =
                new Matrix(Lists.build(size, i -> Algebra.scaledPlus(gain.get(i).negated(), cross, covariance.row(i))));
        List<Real> left = reduced.times(slope);
        covariance = Matrix.symmetric(
                size, (i, j) -> gain.get(j).timesPlus(gain.get(i).minus(left.get(i)), reduced.at(i, j)));
        kernel.addWeight(
                residual.squared().fma(inverse, Logarithms.log(variance)).times(-0.5));
        correction = Algebra.scaledPlus(residual.negated(), gain, correction);
        return Algebra.scaledPlus(residual.negated(), gain, mean);
    }

    /** A report that is linear in these states gets its exact moments. Any other is taken at one draw of them. */
    private void report(List<Real> mean) {
        List<Real> symbols = symbols();
        List<Real> general = with(symbols, () -> {
            kernel.report();
            return kernel.scope.numbers(Role.REPORT);
        });
        List<Boolean> isLinear = Lists.map(general, value -> Dependence.isAffine(List.of(value), symbols));
        setLinear(isLinear.contains(false) ? drawAround(mean) : mean);
        kernel.report();
        List<Real> drawn = kernel.scope.numbers(Role.REPORT);
        List<Real> atMean = Rewriter.replacing(symbols, mean).apply(general);
        var slopes = Derivatives.jacobian(general, symbols);
        kernel.scope.setNumbers(
                Lists.build(general.size(), i -> (isLinear.get(i) ? atMean : drawn).get(i)), Role.REPORT);
        for (int i = 0; i < general.size(); i++) {
            Real variance = isLinear.get(i) ? Algebra.dot(slopes.get(i), covariance.times(slopes.get(i))) : zero;
            kernel.put(layout.rtsShift() - general.size() + i, List.of(variance));
        }
        setLinear(mean);
    }

    private List<Real> drawAround(List<Real> mean) {
        return Cholesky.of(covariance).affine(mean, Lists.build(size, _ -> kernel.draws.next(Noise.NORMAL)));
    }

    /** Dry-runs something with other values in the linear states. */
    private <T> T with(List<Real> values, Supplier<T> compilation) {
        return kernel.dryRun(() -> {
            setLinear(values);
            return compilation.get();
        });
    }

    private List<Real> symbols() {
        return Lists.build(size, _ -> kernel.graph.varyingReal());
    }

    private List<Real> linear() {
        return Lists.map(part.states(), kernel.stateValues()::get);
    }

    private void setLinear(List<Real> values) {
        List<Real> states = kernel.stateValues();
        for (int i = 0; i < size; i++) {
            states.set(part.states().get(i), values.get(i));
        }
        kernel.setStates(states);
    }
}
