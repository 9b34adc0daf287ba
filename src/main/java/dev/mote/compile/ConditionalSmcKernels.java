package dev.mote.compile;

import dev.mote.Precision;
import dev.mote.compile.model.Block;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.model.RuntimeChecks;
import dev.mote.compile.model.Scope;
import dev.mote.compile.schedule.PassSchedule;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.compile.schedule.TimedRow;
import dev.mote.math.Algebra;
import dev.mote.math.Logarithms;
import dev.mote.math.Noise;
import dev.mote.program.Bool;
import dev.mote.program.Dependence;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The kernels of particle Gibbs: the steps of conditional SMC, and the density of a whole path. */
public final class ConditionalSmcKernels {

    private final CompiledModel bootstrap;
    private final int states;
    private final boolean observesInitial;

    /** Unless the first row observes {@code initial}, a path has one more time point, before that row. */
    public ConditionalSmcKernels(ModelDefinition model, Precision precision, boolean observesInitial) {

        this.observesInitial = observesInitial;
        bootstrap = model.compile(precision);
        states = bootstrap.facts().stateCount();
    }

    public static Optional<String> whyNoDensity(ModelDefinition model) {
        CompiledModel bootstrap = model.compile(Precision.FLOAT64);
        KernelCompiler kernel = bootstrap.newKernel();
        List<Real> own = Lists.build(bootstrap.facts().stateCount(), kernel::column);
        boolean draws =
                !bootstrap.loadedKernel().add(Block.OBSERVE).blocks.drawn.isEmpty();
        List<String> names = bootstrap.facts().columns();
        return new BackwardKernels(model, Precision.FLOAT64)
                .whyNoDensity()
                .or(() -> new StateDensity(kernel, Block.INITIAL, own).objection(names))
                .or(() -> draws ? Optional.of("'observe' has a draw of its own") : Optional.empty());
    }

    /** The columns that {@link #step} takes. */
    public int stepWidth() {
        return 2 * states + 1;
    }

    /**
     * Draws and weights the states of resampled particles. The further inputs are the reference particle's index, or −1, and
     * its states x*.
     *
     * <p>With S states, the first S columns hold a particle's parent. The next S and the log-weight are still those of the last
     * time, before resampling, and are replaced. From them the last column gets log(W f(x* | x)) plus a standard Gumbel
     * variate. So the particle with the largest of these scores is a draw of the reference's ancestor.
     */
    public StandaloneKernel step(boolean isFirst) {
        KernelCompiler kernel = bootstrap.newKernel(0, isFirst);
        Block block = isFirst ? Block.INITIAL : Block.TRANSITION;
        kernel.dryRun(() -> (isFirst ? kernel.add(block) : kernel).observedNames());
        Bool isReference = kernel.builder.index().toReal().is(kernel.builder.hostReal());
        List<Real> given = Lists.build(states, _ -> kernel.builder.hostReal());
        Real zero = kernel.graph.constant(0);
        List<Real> columns = Lists.build(states, _ -> zero);
        Real logWeight = kernel.scope.restoring(() -> {
            List<Real> reference = new StateDensity(kernel, block, given).all();
            kernel.add(block);
            kernel.setStates(Algebra.select(isReference, reference, kernel.stateValues()));
            columns.addAll(kernel.stateValues());
            Real logLikelihood = !isFirst || observesInitial ? kernel.logLikelihood() : zero;
            return kernel.checks.allPass().select(logLikelihood, Double.NaN);
        });
        // This comes last, so that its checks stay out of the weight.
        columns.add(isFirst ? zero : ancestorScore(kernel, given));
        return new StandaloneKernel(
                kernel, isFirst ? "conditional_initial" : "conditional_transition", logWeight, columns);
    }

    /** The columns that {@link #density} takes. */
    public int width() {
        CompiledModel.Facts facts = bootstrap.facts();
        return termColumn() + 5 + facts.inputs().size() + facts.observations().size();
    }

    /** The column in which {@link #density} leaves each time point's term. That point's {@link #cells} come next. */
    public int termColumn() {
        return 2 * states;
    }

    /** A time point's inputs to {@link #density}. */
    public static double[] cells(TimedRow point, boolean isFirst) {
        PassSchedule.RowValues row = point.values();
        double[] clock = {isFirst ? 1 : 0, row.time(), point.elapsed(), point.row() > 0 ? 1 : 0};
        return Stream.of(clock, row.inputs(), row.observations())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /**
     * The terms log f(x_t | x_{t−1}) + log g(y_t | x_t) of a path's density, one for each particle. Its first columns
     * are x_{t−1}, and then x_t. The states with no draw of their own are recomputed.
     */
    public StandaloneKernel density() {
        KernelCompiler kernel = rowKernel();
        List<Real> own = Lists.build(states, state -> kernel.column(states + state));
        Bool isFirst = kernel.column(termColumn() + 1).is(1);
        RuntimeChecks checks = kernel.checks;
        StateDensity initial = new StateDensity(kernel, Block.INITIAL, own);
        Real ofInitial = checks.where(isFirst, initial::logDensity);
        StateDensity transition = new StateDensity(kernel.load(bootstrap.states), Block.TRANSITION, own);
        Real term = isFirst.select(ofInitial, checks.where(isFirst.not(), transition::logDensity));

        List<Real> whole = Algebra.select(isFirst, initial.all(), transition.all());
        kernel.setStates(whole);
        Bool observes = observesInitial ? term.graph().bool(true) : isFirst.not();
        Real sum = term.plus(observes.select(checks.where(observes, kernel::logLikelihood), 0));
        List<Real> columns = Lists.concat(kernel.loaded, whole, List.of(checks.orImpossible(sum)));
        // An engine keeps only the columns that a kernel writes.
        IntStream.range(columns.size(), width()).forEach(column -> columns.add(kernel.builder.column(column)));
        return new StandaloneKernel(kernel, "path_density", columns);
    }

    /** Whether a state with no draw of its own depends on a parameter, and so changes while the path is fixed. */
    public boolean statesReadParameters() {
        return Stream.of(Block.INITIAL, Block.TRANSITION).anyMatch(block -> {
            KernelCompiler kernel = bootstrap.newKernel(0, block == Block.INITIAL);
            List<Real> own = Lists.build(states, state -> kernel.column(states + state));
            return Dependence.exists(
                    new StateDensity(kernel, block, own).all(), kernel.scope.numbers(Scope.Role.PARAMETER));
        });
    }

    private Real ancestorScore(KernelCompiler kernel, List<Real> reference) {
        Real logDensity = new StateDensity(kernel.load(bootstrap.states), Block.TRANSITION, reference).logDensity();
        // The smallest exponentials decide the draw, and a uniform is finest near 0.
        Real exponential =
                Logarithms.log1p(kernel.draws.next(Noise.UNIFORM).negated()).negated();
        return kernel.builder.logWeight().plus(logDensity).minus(Logarithms.log(exponential));
    }

    /** Its prologue takes the same inputs as any other's, though it reads only the parameters. */
    private KernelCompiler rowKernel() {
        var columns = IntStream.range(termColumn() + 2, width()).iterator();
        return bootstrap.newKernel(0, builder -> {
            builder.hostReal();
            return builder.column(columns.nextInt());
        });
    }
}
