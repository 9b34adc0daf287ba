package dev.mote.compile;

import dev.mote.Precision;
import dev.mote.program.Kernel;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A model's three kernels in one precision, and the facts about the model that compiling them brought out. */
public final class CompiledModel {
    private final Outline outline;
    private final Precision precision;
    private final Purpose purpose;
    private final Kernel initial;
    private final Kernel transition;
    private final Kernel observe;
    private final IdentityHashMap<Kernel, KernelCompiler> compilers = new IdentityHashMap<>();
    private final Facts facts;

    /**
     * What a model is like, in any precision. All names are flat: x[2] is x2.
     *
     * @param columns the states, and then the reports
     * @param countObservations the observations that are scored as counts
     * @param hasFactor whether even a row with no observation can change the weights
     * @param usesElapsedTime whether the transition reads dt or has sub-steps
     */
    public record Facts(
            List<String> columns,
            int stateCount,
            List<String> inputs,
            List<String> observations,
            Set<String> countObservations,
            boolean hasFactor,
            boolean usesElapsedTime) {}

    CompiledModel(Outline outline, Precision precision, Purpose purpose) {
        this.purpose = purpose;
        this.outline = outline;
        this.precision = precision;
        KernelCompiler first = new KernelCompiler(outline, precision, purpose).add(BlockCompiler.Block.INITIAL);
        Map<String, Operand> states = first.states();
        initial = finish(first, "initial");

        KernelCompiler move =
                new KernelCompiler(outline, precision, purpose).load(states).add(BlockCompiler.Block.TRANSITION);
        boolean subSteps = outline.longestSubStep().isPresent();
        boolean usesElapsedTime = subSteps || move.readsElapsedTime();
        transition = subSteps
                ? finish(move, "transition")
                : finish(move.add(BlockCompiler.Block.OBSERVE), "transition_observe");

        KernelCompiler last =
                new KernelCompiler(outline, precision, purpose).load(states).add(BlockCompiler.Block.OBSERVE);
        observe = finish(last, "observe");

        Scope scope = last.globals.scope;
        List<String> inputs = flatNames(outline, scope, Scope.Role.INPUT);
        List<String> observations = last.observations.columns();
        for (String column : observations) {
            if (inputs.contains(column)) {
                throw outline.position("observe").error("the column '" + column + "' is both scored and an input.");
            }
        }
        flatNames(outline, scope, Scope.Role.PARAMETER);
        facts = new Facts(
                flatNames(outline, scope, Scope.Role.STATE, Scope.Role.REPORT),
                initial.columnsWritten(),
                inputs,
                observations,
                last.observations.counts(),
                last.observations.hasFactor(),
                usesElapsedTime);
    }

    public Precision precision() {
        return precision;
    }

    public Facts facts() {
        return facts;
    }

    /** The reals that a particle holds: the facts' columns, and in a simulation the observations after them. */
    public int width() {
        return observe.columnsWritten();
    }

    /** A low estimate of what a row costs each particle. */
    public int operationsPerRow() {
        return transition.operations();
    }

    /** The kernels: initial, transition and observe. Without sub-steps, the transition's kernel observes as well. */
    public List<Kernel> kernels() {
        return List.of(initial, transition, observe);
    }

    /** Which states are counts, and which keep being spread by continuous noise. */
    public StateKinds stateKinds() {
        return StateKinds.of(compilerOf(initial), compilerOf(transition), facts.stateCount());
    }

    /** A new compilation of one of the kernels. */
    KernelCompiler recompile(Kernel kernel) {
        CompiledModel again = new CompiledModel(outline, precision, purpose);
        return again.compilerOf(again.kernels().get(kernels().indexOf(kernel)));
    }

    private KernelCompiler compilerOf(Kernel kernel) {
        return Objects.requireNonNull(compilers.get(kernel));
    }

    private Kernel finish(KernelCompiler compiler, String name) {
        Kernel kernel = compiler.build(name);
        compilers.put(kernel, compiler);
        return kernel;
    }

    /** The flat names in some roles, which must all differ. */
    private static List<String> flatNames(Outline outline, Scope scope, Scope.Role... roles) {
        Map<String, String> owners = new LinkedHashMap<>();
        for (Scope.Role role : roles) {
            for (Map.Entry<String, Operand> entry : scope.inRole(role).entrySet()) {
                for (String flat :
                        Operand.columnNames(entry.getKey(), entry.getValue().lengths())) {
                    String other = owners.put(flat, entry.getKey());
                    if (other != null) {
                        throw outline.declarationOf(entry.getKey())
                                .error("'" + other + "' and '" + entry.getKey() + "' would both be called " + flat
                                        + " in tables and options. Rename one.");
                    }
                }
            }
        }
        return List.copyOf(owners.keySet());
    }
}
