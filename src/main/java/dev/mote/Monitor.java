package dev.mote;

/** Hears from a run as it goes, on the thread that started it. */
public interface Monitor {
    /** Takes the number of rows that are done, out of so many. It is called before the first row, and after each. */
    default void progress(long done, long rows) {}

    /** Takes a remark on how the data was read, or a warning. */
    default void note(String text) {}
}
