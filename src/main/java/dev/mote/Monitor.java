package dev.mote;

import java.util.Map;

/** Hears from a run as it goes, on the thread that started it. */
public interface Monitor {
    /** Takes the number of rows that are done, out of so many, or −1 for a live stream. It is called before the first row, and after each. */
    default void progress(long done, long rows) {}

    /** Takes a remark on how the data was read, or a warning. */
    default void note(String text) {}

    /** Returns whether the run should stop. It is asked before each row, and often while the run waits for one. */
    default boolean isCancelled() {
        return false;
    }

    /**
     * Comes before each checkpoint, when the estimates of its rows have all been handed on. A resumed run will not give
     * them again, so this is the time to store them safely. An exception ends the run, and the old checkpoint stays.
     *
     * @param rows all that the checkpoint has seen
     * @return any texts for it to carry as its {@link Checkpoint#memo}
     */
    default Map<String, String> beforeSave(long rows) {
        return Map.of();
    }
}
