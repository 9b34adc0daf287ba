package dev.mote.engine;

import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;

/**
 * What a batch's last advance began with, as arrays of its {@link Workspace}.
 *
 * @param resampled for each filter, 1 if it was resampled, and otherwise 0
 * @param ancestors for each slot of such a filter, the number of its ancestor within the filter. Others may hold anything.
 */
public record AncestorArrays(Integers resampled, Integers ancestors) {
    /** The ancestor of a filter's particle, which lies at a slot. Without resampling, that is the particle itself. */
    public IntValue of(IntValue filter, IntValue slot, IntValue particle) {
        return resampled.get(filter).select(ancestors.get(slot), particle);
    }
}
