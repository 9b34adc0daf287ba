package dev.mote.engine;

import dev.mote.program.array.IntValue;
import dev.mote.program.array.Reals;

/**
 * A batch's particles, as arrays of its {@link Workspace} with an element for each {@linkplain BatchShape#slots slot}. The
 * padding may hold anything, and so may the columns of a filter that has failed.
 *
 * @param summaries after an advance, a column for each field of a {@link WeightSummary}'s record, with an element for each
 *     filter. The moments are there if the advance took them.
 */
public record ParticleArrays(Reals columns, Reals logWeights, Reals summaries) {
    /** Whether a filter's last advance left it any weight. */
    public IntValue isAlive(IntValue filter) {
        return summaries.get(WeightSummary.WEIGHT_SUM, filter).above(0);
    }
}
