package dev.mote.language;

import dev.mote.InputException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parsers' view of the tokens: the current one, one more of look-ahead, and the depth of nesting. */
final class TokenStream {
    /** The deepest that brackets, blocks and branches may nest. It keeps recursion within a small stack. */
    static final int MAX_DEPTH = 100;

    private static final Set<String> RESERVED = Set.of("if", "then", "else", "and", "or", "not");

    private final Lexer lexer;
    private Token current;
    private @Nullable Token following;
    private int depth;

    TokenStream(ModelText text) {
        lexer = new Lexer(text);
        current = lexer.next();
    }

    Token current() {
        return current;
    }

    Token following() {
        if (following == null) {
            following = lexer.next();
        }
        return following;
    }

    Token take() {
        Token taken = current;
        current = following();
        following = null;
        return taken;
    }

    boolean at(String spelling) {
        return current.is(spelling);
    }

    boolean accept(String spelling) {
        boolean found = current.is(spelling);
        if (found) {
            take();
        }
        return found;
    }

    void expect(String spelling, String where) {
        if (!accept(spelling)) {
            throw expected("'" + spelling + "' " + where);
        }
    }

    void close(Token opener, String closer) {
        if (accept(closer)) {
            return;
        }
        if (current.kind() == Token.Kind.END
                || current.position().line() != opener.position().line()) {
            throw opener.error("this " + opener.described() + " lacks its '" + closer + "': line "
                    + current.position().line() + " has " + current.described() + " in its place.");
        }
        throw expected("'" + closer + "'");
    }

    Token name(String what) {
        if (!isName(current)) {
            throw expected(what);
        }
        return take();
    }

    static boolean isName(Token token) {
        return token.kind() == Token.Kind.NAME && !RESERVED.contains(token.text());
    }

    void skipLineEnds() {
        while (current.kind() == Token.Kind.LINE_END) {
            take();
        }
    }

    /** Passes over line ends and semicolons, and returns whether the text goes on. */
    boolean skipToStatement() {
        while (at(";") || current.kind() == Token.Kind.LINE_END) {
            take();
        }
        return current.kind() != Token.Kind.END;
    }

    InputException expected(String what) {
        return current.error("expected " + what + ", but found " + current.described() + ".");
    }

    void enter() {
        if (++depth > MAX_DEPTH) {
            throw current.error("this nests more than " + MAX_DEPTH + " deep. Name its parts with 'let'.");
        }
    }

    void leave() {
        depth--;
    }
}
