package dev.mote.compile.model;

import dev.mote.compile.model.Scope.Role;
import dev.mote.language.Declaration;
import dev.mote.language.Expression;
import dev.mote.language.SpellChecker;
import dev.mote.language.Statement;
import dev.mote.language.SyntaxTree;
import dev.mote.math.Draws;
import dev.mote.program.Bool;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Compiles one or two of a model's blocks into a kernel.
 *
 * <p>The prologue's inputs are those of {@link Draws}; t, dt and whether to reset; the parameters; any {@link
 * #extraInputs}; the model's inputs; the observations; and any second set of tuning numbers.
 */
public final class KernelCompiler extends Environment {
    public final KernelBuilder builder;
    public final Draws draws;

    public final ObservationCompiler observations;
    public final BlockCompiler blocks;

    /** Further inputs of the prologue, such as the perturbation of an augmented state. */
    public final List<Real> extraInputs;

    public final Real elapsed;

    /** The states' columns as they came in. */
    public final List<Real> loaded = new ArrayList<>();

    /** The new value of each column, once the kernel is built. */
    final List<Real> columns = new ArrayList<>();

    private final Real resetting;

    /** The columns that hold something other than a state or a report. */
    private final Map<Integer, Real> others = new TreeMap<>();

    private final Map<Integer, Real> incoming = new TreeMap<>();

    private boolean keepsColumns;
    private Bool toleratesFaults;
    private Real logWeight;

    /** Takes t, dt, whether to reset, the inputs and the observations from the source of cells, in that order. */
    KernelCompiler(
            SyntaxTree syntax,
            KernelBuilder builder,
            ObserveMode mode,
            int extraCount,
            Function<KernelBuilder, Real> cells) {
        super(syntax, builder.graph());
        this.builder = builder;
        draws = new Draws(builder);
        Real time = cells.apply(builder);
        elapsed = cells.apply(builder);
        resetting = cells.apply(builder);
        declareParameters(builder::hostReal);
        extraInputs = Lists.build(extraCount, _ -> builder.hostReal());
        declareInputs(() -> cells.apply(builder));
        declareBuiltIn("t", time);
        observations = new ObservationCompiler(this, mode, () -> cells.apply(builder));
        blocks = new BlockCompiler(this);
        logWeight = builder.logWeight();
        toleratesFaults = graph.bool(false);
    }

    /** Each state, with its value at the end of what has been compiled. */
    Map<String, Operand> states() {
        return scope.inRole(Role.STATE);
    }

    /** Loads the states from their columns, with the shapes that {@code initial} gave them. */
    public KernelCompiler load(Map<String, Operand> shapes) {
        declareBuiltIn("dt", elapsed);

        shapes.forEach((name, shape) -> scope.declare(name, Role.STATE, shape.refilled(this::nextColumn)));
        syntax.resets.forEach(reset -> reset(reset.target()));
        return this;
    }

    public void compile(Block block) {
        blocks.compile(block, null);
    }

    /** Compiles {@code observe}, and returns the observations' log-density. The weight is left alone. */
    public Real logLikelihood() {
        compile(Block.OBSERVE);
        return observations.logWeight();
    }

    /** Compiles a block. For {@code observe}, it also updates the weight and adds the reports. */
    public KernelCompiler add(Block block) {
        compile(block);
        if (block == Block.OBSERVE) {
            addWeight(observations.logWeight());
            report();
        }
        return this;
    }

    /** Compiles the reports. A particle with zero weight does not affect them, so its faults there are ignored. */
    public void report() {
        for (Declaration.Report report : syntax.reports) {
            Operand value = checks.where(isAlive(logWeight), () -> report(report));
            scope.declareNew(report.name(), Role.REPORT, value);
        }
    }

    /** Where a condition holds, a fault gives the particle zero weight and does not stop the run. */
    public void tolerateFaults(Bool condition) {
        toleratesFaults = toleratesFaults.or(condition);
    }

    public void addWeight(Real term) {
        logWeight = logWeight.plus(term);
    }

