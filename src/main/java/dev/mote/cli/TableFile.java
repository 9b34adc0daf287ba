package dev.mote.cli;

import dev.mote.InputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.List;

/**
 * Writes the table that {@code -o} asks for, as CSV in UTF-8 with LF line ends. A file appears on {@link #commit}, or
 * not at all. Standard output, devices and pipes get whole rows as the run goes. Failures are {@link InputException}s.
 */
final class TableFile implements AutoCloseable {
    private static final int BATCH = 1 << 15;

    private final String name;
    private final Destination destination;
    private final StringBuilder pending = new StringBuilder();
    private int batch = BATCH;
    private int rowStart;
    private boolean inRow;

    private TableFile(String name, Destination destination) {
        this.name = name;
        this.destination = destination;
    }

    /** Opens the target, where {@code -} is standard output. One that cannot be written fails here. */
    static TableFile open(String target, Writer stdout) {
        if (target.isEmpty()) {
            throw new InputException("The output file's name is empty.");
        }
        String name = target.equals("-") ? "standard output" : target;
        try {
            return new TableFile(name, Destination.open(target, stdout));
        } catch (IOException failure) {
            throw unwritable(name, failure);
        } catch (InvalidPathException failure) {
            throw new InputException("Cannot write " + name + ": " + failure.getReason() + ".", failure);
        }
    }

    /** Whether a reader sees the rows as the run goes, as on standard output or a pipe. */
    boolean isStreamed() {
        return !(destination instanceof StagedFile);
    }

    /** Passes on each row as it ends, where a reader can see it. */
    void flushEveryRow() {
        batch = isStreamed() ? 0 : BATCH;
    }

    /** Adds a cell that stays text in a spreadsheet, unless it is an ordinary number or date. */
    void text(String text) {
        add(CsvCells.text(text));
    }

    /** Writes the header: Mote's own columns, and then the user's names. One of Mote's gives way to a name with an underscore. */
    void headers(List<String> own, List<String> names) {
        own.forEach(header -> text(unlike(header, names)));
        names.forEach(this::text);
        endRow();
    }

    /** A header of Mote's, with as many underscores after it as make it differ from some names. */
    static String unlike(String header, List<String> names) {
        return names.contains(header) ? unlike(header + "_", names) : header;
    }

    /** Adds a cell that reads back as exactly this number, or an empty one for NaN. */
    void number(double value) {
        add(CsvCells.number(value));
    }

    void endRow() {
        if (inRow && pending.length() == rowStart) {
            // Most readers would skip a row of one empty cell as an empty line.
            pending.append("\"\"");
        }
        pending.append('\n');
        inRow = false;
        if (pending.length() >= batch) {
            flush();
        }
        rowStart = pending.length();
    }

    /** Finishes the table, and puts it in its place. */
    void commit() {
        if (inRow) {
            endRow();
        }
        flush();
        try {
            destination.commit();
        } catch (IOException failure) {
            throw unwritable(name, failure);
        }
    }

    /** Writes a whole text in place of rows, and puts it in its place. */
    void commit(String text) {
        pending.append(text);
        commit();
    }

    /** Discards the table unless it was committed. */
    @Override
    public void close() {
        try {
            destination.close();
        } catch (IOException failure) {
            throw unwritable(name, failure);
        }
    }

    private void add(String cell) {
        if (inRow) {
            pending.append(',');
        }
        pending.append(cell);
        inRow = true;
    }

    private void flush() {
        try {
            destination.write(pending.toString());
            pending.setLength(0);
            rowStart = 0;
        } catch (IOException failure) {
            throw unwritable(name, failure);
        }
    }

    private static InputException unwritable(String name, IOException failure) {
        String reason =
                switch (failure) {
                    case NoSuchFileException unused -> "its folder does not exist";
                    case AccessDeniedException unused -> "permission is denied";
                    case FileSystemException system -> system.getReason();
                    default -> failure.getMessage();
                };
        return new InputException("Cannot write " + name + (reason == null ? "" : ": " + reason) + ".", failure);
    }
}
