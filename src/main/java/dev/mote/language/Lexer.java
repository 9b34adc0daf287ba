package dev.mote.language;

import dev.mote.option.Audience;
import java.util.List;

/** Splits a model's text into tokens, one at a time. Line ends inside round and square brackets are dropped. */
final class Lexer {
    private static final int MAX_LENGTH = 200;

    /** It keeps the syntax tree within a small heap. */
    private static final int MAX_TOKENS = 200_000;

    private static final List<String> PAIRS = List.of("..", "<=", ">=", "==", "!=");
    private static final String SINGLES = "+-*/%@^<>=~(){}[],;";

    /** The hyphen, and the minus sign and the dashes that word processors put in its place. */
    private static final String MINUSES = "-\u2212\u2010\u2011\u2013";

    /** Signs that come with a formula pasted from a paper, over the symbols that they stand for. */
    private static final String TYPESET = "×·∼≤≥≠" + MINUSES;

    private static final List<String> TYPED = List.of("*", "*", "~", "<=", ">=", "!=", "-", "-", "-", "-", "-");

    private final ModelText text;
    private int lineNumber = 1;
    private String line;
    private int at;
    private int brackets;
    private int count;

    Lexer(ModelText text) {
        this.text = text;
        this.line = text.line(1);
    }

    Token next() {
        while (true) {
            while (at < line.length() && isBlank(line.charAt(at))) {
                at++;
            }
            Position position = new Position(text, lineNumber, at + 1);
            if (at < line.length() && line.charAt(at) != '#') {
                return token(position);
            }
            if (lineNumber >= text.lineCount()) {
                return new Token(Token.Kind.END, "", position);
            }
            line = text.line(++lineNumber);
            at = 0;
            if (brackets == 0) {
                return new Token(Token.Kind.LINE_END, "\n", position);
            }
        }
    }

    private Token token(Position position) {
        if (++count > MAX_TOKENS) {
            throw position.error("a model may have at most " + MAX_TOKENS
                    + " names, numbers and signs. Loops can shorten it, and 'input' reads numbers from the data.");
        }
        int start = at;
        int first = line.codePointAt(at);
        boolean number = isDigit(at) || (first == '.' && isDigit(at + 1));
        if (number) {
            skipNumber(position);
        } else if (Character.isLetter(first) || first == '_') {
            while (at < line.length() && isNamePart(line.codePointAt(at))) {
                at += Character.charCount(line.codePointAt(at));
            }
        } else {
            return new Token(Token.Kind.SYMBOL, symbol(position), position);
        }
        if (at - start > MAX_LENGTH) {
            throw position.error("a name or a number may have at most " + MAX_LENGTH + " characters.");
        }
        String word = line.substring(start, at);
        return number
                ? new Token(Token.Kind.NUMBER, withHyphens(word), position)
                : new Token(Token.Kind.NAME, word, position);
    }

    private static String withHyphens(String number) {
        String typed = number;
        for (int i = 0; i < MINUSES.length(); i++) {
            typed = typed.replace(MINUSES.charAt(i), '-');
        }
        return typed;
    }

    private void skipNumber(Position position) {
        skipDigits();
        if (line.startsWith(".", at) && !line.startsWith("..", at)) {
            at++;
            skipDigits();
        }
        if (line.regionMatches(true, at, "e", 0, 1)) {
            boolean signed = at + 1 < line.length() && (MINUSES + "+").indexOf(line.charAt(at + 1)) >= 0;
            int digits = signed ? at + 2 : at + 1;
            if (isDigit(digits)) {
                at = digits;
                skipDigits();
            }
        }
        if (at < line.length() && isNamePart(line.codePointAt(at))) {
            throw position.error("a number runs into a name here. To multiply, write 2 * x.");
        }
    }

    private String symbol(Position position) {
        for (String pair : PAIRS) {
            if (line.startsWith(pair, at)) {
                at += pair.length();
                return pair;
            }
        }
        char single = line.charAt(at);
        int typeset = TYPESET.indexOf(single);
        if (line.startsWith("**", at) || line.startsWith("//", at) || (typeset < 0 && SINGLES.indexOf(single) < 0)) {
            throw position.error(stray(line.codePointAt(at)));
        }
        at++;
        if (single == '(' || single == '[') {
            brackets++;
        } else if (single == ')' || single == ']') {
            brackets = Math.max(0, brackets - 1);
        }
        return typeset < 0 ? String.valueOf(single) : TYPED.get(typeset);
    }

    private static String stray(int character) {
        return switch (character) {
            case '*', '²', '³' -> "a power is written x^2.";
            case '"', '\'', '“', '”', '‘', '’' ->
                "a model has no quoted text. To read a column whose header is no name, use "
                        + Audience.choose("--column NAME=HEADER.", "Data.column(name, header).");
            case '/' -> "a comment starts with #.";
            case '&' -> "write 'and' for '&'.";
            case '|' -> "write 'or' for '|'.";
            case '!' -> "write 'not' for '!'.";
            case '?' -> "a choice is written: if C then A else B.";
            case ':' -> "':' has no meaning here. A range is written 1..n, and a block { like this }.";
            case '.' -> "a name cannot hold a dot. Use _ in its place.";
            default -> {
                boolean visible = character > ' ' && character < 0x7F;
                String shown = visible ? "'" + (char) character + "'" : String.format("U+%04X", character);
                yield "the character " + shown + " has no meaning in a model.";
            }
        };
    }

    private void skipDigits() {
        while (isDigit(at)) {
            at++;
        }
    }

    private boolean isDigit(int index) {
        return index < line.length() && line.charAt(index) >= '0' && line.charAt(index) <= '9';
    }

    private static boolean isNamePart(int character) {
        int type = Character.getType(character);
        boolean subscript = character >= '₀' && character <= '₉';
        boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
        return Character.isLetterOrDigit(character) || character == '_' || subscript || mark;
    }

    /** Spaces of any width, and the marks that editors leave unseen: zero-width ones, direction marks, DOS's end. */
    private static boolean isBlank(char character) {
        return Character.isWhitespace(character)
                || Character.isSpaceChar(character)
                || Character.getType(character) == Character.FORMAT
                || character == '\u001A';
    }
}
