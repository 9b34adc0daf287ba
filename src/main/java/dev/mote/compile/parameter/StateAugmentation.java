package dev.mote.compile.parameter;

import dev.mote.Precision;
import dev.mote.compile.model.Block;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.Scope;
import dev.mote.language.Declaration;
import dev.mote.language.Expression;
import dev.mote.math.Distribution;
import dev.mote.math.Draws;
import dev.mote.math.Mixture;
import dev.mote.math.Noise;
import dev.mote.program.Bool;
import dev.mote.program.Dependence;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/**
 * Augments the state with the free parameters, as unconstrained coordinates in a particle's last columns.
 *
 * @param drawsFromPrior whether {@code initial} draws the coordinates. They then move only between the model's kernels, with
 *     the normals of a {@link #noiseKernel}. If not, it reads those that were loaded, and the prologue takes a {@link
 *     Perturbation} after the model's parameters. That applies before {@code initial}, and in the kernel that observes a row.
 */
public record StateAugmentation(Priors priors, boolean drawsFromPrior) {
    /** With more coordinates than this, their noises are independent: a full matrix would cost more than most models. */
    private static final int MAX_CORRELATED = 32;

    /**
     * The perturbation of one filter's coordinates u. With e = cholesky·z for standard normal z, {@code initial} sees u
     * + initialScale·e, and each row u + rowScale·e.
     *
     * @param cholesky lower triangular, or diagonal unless the augmentation {@link #correlates}
     */
    public record Perturbation(double[] initialScale, double[] rowScale, double[][] cholesky) {
        public static Perturbation none(int dimension) {
            double[] zeros = new double[dimension];
            return new Perturbation(zeros, zeros, new double[dimension][dimension]);
        }
    }

    public int dimension() {
        return priors.dimension();
    }

    /** The columns that it adds. */
    public int width() {
        return (drawsFromPrior ? 2 : 1) * dimension();
    }

    /**
     * Draws a standard normal for each coordinate, into as many columns just before the coordinates. It keeps the others,
     * and its prologue takes the inputs of {@link Draws}.
     */
    public Kernel noiseKernel(Precision precision, int modelWidth) {
        KernelBuilder builder = new KernelBuilder(precision);
        Draws draws = new Draws(builder);
        List<Real> columns = Lists.build(modelWidth, builder::column);
        for (int i = 0; i < dimension(); i++) {
            columns.set(modelWidth - width() + i, draws.next(Noise.NORMAL));
        }
        return builder.build("parameter_noise", builder.logWeight(), columns);
    }

    public boolean correlates() {
        return dimension() <= MAX_CORRELATED;
    }

    /** What a schedule takes in place of the model's parameters. */
    public double[] inputs(double[] parameters, Perturbation perturbation) {
        double[] inputs = Arrays.copyOf(parameters, parameters.length + inputCount());
        int next = parameters.length;
        for (int i = 0; i < dimension(); i++) {
            inputs[next++] = perturbation.initialScale[i];
            inputs[next++] = perturbation.rowScale[i];
            for (int j = firstCorrelated(i); j <= i; j++) {
                inputs[next++] = perturbation.cholesky[i][j];
            }
        }
        return inputs;
    }

    /** For each coordinate, whether anything after {@code initial} depends on it, other than a report. */
    public boolean[] isReadLater() {
        KernelCompiler kernel = priors.model.compile(Precision.FLOAT64).loadedKernel();
        List<Real> coordinates = Lists.build(dimension(), _ -> kernel.graph.varyingReal());
        PriorCompiler.at(priors, kernel, coordinates, true);
        kernel.compile(Block.TRANSITION);
        Real logLikelihood = kernel.logLikelihood();
        Dependence dependence = new Dependence(Lists.concat(kernel.stateValues(), List.of(logLikelihood)), coordinates);
        boolean[] isRead = new boolean[dimension()];
        for (int i = 0; i < isRead.length; i++) {
            isRead[i] = dependence.isDependent(coordinates.get(i));
        }
        return isRead;
    }

    /** All of it that its kernels depend on. */
    public String key() {
        return priors.names() + " " + new TreeSet<>(priors.settings.keySet()) + " " + drawsFromPrior;
    }

    public int inputCount() {
        int size = dimension();
        return drawsFromPrior ? 0 : 2 * size + (correlates() ? size * (size + 1) / 2 : size);
    }

    /** Binds the particle's own parameters in a new kernel's scope, and returns their coordinates. */
    public List<Real> bind(KernelCompiler kernel, int firstColumn, boolean isFirst, boolean observes) {
        // A filter may adapt the tuning numbers, so they stay the prologue's.
        List<Real> tunes = kernel.scope.numbers(Scope.Role.TUNE);
        boolean perturbs = !drawsFromPrior && (isFirst || observes);
        PriorCompiler compiler;
        if (isFirst && drawsFromPrior) {
            compiler = PriorCompiler.drawn(priors, kernel);
        } else {
            List<Real> loaded = Lists.build(dimension(), i -> kernel.column(firstColumn + i));
            List<Real> point = perturbs ? perturbed(kernel, loaded, isFirst) : loaded;
            compiler = PriorCompiler.at(priors, kernel, point, true);
        }
        if ((perturbs || drawsFromPrior) && mayHaveGaps(kernel)) {
            Bool isOutside = compiler.logPrior().is(Double.NEGATIVE_INFINITY);
            kernel.tolerateFaults(isOutside);
            kernel.addWeight(isOutside.select(Double.NEGATIVE_INFINITY, 0));
        }
        kernel.scope.setNumbers(tunes, Scope.Role.TUNE);
        return compiler.coordinates;
    }

    private List<Real> perturbed(KernelCompiler kernel, List<Real> coordinates, boolean isFirst) {
        var inputs = kernel.extraInputs.iterator();
        List<Real> noise = Lists.build(dimension(), _ -> kernel.draws.next(Noise.NORMAL));
        // A particle that has met a fault keeps its coordinates, for the message.
        Bool isAlive = kernel.builder.logWeight().above(Double.NEGATIVE_INFINITY);
        List<Real> moved = new ArrayList<>();
        for (int i = 0; i < dimension(); i++) {
            Real initialScale = inputs.next();
            Real rowScale = inputs.next();
            Real sum = coordinates.get(i);
            for (int j = firstCorrelated(i); j <= i; j++) {
                sum = noise.get(j).fma(inputs.next().times(isFirst ? initialScale : rowScale), sum);
            }
            moved.add(isAlive.select(sum, coordinates.get(i)));
        }
        return moved;
    }

    private int firstCorrelated(int coordinate) {
        return correlates() ? 0 : coordinate;
    }

    /** Whether some coordinates may lie outside the prior's support. Only then is its density worth the cost. */
    private boolean mayHaveGaps(KernelCompiler kernel) {
        for (Declaration.Parameter parameter : priors.order) {
            Expression prior = parameter.prior();
            if (prior != null) {
                Distribution distribution = kernel.dryRun(() -> kernel.density(prior));
                if (distribution instanceof Mixture || distribution.isDiscrete()) {
                    return true;
                }
            }
        }
        return false;
    }
}
