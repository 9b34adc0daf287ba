package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.Precision;
import dev.mote.language.SyntaxTree;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Lists;
import dev.mote.program.Node;
import dev.mote.program.Real;
import dev.mote.program.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A model's kernels for one precision and method, and what compiling them found out about the model. */
public final class CompiledModel {
    /** The states' shapes, for {@link KernelCompiler#load}. */
    public final Map<String, Operand> states;

    private final SyntaxTree syntax;
    private final Precision precision;
    private final ObserveMode mode;
    private final FilterMethod method;

    private final Map<Role, Kernel> kernels = new EnumMap<>(Role.class);
    private final Map<Role, KernelCompiler> compilers = new EnumMap<>(Role.class);
    private final ParticleColumns columns;

    /** Null for the bootstrap filter. */
    private final @Nullable Function<Role, Optional<KernelCompiler>> methodKernels;

    private final boolean isAugmented;

    private final Facts facts;

    /** What a kernel is for. */
    public enum Role {
        INITIAL,
        /** Without sub-steps, it observes as well. */
        TRANSITION,
        OBSERVE,
        /** An {@code initial} with an automatic proposal, which observes as well. */
        INITIAL_OBSERVE,
        LOOKAHEAD
    }

    /**
     * What a model is like, in any precision. All names are flat: x[2] is x2.
     *
     * @param columns the states, and then the reports
     * @param countObservations the observations that are scored as counts
     * @param angleObservations those that are scored by a circular distribution
     * @param hasFactor whether even a row with no observation can change the weights
     * @param readsElapsedTime whether the transition reads dt
     * @param usesElapsedTime whether it does, or has sub-steps
     */
    public record Facts(
            List<String> columns,
            int stateCount,
            List<String> inputs,
            List<String> observations,
            Set<String> countObservations,
            Set<String> angleObservations,
            boolean hasFactor,
            boolean readsElapsedTime,
            boolean usesElapsedTime) {}

    CompiledModel(SyntaxTree syntax, Precision precision, ObserveMode mode) {
        this.mode = mode;
        this.syntax = syntax;
        this.precision = precision;
        method = FilterMethod.BOOTSTRAP;
        methodKernels = null;
        isAugmented = false;
        KernelCompiler first = newKernel().add(Block.INITIAL);
        states = first.states();
        Kernel initial = finish(Role.INITIAL, first);
        KernelCompiler transition = loadedKernel().add(Block.TRANSITION);
        boolean readsElapsedTime = transition.readsElapsedTime();
        finish(Role.TRANSITION, hasSubSteps() ? transition : observing(transition));
        KernelCompiler last = observing(loadedKernel());
        int width = finish(Role.OBSERVE, last).columnsWritten();
        columns = new ParticleColumns(width, width, Map.of());

        Scope scope = last.scope;
        List<String> inputs = flatNames(scope, Scope.Role.INPUT);
        List<String> observations = last.observations.columns();
        for (String column : observations) {
            if (inputs.contains(column)) {
                throw syntax.position("observe").error("the column '" + column + "' is both scored and an input.");
            }
        }
        flatNames(scope, Scope.Role.PARAMETER, Scope.Role.TUNE);
        facts = new Facts(
                flatNames(scope, Scope.Role.STATE, Scope.Role.REPORT),
                initial.columnsWritten(),
                inputs,
                observations,
                last.observations.counts(),
                last.observations.angles(),
                last.observations.hasFactor(),
                readsElapsedTime,
                readsElapsedTime || hasSubSteps());
    }

    /** The same model for another method, given that method's unbuilt kernel for each role. */
    public CompiledModel(
            CompiledModel bootstrap,
            FilterMethod method,
            ParticleColumns columns,
            boolean isAugmented,
            Function<Role, Optional<KernelCompiler>> methodKernels) {
        syntax = bootstrap.syntax;
        precision = bootstrap.precision;
        mode = bootstrap.mode;
        states = bootstrap.states;
        facts = bootstrap.facts;
        this.method = method;
        this.columns = columns;
        this.isAugmented = isAugmented;
        this.methodKernels = methodKernels;
        for (Role role : Role.values()) {
            methodKernels.apply(role).ifPresent(compiler -> finish(role, compiler));
        }
        // The kinds of the states are read from the bootstrap kernels.
        compilers.putAll(bootstrap.compilers);
    }

    public FilterMethod method() {
        return method;
    }

    public Precision precision() {
        return precision;
    }

    public Facts facts() {
        return facts;
    }

    public ParticleColumns columns() {
        return columns;
    }

    /** Whether each particle has parameters of its own. */
    public boolean isAugmented() {
        return isAugmented;
    }

