package dev.mote.filter.adapt;

import dev.mote.compile.model.ParticleColumns;
import dev.mote.compile.schedule.RowPasses;
import dev.mote.engine.WeightSummary;
import dev.mote.filter.system.BookkeepingKernel;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.ParticleSystem;
import dev.mote.filter.system.PilotGoal;
import dev.mote.filter.weights.Weights;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Trial runs of one row, from which the tuning numbers and the number of particles are set. Their draws are independent
 * of those that are kept, so whatever is set from them leaves the likelihood unbiased.
 */
public final class PilotRuns {
    private final ParticleSystem system;
    private final RowPasses step;
    private final Supplier<String> where;
    private List<Pass> opening;
    private boolean isSaved;
    private int draws;

    /** Takes the passes that the row's next advance must open with. */
    public PilotRuns(ParticleSystem system, RowPasses step, List<Pass> opening, Supplier<String> where) {
        this.system = system;
        this.step = step;
        this.where = where;
        this.opening = opening;
    }

    /** What the next advance must open with now. */
    public List<Pass> opening() {
        return opening;
    }

    /** Has the next pilots use other random numbers. Until then, all use the same. */
    void redraw() {
        draws++;
    }

    /** Runs the row, and returns each replicate's summary. */
    List<WeightSummary> run(List<RowPasses.Tuning> tunings) {
        FilterJob job = system.job();
        List<Pass> passes = new ArrayList<>(opening);

        if (!isSaved) {
            passes.add(BookkeepingKernel.SAVE.pass(job));
        }
        passes.addAll(step.passes(1 + draws, tunings));
        passes.add((job.compiled().method().scoresProposal()
                        ? BookkeepingKernel.CLAMP_KEEPING_DIAGNOSTIC
                        : BookkeepingKernel.CLAMP)
                .pass(job));
        system.advance(
                passes,
                new ParticleSystem.Advance(
                        ParticleSystem.Kind.PILOT,
                        job.policy().goal(PilotGoal.TuneProposal.class).isPresent(),
                        where,
                        () -> {}));
        opening = List.of(BookkeepingKernel.RESTORE.pass(job));
        isSaved = true;
        return system.synchronize();
    }

    /** A pilot's ESS, which is 0 if none of its particles had any weight. */
    static double ess(WeightSummary summary) {
        return summary.hasFailed() || summary.maxLogWeight() <= BookkeepingKernel.LOWEST_LOG_WEIGHT
                ? 0
                : summary.effectiveSampleSize();
    }

    /** After a pilot, resamples the particles that it saved into a cloud of another size, which no engine can. */
    void resize(int particles, long row) {
        FilterJob job = system.job();
        ParticleColumns layout = job.compiled().columns();
        List<double[][]> columns = new ArrayList<>();
        List<double[]> logWeights = new ArrayList<>();
        List<int[]> drawn = new ArrayList<>();
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            double[] old = system.cloud().column(replicate, layout.auxiliaryWeight());
            if (system.latest().get(replicate).hasFailed()) {
                Arrays.fill(old, Double.NEGATIVE_INFINITY);
            }
            Weights weights = Weights.of(old);
            WeightSummary summary = weights.summary();
            system.likelihood.add(replicate, summary, true);

            long key = Arrays.hashCode(new long[] {job.seed(), replicate, draws}) + (row << Integer.SIZE);
            int[] ancestors = weights.systematic(particles, new SplittableRandom(key).nextDouble());
            drawn.add(ancestors);
            double[][] gathered = new double[layout.modelWidth()][];
            for (int column = 0; column < gathered.length; column++) {
                double[] values = system.cloud().column(replicate, layout.saved(column));
                gathered[column] = Arrays.stream(ancestors)
                        .mapToDouble(ancestor -> values[ancestor])
                        .toArray();
            }
            columns.add(gathered);
            logWeights.add(DoubleStream.generate(() -> summary.hasFailed() ? Double.NEGATIVE_INFINITY : 0)
                    .limit(particles)
                    .toArray());
        }
        system.resample(drawn);
        system.cloud().load(columns, logWeights);
        opening = List.of();
        isSaved = false;
    }
}
