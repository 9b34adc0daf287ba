package dev.mote.cli;

/** Text and numbers as the cells of a CSV file. */
final class CsvCells {
    /** Below this, every whole number is exact as a long, and is short enough to write in full. */
    private static final double LARGEST_PLAIN = 1e16;

    private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";
    private static final String NUMBER_PUNCTUATION = ".,' \u00A0\u2009\u202F\u2019";

    private CsvCells() {}

    /** The shortest text that reads back as the same number, in any locale. NaN is an empty cell. */
    static String number(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        if (value == Math.rint(value) && Math.abs(value) < LARGEST_PLAIN) {
            return Double.compare(value, -0.0) == 0 ? "-0" : Long.toString((long) value);
        }
        return Double.toString(value).replace(".0E", "E");
    }

    /** The text, quoted if need be, and behind an apostrophe if a spreadsheet would run it as a formula. */
    static String text(String text) {
        String inert = isFormula(text) ? "'" + text : text;
        for (int i = 0; i < inert.length(); i++) {
            if (",\"\n\r;\t".indexOf(inert.charAt(i)) >= 0) {
                return '"' + inert.replace("\"", "\"\"") + '"';
            }
        }
        return inert;
    }

    private static boolean isFormula(String text) {
        String visible = text.trim();
        return !visible.isEmpty() && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0 && !isSignedNumber(visible);
    }

    /** A sign, digits with the marks of any locale, and perhaps an exponent: nothing that could call or refer. */
    private static boolean isSignedNumber(String text) {
        if (text.charAt(0) != '-' && text.charAt(0) != '+') {
            return false;
        }
        int exponent = Math.max(text.indexOf('e'), text.indexOf('E'));
        if (exponent < 0) {
            return isDigits(text.substring(1), NUMBER_PUNCTUATION);
        }
        boolean signed = text.startsWith("-", exponent + 1) || text.startsWith("+", exponent + 1);
        return isDigits(text.substring(1, exponent), NUMBER_PUNCTUATION)
                && isDigits(text.substring(exponent + (signed ? 2 : 1)), "");
    }

    private static boolean isDigits(String text, String punctuation) {
        boolean hasDigit = false;
        for (int i = 0; i < text.length(); i++) {
            boolean digit = Character.isDigit(text.charAt(i));
            if (!digit && punctuation.indexOf(text.charAt(i)) < 0) {
                return false;
            }
            hasDigit |= digit;
        }
        return hasDigit;
    }
}
