package dev.mote.language;

import dev.mote.language.Expression.Name;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Parses what follows {@code fn}. */
record FunctionParser(TokenStream tokens, ExpressionParser expressions) {

    Declaration.Function function() {
        Name name = expressions.name("the function's name");
        List<Name> parameters = parameters();
        tokens.skipLineEnds();
        if (tokens.accept("=")) {
            tokens.skipLineEnds();
            return new Declaration.Function(name, parameters, List.of(), expressions.expression());
        }
        Token opener = tokens.current();
        tokens.expect("{", "or '=' after the function's arguments");
        List<Statement.Assign> locals = new ArrayList<>();
        while (tokens.skipToStatement() && tokens.at("let") && TokenStream.isName(tokens.following())) {
            tokens.take();
            locals.add(local());
        }
        Token first = tokens.current();
        Expression result = expressions.expression();
        if (tokens.at("=") || tokens.at("~") || first.is("return") || first.is("for")) {
            throw first.error("a function has only lines like 'let a = VALUE', and then its result alone.");
        }
        tokens.skipToStatement();
        tokens.close(opener, "}");
        return new Declaration.Function(name, parameters, locals, result);
    }

    private List<Name> parameters() {
        Token opener = tokens.current();
        tokens.expect("(", "after the function's name");
        List<Name> parameters = tokens.accept(")")
                ? List.of()
                : expressions.list(opener, ")", () -> expressions.name("an argument's name"));
        Set<String> seen = new HashSet<>();
        for (Name parameter : parameters) {
            if (!seen.add(parameter.name())) {
                throw parameter.error("two arguments are named '" + parameter.name() + "'.");
            }
        }
        return parameters;
    }

    private Statement.Assign local() {
        Statement.Target target = new Statement.Target(expressions.name("a name"), List.of(), true);
        if (tokens.at("~")) {
            throw tokens.current()
                    .error("a function cannot draw. Draw in the block, and give it the value as an argument.");
        }
        tokens.expect("=", "after the name");
        tokens.skipLineEnds();
        Statement.Assign local = new Statement.Assign(target, expressions.expression());
        if (!tokens.at(";") && tokens.current().kind() != Token.Kind.LINE_END) {
            throw tokens.expected("an operator, or a new line or ';' and then the function's result");
        }
        return local;
    }
}
