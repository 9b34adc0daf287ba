package dev.mote.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that asks for quantiles. */
final class QuantileOptions {
    @Option(names = "--quantiles", paramLabel = "P,...", description = "The quantiles to give, such as 0.05,0.95.")
    private @Nullable String quantiles;

    double[] probabilities(double... otherwise) {
        return quantiles == null ? otherwise : Arguments.numbers("--quantiles", quantiles);
    }
}
