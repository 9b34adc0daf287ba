package dev.mote.infer;

import dev.mote.compile.CheckedModel;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** A way to draw from the posterior. */
public interface Algorithm {
    /**
     * What the user has asked for. A method has its own default for anything that is empty.
     *
     * @param draws the draws that are kept, over all the chains, or the number of parameter particles
     * @param warmUp the iterations that each chain throws away
     */
    record Plan(OptionalInt draws, OptionalInt chains, OptionalInt warmUp, OptionalDouble discount) {}

    /** Why it does not fit a model, as words that follow its name. */
    Optional<String> objection(CheckedModel model);

    Harvest run(Problem problem, Plan plan);
}
