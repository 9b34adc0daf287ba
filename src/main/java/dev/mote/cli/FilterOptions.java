package dev.mote.cli;

import dev.mote.ParticleFilter;
import dev.mote.Resampling;
import dev.mote.Trigger;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a filter. */
final class FilterOptions {
    private static final String ESS = "ess:";

    @Option(
            names = {"-n", "--particles"},
            paramLabel = "N",
            description = "Such as 5000 or 1e6. Default: 10000.")
    private @Nullable String particles;

    @Option(names = "--resample", paramLabel = "SCHEME", description = "stratified or systematic. Default: stratified.")
    private @Nullable String scheme;

    @Option(names = "--resample-when", paramLabel = "RULE", description = "ess:F, always or never. Default: ess:0.5.")
    private @Nullable String trigger;

    @Option(names = "--replicates", paramLabel = "R", description = "Runs R independent filters, and pools them.")
    private @Nullable String replicates;

    ParticleFilter applyTo(ParticleFilter given) {
        ParticleFilter filter = particles == null ? given : given.particles(particles(particles));
        filter = scheme == null ? filter : filter.resample(Arguments.choice("--resample", scheme, Resampling.values()));
        filter = trigger == null ? filter : filter.resampleWhen(trigger(trigger));
        return replicates == null ? filter : filter.replicates(Arguments.count("--replicates", replicates));
    }

    /** No engine can hold the largest int, so any count from there on gets the refusal that names the largest N. */
    private static int particles(String text) {
        return (int) Math.min(Arguments.whole("--particles", text, 1, Long.MAX_VALUE), Integer.MAX_VALUE);
    }

    private static Trigger trigger(String text) {
        String rule = text.toLowerCase(Locale.ROOT);
        if (rule.startsWith(ESS)) {
            return Trigger.ess(Arguments.number("--resample-when " + ESS, text.substring(ESS.length())));
        }
        return switch (rule) {
            case "always" -> Trigger.always();
            case "never" -> Trigger.never();
            default -> throw Arguments.wrong("--resample-when", "ess:F (such as ess:0.5), always or never", text);
        };
    }
}
