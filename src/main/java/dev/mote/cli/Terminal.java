package dev.mote.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * A command's streams.
 *
 * @param columns the width of the screen that standard error goes to, or 0 if it goes to none
 */
record Terminal(InputStream in, PrintWriter out, PrintWriter err, int columns) {
    /** The process's own. Java cannot tell where standard error goes, so the launcher says. */
    static Terminal system() {
        return new Terminal(
                System.in,
                new PrintWriter(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, System.err.charset()),
                Integer.getInteger("mote.terminal.columns", 0));
    }
}
