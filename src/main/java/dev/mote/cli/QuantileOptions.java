package dev.mote.cli;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that asks for quantiles. */
final class QuantileOptions {
    @Option(names = "--quantiles", paramLabel = "P,...", description = "The quantiles to give, such as 0.05,0.95.")
    private @Nullable String quantiles;

    double[] probabilities(double... otherwise) {
        return quantiles == null ? otherwise : Arguments.numbers("--quantiles", quantiles);
    }

    /** The same, for a command that would otherwise find a wrong one only after its work. */
    double[] checked(double... otherwise) {
        double[] probabilities = probabilities(otherwise);
        if (Arrays.stream(probabilities)
                        .filter(own -> own >= 0 && own <= 1)
                        .distinct()
                        .count()
                < probabilities.length) {
            throw Arguments.wrong(
                    "--quantiles", "different probabilities from 0 to 1, such as 0.05,0.95", String.valueOf(quantiles));
        }
        return probabilities;
    }
}
