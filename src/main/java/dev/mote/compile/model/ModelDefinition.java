package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.Precision;
import dev.mote.language.Expression;
import dev.mote.language.Fingerprint;
import dev.mote.language.ModelText;
import dev.mote.language.SyntaxTree;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A model with its bootstrap kernels, from which every other method is compiled. It is thread-safe. */
public class ModelDefinition {
    public final SyntaxTree syntax;

    private final ModelText text;
    private final ModelParameters parameters;
    private final OptionalDouble start;
    private final OptionalDouble maxSubStep;
    private final Map<Precision, CompiledModel> bootstraps = new EnumMap<>(Precision.class);
    private @Nullable LinearSubstate linearSubstate;

    protected ModelDefinition(ModelText text) {
        this.text = text;
        syntax = new SyntaxTree(text);
        Environment env = new Environment(syntax);
        env.declareParameters(env.graph::uniformReal);
        env.checkPriors();
        parameters = new ModelParameters(syntax, env.scope.inRole(Scope.Role.PARAMETER, Scope.Role.TUNE));
        start = constant(env, syntax.start(), "the start time");
        maxSubStep = constant(env, syntax.maxSubStep(), "the longest sub-step");
        if (maxSubStep.orElse(1) <= 0) {
            throw syntax.maxSubStep().orElseThrow().error("the longest sub-step must be positive.");
        }
    }

    public String name() {
        return text.name();
    }

    public String text() {
        return text.text();
    }
    /** A hash that ignores comments and spacing. */
    public String fingerprint() {
        return Fingerprint.of(text);
    }

    public ModelParameters parameters() {
        return parameters;
    }
    /** The time at which {@code initial} holds, if the model names one. */
    public OptionalDouble start() {
        return start;
    }

    /** Why a first row may be impossible, in a model that has {@code reset} and no {@code start}. */
    public Optional<String> startAdvice() {
        return syntax.resets.stream()
                .findFirst()
                .filter(_ -> start.isEmpty())
                .map(reset -> "No transition comes before the first row, so nothing has been added to '"
                        + reset.target().id()
                        + "'. Add 'start T', with the time at which the first row's interval begins.");
    }

    public OptionalDouble maxSubStep() {
        return maxSubStep;
    }

    public CompiledModel.Facts facts() {
        return compile(Precision.FLOAT64).facts();
    }

    public boolean hasProposal() {
        return syntax.has("propose");
    }

    public boolean isStatic() {
        return facts().stateCount() == 0;
    }
    /** The bootstrap filter's kernels. */
    public synchronized CompiledModel compile(Precision precision) {
        return bootstraps.computeIfAbsent(precision, _ -> new CompiledModel(syntax, precision, ObserveMode.FILTERING));
    }
    /** Kernels that draw the observations. It throws {@link InputException} if the model does not say how. */
    public CompiledModel compileSimulation(Precision precision) {
        return new CompiledModel(syntax, precision, ObserveMode.SIMULATION);
    }

    public synchronized LinearSubstate linearSubstate() {
        if (linearSubstate == null) {
            linearSubstate = LinearSubstate.find(compile(Precision.FLOAT64));
        }
        return linearSubstate;
    }

    private static OptionalDouble constant(Environment env, Optional<Expression> expression, String what) {
        return expression.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(env.evaluator.constant(expression.get(), what));
    }
}
