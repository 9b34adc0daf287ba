package dev.mote.cli;

import dev.mote.ParticleFilter;
import dev.mote.Resampling;
import dev.mote.Trigger;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that shape a filter. */
final class FilterOptions {

    @Option(
            names = {"-n", "--particles"},
            paramLabel = "N",
            description = "Such as 5000 or 1e6. Default: 10000; sample picks its own.")
    private @Nullable String particles;

    @Option(
            names = "--resample",
            paramLabel = "SCHEME",
            description = "stratified (the default), systematic, multinomial or residual.")
    private @Nullable String scheme;

    @Option(
            names = "--resample-when",
            paramLabel = "RULE",
            description = "ess:F, cv:C, entropy:F, every:K, always or never. Default: ess:0.5.")
    private @Nullable String trigger;

    @Option(names = "--replicates", paramLabel = "R", description = "Runs R independent filters, and pools them.")
    private @Nullable String replicates;

    @Option(names = "--priority", paramLabel = "A", description = "Resamples by weight^A, from 0 to 1. Default: 1.")
    private @Nullable String priority;

    @Mixin
    final MethodOptions method = new MethodOptions();

    boolean isGiven() {
        return Stream.of(particles, scheme, trigger, replicates, priority).anyMatch(Objects::nonNull)
                || method.isGiven();
    }

    ParticleFilter applyTo(ParticleFilter given) {
        ParticleFilter filter = particles == null ? given : given.particles(particles(particles));
        filter = scheme == null ? filter : filter.resample(Arguments.choice("--resample", scheme, Resampling.values()));
        filter = trigger == null ? filter : filter.resampleWhen(trigger(trigger));
        filter = priority == null ? filter : filter.priority(Arguments.number("--priority", priority));
        filter = method.applyTo(filter);
        return replicates == null ? filter : filter.replicates(Arguments.count("--replicates", replicates));
    }

    /** No engine can hold the largest int, so any count from there on gets the refusal that names the largest N. */
    private static int particles(String text) {
        return (int) Math.min(Arguments.whole("--particles", text, 1, Long.MAX_VALUE), Integer.MAX_VALUE);
    }

    private static Trigger trigger(String text) {
        int colon = text.indexOf(':');
        String rule = text.substring(0, colon < 0 ? text.length() : colon + 1).toLowerCase(Locale.ROOT);
        String option = "--resample-when " + rule;
        String value = text.substring(colon + 1);
        return switch (rule) {
            case "ess:" -> Trigger.ess(Arguments.number(option, value));
            case "cv:" -> Trigger.cv(Arguments.number(option, value));
            case "entropy:" -> Trigger.entropy(Arguments.number(option, value));
            case "every:" -> Trigger.every(Arguments.count(option, value));
            case "always" -> Trigger.always();
            case "never" -> Trigger.never();
            default ->
                throw Arguments.wrong(
                        "--resample-when", "ess:F (such as ess:0.5), cv:C, entropy:F, every:K, always or never", text);
        };
    }
}
