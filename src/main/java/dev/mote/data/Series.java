package dev.mote.data;

import java.util.List;
import java.util.function.Consumer;

/** The columns that a model asked for, already checked from the first row to the last. */
public interface Series {
    /** The time column's header as it was in the data, or {@code row} when there is none. */
    String timeName();

    /** The number of rows, at least 1. */
    long rows();

    /** Remarks for the user about how the data was read. */
    List<String> notes();

    /** Hands over each row in order. A file is streamed, so memory does not grow with the rows. */
    void forEach(Consumer<Row> action);
}
