package dev.mote.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that keeps parameters out of an estimation. */
final class FixOptions {
    @Option(names = "--fix", paramLabel = "NAME", description = "Holds a parameter at its value. May be repeated.")
    List<String> names = new ArrayList<>();
}
