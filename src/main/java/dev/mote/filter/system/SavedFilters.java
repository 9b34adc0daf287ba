package dev.mote.filter.system;

import dev.mote.engine.BatchShape;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.Workspace;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;

/** A copy of each filter of a batch, as it stood after a row. The particles stay on the engine, until the batch closes. */
public final class SavedFilters {
    /** As a filter's source, it leaves that copy as it is. */
    public static final int KEEP = -1;

    private final ParticleSystem system;
    private final BatchShape shape;
    private final Workspace workspace;
    private final Reals columns;
    private final Reals logWeights;
    private final Integers sources;
    private final double[] logLikelihoods;

    public SavedFilters(ParticleSystem system) {
        this.system = system;
        shape = system.job().shape();
        workspace = system.workspace();
        int count = shape.filters() * shape.particles();
        try {
            columns = workspace.reals(system.job().compiled().columns().modelWidth(), count);
            logWeights = workspace.reals(1, count);
        } catch (OutOfMemoryError e) {
            throw MemoryCheck.exhausted(system.job(), e);
        }
        sources = workspace.ints(1, shape.filters());
        logLikelihoods = new double[shape.filters()];
    }

    /** What the copies take for each particle of a job. */
    public static long bytesPerParticle(FilterJob job) {
        return (job.compiled().columns().modelWidth() + 1L) * job.shape().realBytes();
    }

    /** Replaces each copy by the batch's filter of a given number, or {@link #KEEP}s it. No row may be pending. */
    public void save(int[] filters) {
        for (int copy = 0; copy < filters.length; copy++) {
            if (filters[copy] != KEEP) {
                logLikelihoods[copy] = system.likelihood.of(filters[copy]);
            }
        }
        workspace.write(sources, HostArray.of(filters.clone()));
        ParticleArrays batch = system.cloud().view();
        workspace.forEach("save_filters", logWeights.length(), (loop, i) -> {
            IntValue copy = filterOf(i);
            IntValue source = sources.get(copy);
            loop.when(source.above(KEEP), () -> {
                IntValue slot = slotOf(source, particleOf(i, copy));
                columns.copy(i, batch.columns(), slot);
                logWeights.set(i, batch.logWeights().get(slot));
            });
        });
    }

    /** Has each filter of the batch go on from its copy, with a job of the same shape. It does not wait. */
    public void restore(FilterJob next) {
        system.resume(next, logLikelihoods.clone(), cloud -> {
            cloud.clear();
            ParticleArrays batch = cloud.edit();
            workspace.forEach("restore_filters", logWeights.length(), (_, i) -> {
                IntValue filter = filterOf(i);
                IntValue slot = slotOf(filter, particleOf(i, filter));
                batch.columns().columns(0, columns.columns()).copy(slot, columns, i);
                batch.logWeights().set(slot, logWeights.get(i));
            });
        });
    }

    private IntValue filterOf(IntValue i) {
        return i.over(i.loop().integer(shape.particles()));
    }

    private IntValue particleOf(IntValue i, IntValue filter) {
        return i.minus(filter.times(i.loop().integer(shape.particles())));
    }

    private IntValue slotOf(IntValue filter, IntValue particle) {
        return filter.times(filter.loop().integer(shape.layout().padded())).plus(particle);
    }
}