    /** Compiles something for analysis. Only its nodes stay: the names, checks and random numbers are restored. */
    public <T> T dryRun(Supplier<T> compilation) {
        Supplier<T> unchecked = () -> checks.where(graph.bool(false), compilation);
        return draws.dryRun(() -> scope.restoring(() -> observations.forgetting(unchecked)));
    }

    /** Declares the row's cells, and returns them under the names that {@code observe} gives them. */
    public Map<String, Operand> observedNames() {
        return dryRun(() -> {
            compile(Block.OBSERVE);
            return scope.inRole(Role.OBSERVATION);
        });
    }

    /** Any column as it came in. */
    public Real column(int column) {
        return incoming.computeIfAbsent(column, builder::column);
    }

    public List<Real> stateValues() {
        return scope.numbers(Role.STATE);
    }

    public void setStates(List<Real> values) {
        scope.setNumbers(values, Role.STATE);
    }

    /** Has the kernel write some further columns. Any between those and the reports are set to 0. */
    public void put(int firstColumn, List<Real> values) {
        for (int i = 0; i < values.size(); i++) {
            others.put(firstColumn + i, values.get(i));
        }
    }

    /** Has the kernel leave its first columns as they came in. */
    public void keepColumns(int count) {
        keepsColumns = true;
        while (loaded.size() < count) {
            nextColumn();
        }
    }

    boolean readsElapsedTime() {
        return graph.reachable(stateValues(), _ -> false).contains(elapsed.node());
    }

    /**
     * The finished kernel. A particle that meets a fault leaves with a log-weight of NaN, which no sum can hide. One
     * that came in with zero weight keeps it, and nothing that happens to it is a fault.
     */
    public Kernel build(String name) {
        columns.addAll(keepsColumns ? loaded : stateValues());
        columns.addAll(scope.numbers(Role.REPORT));
        if (!keepsColumns && columns.size() > ModelLimits.COLUMNS) {
            throw syntax.position("initial")
                    .error("a model may have at most " + ModelLimits.COLUMNS
                            + " states and reports, counting each element.");
        }
        columns.addAll(observations.drawn());
        others.forEach((column, value) -> {
            columns.addAll(Collections.nCopies(column - columns.size(), value.constant(0)));
            columns.add(value);
        });
        Real checked = checks.allPass().select(logWeight, toleratesFaults.select(Double.NEGATIVE_INFINITY, Double.NaN));
        logWeight = isAlive(builder.logWeight()).select(checked, builder.logWeight());
        return builder.build(name, logWeight, columns);
    }

    /** The finished kernel again, with further values as columns after its own. */
    Kernel probe(List<Real> values) {
        return builder.build("probe", logWeight, Lists.concat(columns, values));
    }

    private Operand report(Declaration.Report report) {
        Operand value = evaluator.value(report.value());
        checks.requireNumbers(value.numbers(), MessageTemplate.of(report, "the report " + report.id()));
        return value;
    }

    private void reset(Statement.Target target) {
        Expression.Name name = target.name();
        Scope.Binding binding = scope.findDeclared(name.name());
        if (binding == null || binding.role() != Role.STATE) {
            throw name.error("'" + name.name() + "' is not a state, so it cannot be reset. Set it in 'initial'."
                    + SpellChecker.suggestion(name.name(), states().keySet()));
        }
        Indexing indexing = evaluator.indexing;
        List<Indexing.Subscript> subscripts = indexing.subscriptsOrSlices(target.indices());
        Operand part = indexing.read(binding.value(), subscripts, name.name(), false);
        Operand cleared = part.map(value -> resetting.is(1).select(0, value));
        scope.update(name.name(), indexing.write(binding.value(), subscripts, cleared, name, false));
    }

    private Real nextColumn() {
        loaded.add(column(loaded.size()));
        return loaded.getLast();
    }

    private void declareBuiltIn(String name, Real value) {
        if (scope.find(name) == null) {
            scope.declare(name, Role.BUILT_IN, new Operand.Scalar(value));
        }
    }

    private static Bool isAlive(Real logWeight) {
        return logWeight.above(Double.NEGATIVE_INFINITY);
    }
}
