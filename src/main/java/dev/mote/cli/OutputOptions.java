package dev.mote.cli;

import dev.mote.InputException;
import java.io.File;
import java.io.PrintWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where results go. */
final class OutputOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Writes the table as CSV; - is standard output.")
    @Nullable
    String table;

    @Option(names = "--json", description = "Prints the summary as one JSON object.")
    boolean json;

    /** Opens the table, if one was asked for. */
    @Nullable
    TableFile open(Terminal terminal, String... inputs) {
        return table == null ? null : open(table, terminal, inputs);
    }

    /** Opens a table, which must not replace a file that the command reads. */
    TableFile open(String target, Terminal terminal, String... inputs) {
        if (json && Destination.isStandardOutput(target)) {
            throw new InputException(
                    "--json and -o " + target + " would both write to standard output. Give -o a file.");
        }
        for (String input : inputs) {
            if (!isStream(input) && Arguments.isSameFile(input, target)) {
                throw new InputException(
                        "-o " + target + " would overwrite the input " + input + ". Give it another name.");
            }
        }
        TableFile file = TableFile.open(target, terminal.out());
        if (Arrays.stream(inputs).anyMatch(OutputOptions::isStream)) {
            file.flushEveryRow();
        }
        return file;
    }

    /** Whether an input's rows may arrive one at a time. */
    private static boolean isStream(String input) {
        File file = new File(input);
        return input.equals("-") || (file.exists() && !file.isFile());
    }

    /** Where the readable summary goes: beside the table, and never into it. */
    static PrintWriter summaryStream(@Nullable String target, Terminal terminal) {
        return target != null && Destination.isStandardOutput(target) ? terminal.err() : terminal.out();
    }
}
