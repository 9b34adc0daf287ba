package dev.mote.language;

import dev.mote.InputException;
import java.util.ArrayList;
import java.util.List;

/** Parses a model's declarations and statements. Their keywords count only where they lead, so they can be names too. */
final class Parser {
    private static final List<String> KEYWORDS = List.of(
            "const param fn input start reset tune report initial transition observe propose lookahead".split(" "));

    private final TokenStream tokens;
    private final ExpressionParser expressions;
    private final List<Declaration> declarations = new ArrayList<>();

    private Parser(ModelText text) {
        tokens = new TokenStream(text);
        expressions = new ExpressionParser(tokens);
    }

    /** Returns the declarations in order, or throws at the first mistake. */
    static List<Declaration> parse(ModelText text) {
        Parser parser = new Parser(text);
        while (parser.tokens.skipToStatement()) {
            parser.declaration();
        }
        return List.copyOf(parser.declarations);
    }

    private void declaration() {
        Token keyword = tokens.take();
        switch (keyword.text()) {
            case "const" -> declarations.add(new Declaration.Constant(expressions.name("a name"), assigned()));
            case "report" -> declarations.add(new Declaration.Report(expressions.name("a name"), assigned()));
            case "start" -> declarations.add(new Declaration.Start(keyword.position(), expressions.expression()));
            case "param" -> parameter();
            case "fn" -> declarations.add(new FunctionParser(tokens, expressions).function());
            case "input", "reset" -> names(keyword);
            case "tune" ->
                declarations.add(
                        new Declaration.Parameter(expressions.name("a name"), List.of(), assigned(), null, true));
            case "initial", "transition", "observe", "propose", "lookahead" -> {
                boolean subSteps = keyword.is("transition") && tokens.accept("every");
                Expression every = subSteps ? expressions.expression() : null;
                declarations.add(new Declaration.Block(keyword.position(), keyword.text(), every, block()));
                return;
            }

            default -> throw notADeclaration(keyword);
        }
        endOfStatement();
    }

    private InputException notADeclaration(Token token) {
        String advice = SpellChecker.nearest(token.text(), KEYWORDS)
                .map(keyword -> "Did you mean '" + keyword + "'?")
                .orElse("A model is made of: " + String.join(", ", KEYWORDS) + ".");
        if (tokens.at("=") || tokens.at("~")) {
            advice = "Put 'param' or 'const' before it, or move it into a block.";
        } else if (tokens.at(",")) {
            advice = "Is this the data file? The model comes first.";
        }
        return token.error(token.described() + " cannot start a declaration. " + advice);
    }

    private void names(Token keyword) {
        do {
            tokens.skipLineEnds();
            Statement.Target target = target(false);
            declarations.add(
                    keyword.is("reset")
                            ? new Declaration.Reset(target)
                            : new Declaration.Input(target.name(), target.indices()));
        } while (tokens.accept(","));
    }

    private void parameter() {
        Statement.Target target = target(false);
        Expression value = tokens.at("=") ? assigned() : null;
        Expression prior = tokens.accept("~") ? expressions.expression() : null;
        if (value == null && prior == null) {
            throw tokens.expected("'= VALUE', '~ PRIOR' or both");
        }
        declarations.add(new Declaration.Parameter(target.name(), target.indices(), value, prior, false));
    }

    private Expression assigned() {
        tokens.expect("=", "after the name");
        tokens.skipLineEnds();
        return expressions.expression();
    }

    private List<Statement> block() {
        tokens.skipLineEnds();
        Token opener = tokens.current();
        tokens.expect("{", "to open the block");
        tokens.enter();
        List<Statement> body = new ArrayList<>();
        while (tokens.skipToStatement() && !tokens.at("}") && !startsBlock()) {
            body.add(statement());
        }
        tokens.close(opener, "}");
        tokens.leave();
        return body;
    }

    private boolean startsBlock() {
        return KEYWORDS.contains(tokens.current().text())
                && (tokens.following().is("{") || tokens.following().is("every"));
    }

    private Statement statement() {
        Token first = tokens.current();
        Token second = tokens.following();
        boolean isTarget = second.is("=") || second.is("~");
        if (first.is("if")) {
            throw first.error("'if' gives a value, and is no statement. Write: x = if C then A else B.");
        }
        if (first.kind() == Token.Kind.SYMBOL && "+-*/@^".contains(first.text())) {
            throw first.error("a statement cannot start with " + first.described()
                    + ". To go on with an expression, end the line above with it.");
        }
        if (first.is("for") && !isTarget && !second.is("[")) {
            tokens.take();
            return new Statement.Loop(expressions.range(), block());
        }
        Statement statement;
        if (first.is("factor") && !isTarget && !second.is("[")) {
            statement = new Statement.Factor(tokens.take().position(), expressions.expression());
        } else {
            Statement.Target target = target(TokenStream.isName(second) && tokens.accept("let"));
            if (tokens.accept("~")) {
                tokens.skipLineEnds();
                statement = new Statement.Sample(target, expressions.expression());
            } else if (tokens.at("=")) {
                statement = new Statement.Assign(target, assigned());
            } else {
                throw tokens.expected("'=' to set '" + target.id() + "', or '~' to draw or score it");
            }
        }
        endOfStatement();
        return statement;
    }

    private Statement.Target target(boolean isLet) {
        return new Statement.Target(expressions.name("a name"), expressions.indices(), isLet);
    }

    private void endOfStatement() {
        Token token = tokens.current();
        boolean ends = token.kind() == Token.Kind.END || token.kind() == Token.Kind.LINE_END;
        if (token.is(",") && tokens.following().kind() == Token.Kind.NUMBER) {
            throw token.error("a number's decimal mark is a point, as in 0.5.");
        }
        if (!ends && !token.is(";") && !token.is("}")) {
            throw tokens.expected("an operator, a new line or ';'");
        }
    }
}
