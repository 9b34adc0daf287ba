package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.language.Declaration;
import dev.mote.language.Expression;
import dev.mote.language.Expression.Call;
import dev.mote.language.Statement;
import dev.mote.program.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A model's own functions. Each call is compiled in place, so that linearity and densities are derived through it. */
final class UserFunctions {
    private final Evaluator evaluator;
    private final Scope scope;
    private final Map<String, Declaration.Function> declared;

    /** The functions that are being compiled, from the outermost. */
    private final List<String> callers = new ArrayList<>();

    UserFunctions(Evaluator evaluator, Scope scope, Map<String, Declaration.Function> declared) {
        this.evaluator = evaluator;
        this.scope = scope;
        this.declared = declared;
    }

    List<String> names() {
        return List.copyOf(declared.keySet());
    }

    boolean exists(String name) {
        return declared.containsKey(name);
    }

    Operand apply(Call call) {
        Declaration.Function function = Objects.requireNonNull(declared.get(call.name()));
        if (callers.contains(call.name())) {
            throw call.error("'" + call.name() + "' calls itself, and a function cannot be recursive."
                    + (BuiltInFunctions.exists(call.name()) ? " It hides the built-in function of that name." : ""));
        }
        BuiltInFunctions.requireArguments(call, Lists.map(function.parameters(), Expression.Name::name));
        List<Operand> arguments = Lists.map(call.arguments(), evaluator::value);
        callers.add(call.name());
        try {
            return scope.withoutLocals(() -> result(function, arguments));
        } catch (InputException e) {
            throw callers.size() == 1 ? withCall(e, call) : e;
        } finally {
            callers.removeLast();
        }
    }

    /** The first line of a message has the words, and the others show the place. */
    private static InputException withCall(InputException mistake, Call call) {
        List<String> lines =
                new ArrayList<>(String.valueOf(mistake.getMessage()).lines().toList());
        lines.set(
                0,
                lines.getFirst() + " This comes from the call of '" + call.name() + "' at " + call.fileAndLine() + ".");
        return new InputException(String.join("\n", lines), mistake);
    }

    private Operand result(Declaration.Function function, List<Operand> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            scope.declareLocal(function.parameters().get(i).name(), Scope.Role.LOCAL, arguments.get(i));
        }
        for (Statement.Assign local : function.locals()) {
            scope.declareLocal(local.target().id(), Scope.Role.LOCAL, evaluator.value(local.value()));
        }
        return evaluator.value(function.result());
    }
}
