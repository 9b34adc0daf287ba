package dev.mote.cli;

import dev.mote.EngineKind;
import dev.mote.ParticleFilter;
import dev.mote.Sampler;
import dev.mote.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a command runs, and from which seed. */
final class EngineOptions {
    @Option(names = "--seed", paramLabel = "S", description = "A whole number. Default: random, and printed.")
    private @Nullable String seed;

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description = "auto, reference, simd, opencl or tornado. Default: auto.")
    private String engine = "auto";

    @Option(names = "--device", paramLabel = "K", description = "The device's number in 'mote devices'.")
    private @Nullable String device;

    @Option(names = "--threads", paramLabel = "K", description = "The most threads for simd. Default: one per core.")
    private @Nullable String threads;

    ParticleFilter applyTo(ParticleFilter given) {
        ParticleFilter filter = given.engine(kind());
        filter = seed == null ? filter : filter.seed(seed(seed));
        filter = device == null ? filter : filter.device(device(device));
        return threads == null ? filter : filter.threads(Arguments.count("--threads", threads));
    }

    Sampler applyTo(Sampler given) {
        Sampler sampler = given.engine(kind());
        sampler = seed == null ? sampler : sampler.seed(seed(seed));
        sampler = device == null ? sampler : sampler.device(device(device));
        return threads == null ? sampler : sampler.threads(Arguments.count("--threads", threads));
    }

    /** A simulation has one particle, so it uses one thread whatever the most. */
    Simulation applyTo(Simulation given) {
        Simulation simulation = given.engine(kind());
        simulation = seed == null ? simulation : simulation.seed(seed(seed));
        return device == null ? simulation : simulation.device(device(device));
    }

    private EngineKind kind() {
        return Arguments.choice("--engine", engine, EngineKind.values());
    }

    private static long seed(String text) {
        return Arguments.whole("--seed", text, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private static int device(String text) {
        return (int) Arguments.whole("--device", text, 0, Integer.MAX_VALUE);
    }
}
