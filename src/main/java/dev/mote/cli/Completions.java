package dev.mote.cli;

import dev.mote.Adaptation;
import dev.mote.Auxiliary;
import dev.mote.EngineKind;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.Sampling;
import dev.mote.Smoothing;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Prints the script that completes the commands, options and choices in Bash and Zsh. A release holds it. */
public final class Completions {
    private Completions() {}

    public static void main(String[] arguments) {
        CommandLine root = Main.commandLine(Terminal.system(), "");
        root.getSubcommands().forEach((name, command) -> {
            Map<String, List<String>> choices = Map.of(
                    "--engine", words(EngineKind.values()),
                    "--resample", words(Resampling.values()),
                    "--proposal", words(Proposal.values()),
                    "--auxiliary", words(Auxiliary.values()),
                    "--adapt", words(Adaptation.values()),
                    "--method", name.equals("smooth") ? words(Smoothing.values()) : words(Sampling.values()));
            CommandSpec spec = command.getCommandSpec();
            choices.forEach((flag, words) -> {
                OptionSpec option = spec.findOption(flag);
                if (option != null) {
                    // Picocli names each list after its label, which several options share.
                    spec.remove(option)
                            .addOption(option.toBuilder()
                                    .paramLabel(flag.substring(2))
                                    .completionCandidates(words)
                                    .build());
                }
            });
        });
        System.out.print(AutoComplete.bash("mote", root));
    }

    private static List<String> words(Object[] choices) {
        return Stream.of(choices)
                .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
                .toList();
    }
}
