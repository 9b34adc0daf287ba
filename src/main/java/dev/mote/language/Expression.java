package dev.mote.language;

import java.util.List;

/** An expression as it was written. A distribution, {@code prev} and {@code logpdf} are written as calls. */
public sealed interface Expression extends Located {

    /** A number. */
    record Literal(Position position, double value) implements Expression {}

    /** A bare name. */
    record Name(Position position, String name) implements Expression {}

    /** An array, and the indices in one pair of brackets after it. */
    record Index(Position position, Expression array, List<Expression> indices) implements Expression {
        public boolean hasSlice() {
            return indices.stream().anyMatch(Slice.class::isInstance);
        }
    }

    /** {@code 1..n} as an index, with both ends included. */
    record Slice(Position position, Expression from, Expression to) implements Expression {}

    /** A name with arguments. */
    record Call(Position position, String name, List<Expression> arguments) implements Expression {}

    /** {@code -} or {@code not} before a value. */
    record Prefix(Position position, String operator, Expression operand) implements Expression {}

    /** Operators of one precedence, applied from left to right. It is flat, so that a long sum does not nest. */
    record Chain(Position position, Expression first, List<Link> links) implements Expression {}

    /** One operator of a chain, with its right operand. */
    record Link(Position position, String operator, Expression operand) implements Located {}

    /** {@code if C then A else B}. */
    record Choice(Position position, Expression condition, Expression ifTrue, Expression ifFalse)
            implements Expression {}

    /** {@code [a, b]}. */
    record ArrayOf(Position position, List<Expression> elements) implements Expression {}

    /** {@code sum(i in 1..n, term)}. */
    record Sum(Position position, Range range, Expression term) implements Expression {}

    /** {@code i in 1..n}, with both ends included. */
    record Range(Name counter, Expression from, Expression to) {}
}
