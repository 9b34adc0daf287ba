package dev.mote.language;

/** One word, number or symbol of a model's text. */
record Token(Kind kind, String text, Position position) {
    enum Kind {
        NAME,
        NUMBER,
        SYMBOL,
        LINE_END,
        END
    }

    /** Whether this is a given symbol or word. */
    boolean is(String spelling) {
        return text.equals(spelling);
    }

    /** The token as a message names it. */
    String described() {
        return switch (kind) {
            case LINE_END -> "the end of the line";
            case END -> "the end of the file";
            case NAME, NUMBER, SYMBOL -> "'" + text + "'";
        };
    }
}
