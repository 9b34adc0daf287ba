package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.checkpoint.BinaryFormat;
import dev.mote.compile.schedule.PassSchedule;
import dev.mote.compile.schedule.RowPasses;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.filter.adapt.PilotRuns;
import dev.mote.filter.adapt.ProposalAdaptation;
import dev.mote.filter.adapt.SampleSizeAdaptation;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.PooledParticles;
import dev.mote.filter.collect.ReplicatePool;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.collect.Statistic;
import dev.mote.filter.system.BookkeepingKernel;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.MemoryCheck;
import dev.mote.filter.system.ParticleSystem;
import dev.mote.filter.system.PilotGoal;
import dev.mote.filter.system.ReplicateSummary;
import dev.mote.filter.system.ResamplingStage;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.Lists;
import dev.mote.program.Pass;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one filter loop, for every engine and method. Rows are queued, so an estimate may be handed on several rows after
 * its own was added. One thread uses it at a time.
 */
public final class FilterLoop implements AutoCloseable {
    private final Collector.Context context;
    private final List<Collector> collectors;
    private final List<Collector.Output> outputs = new ArrayList<>();
    private final List<Statistic> statistics = new ArrayList<>();
    private final Consumer<RowEstimate> estimates;
    private final ParticleSystem system;
    private final ResamplingStage resampling;
    private final ReplicatePool pool;
    private final PooledParticles pooled;
    private final boolean needsMoments;
    private final PassSchedule schedule;
    private ProposalAdaptation tuning;
    private @Nullable Consumer<List<ReplicateSummary>> summaries;
    /** For each queued row, what completes its estimate. */
    private final Deque<UnaryOperator<RowEstimate>> completions = new ArrayDeque<>();

    private long rows;
    private int queued;
    private long nanos;

    /** Since when the engine has been working between calls, if it has. That time counts too. */
    private OptionalLong runningSince = OptionalLong.empty();

    private long particleSteps;
    private Move move = (opening, _) -> opening;

    /** Work between a row's resampling and its step. It takes and returns the passes that the next advance must open with. */
    interface Move {
        List<Pass> apply(List<Pass> opening, Supplier<String> where);
    }

    /** One that gives only its likelihood and its particles. */
    public FilterLoop(FilterJob job, Engine engine, String timeName, Consumer<String> notes) {
        this(new Collector.Context(job, engine, timeName, -1, new double[0], notes), List.of(), _ -> {});
    }

    /**
     * Takes the memory, and builds the kernels.
     *
     * @param collectors it closes them
     * @throws InputException if the particles do not fit
     */
    public FilterLoop(Collector.Context context, List<Collector> collectors, Consumer<RowEstimate> estimates) {
        FilterJob job = context.job();
        Engine engine = context.engine();
        MemoryCheck.require(job.withParticles(job.maxParticles()), engine, extraBytes(context, collectors));
        this.context = context;
        this.collectors = collectors;
        this.estimates = estimates;
        collectors.forEach(collector -> outputs.addAll(collector.outputs()));
        outputs.forEach(output -> statistics.add(output.statistic()));
        schedule = new PassSchedule(job.model(), job.compiled(), job.parameterSets(), job.seed());
        tuning = new ProposalAdaptation(job);
        pool = new ReplicatePool(job, context.timeName(), context.notes());
        if (!job.isExactOn(engine)) {
            context.notes()
                    .accept(engine.device()
                            + " rounds in its own way, so it agrees with the other engines only statistically.");
        }
        system = new ParticleSystem(job, engine);
        resampling = new ResamplingStage(system);
        pooled = new PooledParticles(system, pool);
        needsMoments = collectors.stream().anyMatch(Collector::needsMoments);
    }

    /**
     * Resamples if that is due, runs any pilots, and then proposes and weighs. The collectors follow.
     *
     * @param moments whether the row's estimate needs means, sds and quantiles
     */
    public void add(Row row, boolean moments) {
        long start = runningSince.orElseGet(System::nanoTime);
        boolean isRunning = runningSince.isPresent();
        boolean wasUneven = schedule.unevenStepsNote().isPresent();
        RowPasses step = schedule.next(FilterJob.rowValues(row));
        schedule.unevenStepsNote().filter(_ -> !wasUneven).ifPresent(context.notes());
        Supplier<String> where = () -> context.timeName() + " " + row.label();
        recordAncestors();
        List<Pass> opening = resampling.resampleIfDue(step, rows, where);
        if (!opening.isEmpty() && system.job().replicates() == 1) {
            collectors.forEach(collector -> collector.beforeResampling(particles()));
        }
        List<Pass> passes = new ArrayList<>(runPilots(new PilotRuns(system, step, move.apply(opening, where), where)));
        passes.addAll(step.passes(0, tuning.tunings()));
        boolean collects = (moments && context.probabilities().length > 0) || !collectors.isEmpty();
        // The replicates' weights come from the host, once it has pooled the row.
        boolean waits = collects && system.job().replicates() > 1;
        advance(passes, row, moments, where, waits);
        if (waits) {
            queued = 0;
            isRunning = false;
            system.synchronize();
        } else if (++queued >= system.cloud().rowsAhead()) {
            queued = 0;
            system.poll();
            isRunning = system.hasPending();
        }
        stopClock(start, isRunning);
    }

