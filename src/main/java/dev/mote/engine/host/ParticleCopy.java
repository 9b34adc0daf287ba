package dev.mote.engine.host;

import dev.mote.engine.BatchShape;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.WeightSummary;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Reals;

/** A copy of a batch's particles in the heap, for an engine that keeps them in another form. */
public record ParticleCopy(HostArray columns, HostArray logWeights, HostArray summaries) {
    /** One of zeros. */
    public static ParticleCopy of(BatchShape shape) {
        return new ParticleCopy(
                HostArray.zeros(shape.real(), shape.columns(), shape.slots()),
                HostArray.zeros(shape.real(), 1, shape.slots()),
                HostArray.zeros(shape.real(), WeightSummary.fields(shape.columns()), shape.filters()));
    }

    public ParticleArrays arrays() {
        return new ParticleArrays(new Reals(columns), new Reals(logWeights), new Reals(summaries));
    }
}
