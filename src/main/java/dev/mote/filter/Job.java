package dev.mote.filter;

import dev.mote.Resampling;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.CompiledModel;
import dev.mote.engine.Selection;
import dev.mote.engine.Shape;
import dev.mote.program.Layout;

/**
 * All that decides a run's bits.
 *
 * @param parameters each parameter's value, in the model's order
 * @param essFraction resampling is due when the ESS falls below this share of the particles
 */
public record Job(
        CheckedModel model,
        CompiledModel compiled,
        double[] parameters,
        int particles,
        int replicates,
        Resampling scheme,
        double essFraction,
        long seed) {

    Shape shape() {
        return new Shape(compiled.precision(), new Layout(particles), replicates, compiled.width());
    }

    public Job withSeed(long other) {
        return new Job(model, compiled, parameters, particles, replicates, scheme, essFraction, other);
    }

    /** The order to resample after a row, counted from 0. */
    Selection selection(long row) {
        return Selection.random(scheme, essFraction * particles, seed, row);
    }
}