    /**
     * Waits for the queued rows, and hands their estimates on.
     *
     * @throws FilterException at the first that failed
     */
    public void flush() {
        long start = runningSince.orElseGet(System::nanoTime);
        queued = 0;
        system.synchronize();
        stopClock(start, false);
    }

    /** The likelihood and the warnings of the rows that have been handed on. */
    public ReplicatePool pool() {
        return pool;
    }

    public double logLikelihood() {
        return pool.logLikelihood();
    }

    /** The time spent on the rows, without the caller's own, unless a device was at work meanwhile. */
    public double seconds() {
        return nanos / 1e9;
    }

    public long particleSteps() {
        return particleSteps;
    }

    /** The particles, after a flush. */
    public Particles particles() {
        return new Particles(system, pool, pooled, () -> {});
    }

    /** Tells the collectors that the last row has been flushed. It takes what {@link Particles#stopIfCancelled} runs. */
    public void finish(Runnable stopIfCancelled) {
        long start = System.nanoTime();
        collectors.forEach(collector -> collector.finish(new Particles(system, pool, pooled, stopIfCancelled)));
        nanos += System.nanoTime() - start;
    }

    /** Writes all but the collectors, after a flush that gave this estimate, with its moments. */
    public void save(DataOutput out, RowEstimate last) throws IOException {
        out.writeLong(rows);
        BinaryFormat.write(out, last.row().label());
        out.writeDouble(last.row().time());
        BinaryFormat.write(out, last.row().observations());
        BinaryFormat.write(out, last.row().inputs());
        BinaryFormat.write(out, last.means());
        BinaryFormat.write(out, last.sds());
        out.writeDouble(last.ess());
        out.writeDouble(last.logPredictive());
        out.writeBoolean(last.resampled());
        out.writeDouble(last.diagnostics().entropy());
        tuning.save(out);
        pool.save(out);
        system.save(out);
    }

    /** Reads what {@link #save} wrote, before any row is added. The estimate goes to {@link #resume}. */
    public RowEstimate restore(DataInput in) throws IOException {
        rows = in.readLong();
        Row row = new Row(BinaryFormat.text(in), in.readDouble(), BinaryFormat.doubles(in), BinaryFormat.doubles(in));
        double[] means = BinaryFormat.doubles(in);
        double[] sds = BinaryFormat.doubles(in);
        double ess = in.readDouble();
        double logPredictive = in.readDouble();
        boolean resampled = in.readBoolean();
        double entropy = in.readDouble();
        schedule.resumeAfter(rows, row.time());
        tuning.restore(in);
        pool.restore(in, row.time());
        system.restore(in);
        pool.setLogLikelihoods(system.likelihood.each());
        recordAncestors();
        RowEstimate.Diagnostics diagnostics =
                new RowEstimate.Diagnostics(resampled, system.job().particles(), entropy, tuning.means());
        return new RowEstimate(
                row, means, sds, new double[0][], ess, logPredictive, diagnostics, RowEstimate.Outputs.NONE);
    }

    /** Completes a checkpoint's last estimate, once the collectors have been restored too. */
    public RowEstimate resume(RowEstimate last) {
        return queue(true, collector -> estimate -> collector.resume(particles(), estimate))
                .apply(last);
    }

    @Override
    public void close() {
        try (system;
                pooled) {
            collectors.forEach(Collector::close);
        }
    }

    /** Goes on in the same memory with other parameters and another seed, as if so many rows had ended at a time. */
    void restart(FilterJob job, long rowsDone, double lastTime) {
        schedule.restart(job.parameterSets(), job.seed());
        schedule.resumeAfter(rowsDone, lastTime);
        tuning = new ProposalAdaptation(job);
        rows = rowsDone;
    }

    /** Has each row's summaries handed on, in a batch whose filters are not pooled here. */
    void sendSummaries(Consumer<List<ReplicateSummary>> consumer) {
        summaries = consumer;
    }

