package dev.mote.infer;

import dev.mote.compile.CheckedModel;
import java.util.Optional;

/** Not built yet. */
public final class Tempering implements Algorithm {
    @Override
    public Optional<String> objection(CheckedModel model) {
        return Optional.of("is not built yet");
    }

    @Override
    public Harvest run(Problem problem, Plan plan) {
        throw new UnsupportedOperationException();
    }
}
