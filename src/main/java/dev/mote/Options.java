package dev.mote;

import dev.mote.compile.CompiledModel;
import dev.mote.filter.Job;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/** The settings of a filter or a simulation. One is changed only between being copied and being handed on. */
final class Options {
    /** Random seeds stay below this, so that they are easy to type and survive any reader of JSON. */
    private static final long RANDOM_SEEDS = 1_000_000_000;

    int particles = 10_000;
    int replicates = 1;
    OptionalLong seed = OptionalLong.empty();
    Precision precision = Precision.FLOAT64;
    Resampling scheme = Resampling.STRATIFIED;
    Trigger trigger = Trigger.ess(0.5);
    double[] probabilities = {};
    Engines engines = Engines.AUTO;
    Monitor monitor = new Monitor() {};

    /** A copy with a change. */
    Options with(Consumer<Options> change) {
        Options copy = new Options();
        copy.particles = particles;
        copy.replicates = replicates;
        copy.seed = seed;
        copy.precision = precision;
        copy.scheme = scheme;
        copy.trigger = trigger;
        copy.probabilities = probabilities;
        copy.engines = engines;
        copy.monitor = monitor;
        change.accept(copy);
        return copy;
    }

    /** The job for some kernels of a model. Without a seed, each call picks another. */
    Job job(Model model, CompiledModel compiled) {
        long chosen = seed.isPresent()
                ? seed.getAsLong()
                : ThreadLocalRandom.current().nextLong(RANDOM_SEEDS);
        return new Job(
                model.checked(),
                compiled,
                model.parameterValues(),
                particles,
                replicates,
                scheme,
                trigger.essFraction(),
                chosen);
    }
}