    void moveAfterResampling(Move given) {
        move = given;
    }

    ParticleSystem system() {
        return system;
    }

    private void stopClock(long start, boolean isRunning) {
        long now = System.nanoTime();
        nanos += now - start;
        runningSince = isRunning ? OptionalLong.of(now) : OptionalLong.empty();
    }

    private void recordAncestors() {
        if (collectors.stream().anyMatch(Collector::needsParents)) {
            system.recordParents();
        }
    }

    /** Returns what the row's own advance must open with. */
    private List<Pass> runPilots(PilotRuns pilots) {
        for (PilotGoal goal : system.job().policy().pilots()) {
            switch (goal) {
                case PilotGoal.TuneProposal tune -> tuning.adapt(pilots, system.job(), tune.criterion());
                case PilotGoal.ReachEss ess -> SampleSizeAdaptation.fit(ess, system, pilots, tuning.tunings(), rows);
            }
        }
        return pilots.opening();
    }

    private void advance(List<Pass> passes, Row row, boolean moments, Supplier<String> where, boolean waits) {
        FilterJob job = system.job();
        if (job.policy().needsEntropy()) {
            passes.add(BookkeepingKernel.COPY_LOG_WEIGHT.pass(job));
        }
        boolean isWeighted = !job.isBootstrap() || job.compiled().facts().hasFactor();
        for (double observation : row.observations()) {
            isWeighted |= !Double.isNaN(observation);
        }
        ParticleSystem.Kind kind = isWeighted ? ParticleSystem.Kind.WEIGHTED : ParticleSystem.Kind.UNWEIGHTED;
        boolean takesMoments = moments || needsMoments || pool.needsMoments(rows);
        long rowsDone = ++rows;
        particleSteps += (long) job.particles() * job.replicates();
        double[] tunes = tuning.means();
        Supplier<UnaryOperator<RowEstimate>> collect =
                () -> queue(moments, collector -> collector.collect(particles(), row));
        system.advance(passes, new ParticleSystem.Advance(kind, takesMoments, where, () -> {
            if (summaries != null) {
                summaries.accept(summarize(rowsDone));
            } else if (!job.batch().hasOwnParameters()) {
                RowEstimate estimate = pool.add(row, summarize(rowsDone), job.particles(), tunes);
                handOn((waits ? collect.get() : completions.remove()).apply(estimate));
            }
        }));
        if (!waits && summaries == null && !job.batch().hasOwnParameters()) {
            completions.add(collect.get());
        }
    }

    private List<ReplicateSummary> summarize(long rowsDone) {
        List<ReplicateSummary> all = new ArrayList<>();
        for (ReplicateSummary.Decision decision : resampling.decisions(rowsDone)) {
            int r = all.size();
            all.add(new ReplicateSummary(
                    system.latest().get(r), system.likelihood.of(r), system.likelihood.takeIncrement(r), decision));
        }
        return all;
    }

    private void handOn(RowEstimate whole) {
        long start = System.nanoTime();
        estimates.accept(whole);
        nanos -= system.hasPending() ? 0 : System.nanoTime() - start;
    }

    /** Queues the quantiles and the collectors' work. It returns what adds their results to the row's estimate. */
    private UnaryOperator<RowEstimate> queue(boolean moments, Function<Collector, Consumer<RowEstimate>> work) {
        Supplier<double[][]> quantiles = moments && context.probabilities().length > 0
                ? particles().quantiles(system.job().compiled().columns().outputWidth(), context.probabilities())
                : () -> new double[0][];
        List<Consumer<RowEstimate>> takers = Lists.map(collectors, work);
        return plain -> {
            RowEstimate estimate = plain.with(quantiles.get(), RowEstimate.Outputs.NONE);
            takers.forEach(taker -> taker.accept(estimate));
            double[][] values = new double[outputs.size()][];
            Arrays.setAll(values, i -> outputs.get(i).latest().get());
            return outputs.isEmpty()
                    ? estimate
                    : estimate.with(estimate.quantiles(), new RowEstimate.Outputs(statistics, values));
        };
    }

    /** What a particle takes beyond the filter's own. */
    private static long extraBytes(Collector.Context context, List<Collector> collectors) {
        FilterJob job = context.job();
        boolean collects = context.probabilities().length > 0 || !collectors.isEmpty();
        return MemoryCheck.extraBytes(job, collects)
                + WeightedParticles.bytesForQuantiles(
                        job.compiled().precision(), job.compiled().columns().outputWidth(), context.probabilities())
                + collectors.stream().mapToLong(Collector::bytesPerParticle).sum();
    }
}
