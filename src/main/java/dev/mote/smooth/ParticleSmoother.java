package dev.mote.smooth;

import dev.mote.data.Row;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.system.FilterJob;
import java.util.function.Consumer;

/** A collector that emits each row's smoothed estimate in order, and watches for path degeneracy. */
abstract class ParticleSmoother implements Collector {
    final Context context;
    final FilterJob job;
    final SmootherOptions options;
    final int states;
    final PathDegeneracyCheck degeneracy = new PathDegeneracyCheck();

    ParticleSmoother(Context context, SmootherOptions options) {
        this.context = context;
        this.options = options;
        job = context.job();
        states = job.compiled().facts().stateCount();
    }

    @Override
    public boolean copiesParticles() {
        return true;
    }

    @Override
    public Consumer<RowEstimate> collect(Particles particles, Row row) {
        return estimate -> add(particles, estimate);
    }

    abstract void add(Particles particles, RowEstimate estimate);

    final void emit(SmoothedEstimate row, int sampleSize) {
        degeneracy.check(row, sampleSize);
        options.eachRow().accept(row);
    }
}
