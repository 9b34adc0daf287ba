package dev.mote.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that takes a file for many series. */
final class ByOptions {
    @Option(
            names = "--by",
            paramLabel = "COLUMN",
            description = "Treats the rows of each name in this column as a series of their own.")
    @Nullable
    String column;
}
