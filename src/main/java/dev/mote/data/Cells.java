package dev.mote.data;

import java.io.Serializable;

/**
 * One row of a table, as trimmed text.
 *
 * @param line the physical line on which it starts, or its number among the rows of arrays
 * @param quoted whether the first cell was in quotes
 */
record Cells(long line, String[] texts, boolean quoted) implements Serializable {
    int count() {
        return texts.length;
    }

    Cell get(int column) {
        return new Cell(line, texts[column]);
    }

    /** Whether every cell from the given column on is empty. */
    boolean isEmptyFrom(int column) {
        for (int i = column; i < texts.length; i++) {
            if (!texts[i].isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Whether any cell is a number or a date. */
    boolean hasValue() {
        for (String text : texts) {
            if (Numbers.isNumber(text) || Dates.isDate(text)) {
                return true;
            }
        }
        return false;
    }
}
