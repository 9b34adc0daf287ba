package dev.mote.language;

import dev.mote.language.Expression.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Parses expressions by recursive descent, with a table of precedence levels. */
final class ExpressionParser {
    private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "==", "!=");

    /** The binary operators that group from the left, loosest first. */
    private static final List<List<String>> LEVELS =
            List.of(List.of("or"), List.of("and"), COMPARISONS, List.of("+", "-"), List.of("*", "/", "%", "@"));

    private static final int COMPARISON_LEVEL = 2;

    private final TokenStream tokens;

    ExpressionParser(TokenStream tokens) {
        this.tokens = tokens;
    }

    Expression expression() {
        return nested(0);
    }

    Name name(String what) {
        Token token = tokens.name(what);
        return new Name(token.position(), token.text());
    }

    Expression.Range range() {
        Name counter = name("the counter's name");
        tokens.expect("in", "after the counter");
        Expression from = expression();
        tokens.expect("..", "between the ends of the range");
        return new Expression.Range(counter, from, expression());
    }

    /** Any number of {@code [i]} or {@code [i, j]}, as one list. */
    List<Expression> indices() {
        List<Expression> indices = new ArrayList<>();
        for (List<Expression> bracket : brackets()) {
            if (indices.stream().anyMatch(Expression.Slice.class::isInstance)) {
                throw bracket.getFirst()
                        .error("after a slice, further indices go in the same brackets, as in m[1..2, 3].");
            }
            indices.addAll(bracket);
        }
        return indices;
    }

    private List<List<Expression>> brackets() {
        List<List<Expression>> brackets = new ArrayList<>();
        int count = 0;
        while (tokens.at("[")) {
            Token opener = tokens.take();
            brackets.add(list(opener, "]", this::index));
            count += brackets.getLast().size();
            if (count > TokenStream.MAX_DEPTH) {
                throw opener.error("there are more than " + TokenStream.MAX_DEPTH + " indices here.");
            }
        }
        return brackets;
    }

    private Expression index() {
        Expression first = expression();
        return tokens.accept("..") ? new Expression.Slice(first.position(), first, expression()) : first;
    }

    private Expression nested(int level) {
        tokens.enter();
        Expression expression = chain(level);
        tokens.leave();
        return expression;
    }

    private Expression chain(int level) {
        if (level >= LEVELS.size()) {
            return signed();
        }
        if (level == COMPARISON_LEVEL && tokens.at("not")) {
            return new Expression.Prefix(tokens.take().position(), "not", nested(level));
        }
        Expression first = chain(level + 1);
        List<Expression.Link> links = new ArrayList<>();
        while (LEVELS.get(level).contains(tokens.current().text())) {
            Token operator = tokens.take();
            if (level == COMPARISON_LEVEL && !links.isEmpty()) {
                throw operator.error("comparisons do not chain. Write: a < b and b < c.");
            }
            tokens.skipLineEnds();
            links.add(new Expression.Link(operator.position(), operator.text(), chain(level + 1)));
        }
        return links.isEmpty() ? first : new Expression.Chain(first.position(), first, links);
    }

    private Expression signed() {
        if (tokens.at("-")) {
            return new Expression.Prefix(tokens.take().position(), "-", nested(LEVELS.size()));
        }
        if (tokens.accept("+")) {
            return nested(LEVELS.size());
        }
        Expression base = primary();
        for (List<Expression> bracket : brackets()) {
            base = new Expression.Index(base.position(), base, bracket);
        }
        if (!tokens.at("^")) {
            return base;
        }
        Position caret = tokens.take().position();
        tokens.skipLineEnds();
        Expression.Link power = new Expression.Link(caret, "^", nested(LEVELS.size()));
        return new Expression.Chain(base.position(), base, List.of(power));
    }

    private Expression primary() {
        Token token = tokens.current();
        if (token.kind() == Token.Kind.NUMBER) {
            double value = Double.parseDouble(tokens.take().text());
            if (Double.isInfinite(value)) {
                throw token.error("this number is too large. The largest is about 1.8e308.");
            }
            return new Expression.Literal(token.position(), value);
        }
        if (tokens.accept("(")) {
            Expression inner = expression();
            tokens.close(token, ")");
            return inner;
        }
        if (tokens.accept("[")) {
            return new Expression.ArrayOf(token.position(), list(token, "]", this::expression));
        }
        if (tokens.accept("if")) {
            return choice(token.position());
        }
        Name name = name("a value");
        return tokens.at("(") ? call(name) : name;
    }

    private Expression choice(Position position) {
        Expression condition = expression();
        Expression ifTrue = branch("then");
        return new Expression.Choice(position, condition, ifTrue, branch("else"));
    }

    private Expression branch(String word) {
        tokens.skipLineEnds();
        tokens.expect(word, "as in: if C then A else B");
        tokens.skipLineEnds();
        return expression();
    }

    private Expression call(Name name) {
        Token opener = tokens.take();
        if (name.name().equals("sum") && tokens.following().is("in")) {
            Expression.Range range = range();
            tokens.expect(",", "after the range");
            Expression term = expression();
            tokens.close(opener, ")");
            return new Expression.Sum(name.position(), range, term);
        }
        List<Expression> arguments = tokens.accept(")") ? List.of() : list(opener, ")", this::expression);
        return new Expression.Call(name.position(), name.name(), arguments);
    }

    /** One or more, up to the closing bracket. */
    <T> List<T> list(Token opener, String closer, Supplier<T> element) {
        List<T> elements = new ArrayList<>();
        do {
            elements.add(element.get());
        } while (tokens.accept(",") && !tokens.at(closer));
        if (tokens.at("=")) {
            throw tokens.current().error("arguments have no names: give them in order. To compare, write ==.");
        }
        tokens.close(opener, closer);
        return elements;
    }
}
