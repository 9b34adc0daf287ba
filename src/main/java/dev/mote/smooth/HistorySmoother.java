package dev.mote.smooth;

import dev.mote.compile.schedule.TimedRow;
import dev.mote.data.Row;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.system.FilterJob;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stores every row's particles on the host, and makes a backward pass over them after the last. */
abstract class HistorySmoother extends ParticleSmoother {
    /** A first guess at the rows from one resampling to the next. */
    private static final int RESAMPLING_PERIOD = 8;

    /** The sample size of each row's estimate. */
    final int draws;

    private final LongConsumer memoryCheck;
    private final List<HistoryRow> history = new ArrayList<>();
    private final SlabAllocator<double[]> values;
    private final SlabAllocator<float[]> weights;
    private final SlabAllocator<int[]> parents;

    /** The memory check takes a number of rows, and throws if they do not fit. A stream needs it at every row. */
    HistorySmoother(Context context, SmootherOptions options, int draws, LongConsumer memoryCheck) {
        super(context, options);
        this.draws = draws;
        this.memoryCheck = memoryCheck;
        long all = context.rows() * job.particles() * job.replicates();
        values = new SlabAllocator<>(
                double[]::new, all * job.compiled().columns().modelWidth());
        weights = new SlabAllocator<>(float[]::new, all);
        parents = new SlabAllocator<>(int[]::new, all / RESAMPLING_PERIOD);
    }

    @Override
    final void add(Particles particles, RowEstimate estimate) {
        if (context.rows() < 0) {
            memoryCheck.accept(history.size() + 1L);
        }
        Row row = estimate.row();
        double elapsed =
                history.isEmpty() ? 0 : row.time() - history.getLast().row().time();
        int count = particles.count();
        int[] ancestors = needsParents() ? particles.parents().orElse(null) : null;
        history.add(new HistoryRow(
                row,
                new TimedRow(history.size(), elapsed, FilterJob.rowValues(row)),
                IntStream.range(0, job.compiled().columns().modelWidth())
                        .mapToObj(column -> values.copy(particles.column(column), count))
                        .toList(),
                StoredWeights.of(particles.logWeights(), 0, weights.take(count), particles.threads()),
                ancestors == null ? null : parents.copy(ancestors, count)));
    }

    @Override
    public final void finish(Particles particles) {
        for (SmoothedEstimate row :
                backwardPass(history, particles::stopIfCancelled).reversed()) {
            emit(row, Math.min(draws, particles.count()));
        }
        degeneracy.warn(context, "more particles");
    }

    /** Empties the history from its end, and returns the estimates in that order. */
    abstract List<SmoothedEstimate> backwardPass(List<HistoryRow> history, Runnable stopIfCancelled);

    /** The state columns of several sets of particles, as one kernel's input. */
    final double[][] concatStates(double[][]... sets) {
        return Stream.of(sets).flatMap(set -> Stream.of(set).limit(states)).toArray(double[][]::new);
    }
}