    /** A low estimate of what a row costs each particle. */
    public int operationsPerRow() {
        return kernel(Role.TRANSITION).orElseThrow().operations();
    }

    /** All its kernels, in the order of their roles. */
    public List<Kernel> kernels() {
        return List.copyOf(kernels.values());
    }

    public StateKinds stateKinds() {
        return StateKinds.of(compiler(Role.INITIAL), compiler(Role.TRANSITION), facts.stateCount);
    }

    /** Kernels that move the states and take what reports they can, but neither score nor draw the observations. */
    public CompiledModel unobserved() {
        try {
            return new CompiledModel(syntax, precision, ObserveMode.REPORTS);
        } catch (InputException readsObservation) {
            return new CompiledModel(syntax, precision, ObserveMode.STATES);
        }
    }

    /** The inputs that matter at any row but the first. */
    public List<String> laterInputs() {
        return Lists.select(facts.inputs, readLater(Scope.Role.INPUT));
    }

    /** Whether the time matters at any row but the first. */
    public boolean readsTime() {
        return facts.usesElapsedTime() || !readLater(Scope.Role.BUILT_IN).isEmpty();
    }

    public Optional<Kernel> kernel(Role role) {
        return Optional.ofNullable(kernels.get(role));
    }

    public boolean hasSubSteps() {
        return syntax.maxSubStep().isPresent();
    }

    public KernelCompiler newKernel() {
        return newKernel(0, KernelBuilder::hostReal);
    }

    /** One with a number of {@link KernelCompiler#extraInputs}, and a source for the row's cells. */
    public KernelCompiler newKernel(int extraInputs, Function<KernelBuilder, Real> cells) {
        return new KernelCompiler(syntax, new KernelBuilder(precision), mode, extraInputs, cells);
    }

    /** One with the states loaded, unless it is the first. */
    public KernelCompiler newKernel(int extraInputs, boolean isFirst) {
        KernelCompiler kernel = newKernel(extraInputs, KernelBuilder::hostReal);
        return isFirst ? kernel : kernel.load(states);
    }

    public KernelCompiler loadedKernel() {
        return newKernel().load(states);
    }

    KernelCompiler recompile(Kernel kernel) {
        Role role = List.copyOf(kernels.keySet()).get(kernels().indexOf(kernel));
        if (methodKernels == null) {
            return new CompiledModel(syntax, precision, mode).compiler(role);
        }
        KernelCompiler again = methodKernels.apply(role).orElseThrow();
        again.build(kernel.name());
        return again;
    }

    private KernelCompiler compiler(Role role) {
        return Objects.requireNonNull(compilers.get(role));
    }

    /** Adds what follows the transition at each row. */
    private KernelCompiler observing(KernelCompiler compiler) {
        switch (mode) {
            case FILTERING, SIMULATION -> compiler.add(Block.OBSERVE);
            case REPORTS -> compiler.report();
            case STATES -> {}
        }
        return compiler;
    }

    /** The indices of those numbers in a role that a column or a check depends on after the first row. */
    private BitSet readLater(Scope.Role role) {
        BitSet indices = new BitSet();
        for (Role later : List.of(Role.TRANSITION, Role.OBSERVE)) {
            KernelCompiler compiler = compiler(later);
            List<Value> results = new ArrayList<>(compiler.columns);
            compiler.checks.tests.forEach(check -> results.add(check.passes()));
            Set<Node> needed = new HashSet<>(compiler.graph.reachable(results, _ -> false));
            List<Real> values = compiler.scope.numbers(role);
            for (int i = 0; i < values.size(); i++) {
                if (!values.get(i).isConstant() && needed.contains(values.get(i).node())) {
                    indices.set(i);
                }
            }
        }
        return indices;
    }

    private Kernel finish(Role role, KernelCompiler compiler) {
        boolean alsoObserves = role == Role.TRANSITION && !hasSubSteps();
        Kernel kernel = compiler.build(role.name().toLowerCase(Locale.ROOT) + (alsoObserves ? "_observe" : ""));
        kernels.put(role, kernel);
        compilers.put(role, compiler);
        return kernel;
    }

    /** The flat names in some roles, which must all differ. */
    private List<String> flatNames(Scope scope, Scope.Role... roles) {
        Map<String, String> owners = new LinkedHashMap<>();
        for (Scope.Role role : roles) {
            scope.inRole(role).forEach((name, value) -> {
                for (String flat : value.columnNames(name)) {
                    String other = owners.put(flat, name);
                    if (other != null) {
                        throw syntax.declarationOf(name)
                                .error("'" + other + "' and '" + name + "' would both be called " + flat
                                        + " in tables and options. Rename one.");
                    }
                }
            });
        }
        return List.copyOf(owners.keySet());
    }
}
