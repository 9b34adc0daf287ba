package dev.mote.cli;

import dev.mote.ParticleFilter;
import picocli.CommandLine.Option;

/** The options that add to what a filter reports at each row. */
final class ExtraOptions {
    @Option(names = "--diagnostics", description = "Adds the weights' CV squared and entropy to the table.")
    boolean diagnostics;

    ParticleFilter applyTo(ParticleFilter given, boolean hasTable) {
        return diagnostics && hasTable ? given.entropy() : given;
    }
}
