package dev.mote.language;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A top-level part of a model. */
public sealed interface Declaration {
    /** {@code const n = 8}. */
    record Constant(Expression.Name name, Expression value) implements Declaration, Named {}

    /** {@code param b[n] = value ~ prior}, with a value, a prior or both; or {@code tune a = value}. */
    record Parameter(
            Expression.Name name,
            List<Expression> lengths,
            @Nullable Expression value,
            @Nullable Expression prior,
            boolean isTune)
            implements Declaration, Named {}

    /** One name of {@code input u, z[3]}. */
    record Input(Expression.Name name, List<Expression> lengths) implements Declaration, Named {}

    /** {@code fn f(a, b) { let c = a + b; c / 2 }}, or the same with {@code =} and no locals. */
    record Function(
            Expression.Name name, List<Expression.Name> parameters, List<Statement.Assign> locals, Expression result)
            implements Declaration, Named {}

    /** {@code start 0}. */
    record Start(Position position, Expression time) implements Declaration {}

    /** One name of {@code reset cases}. */
    record Reset(Statement.Target target) implements Declaration {}

    /** {@code report name = value}. */
    record Report(Expression.Name name, Expression value) implements Declaration, Named {}

    /** A block, by its keyword. Only a transition may have a longest sub-step. */
    record Block(Position position, String name, @Nullable Expression every, List<Statement> body)
            implements Declaration {}
}
