package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.compile.Schedule;
import dev.mote.compile.Step;
import dev.mote.data.Row;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.Summary;
import dev.mote.program.Pass;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A filter on its way through some rows. Rows are queued, so a reading may be handed on several rows after its
 * own was added. One thread uses it at a time.
 */
public final class Run implements AutoCloseable {
    private final Output output;
    private final Course course;
    private final Selector selector;
    private final RangeWatch range;
    private final CollapseWatch collapses = new CollapseWatch();
    private final Schedule schedule;
    private Tuner tuner;
    private long rows;
    private int queued;
    private long nanos;
    private long particleSteps;

    /**
     * Where a run's findings go.
     *
     * @param timeName what messages call a row's time
     * @param probabilities those of the quantiles to find, at each row that has estimates
     * @param collectors the run closes them
     */
    public record Output(
            String timeName,
            double[] probabilities,
            List<Collector> collectors,
            Consumer<Reading> readings,
            Consumer<String> notes) {
        /** One with no collectors. */
        public Output(String timeName, double[] probabilities, Consumer<Reading> readings, Consumer<String> notes) {
            this(timeName, probabilities, List.of(), readings, notes);
        }
    }

    /**
     * Takes the memory, and builds the kernels.
     *
     * @throws InputException if the particles do not fit
     */
    public Run(Job job, Engine engine, Output output) {
        Policy policy = job.policy();
        boolean isCopied = output.probabilities.length > 0 || policy.targetEss() > 0;
        Capacity.require(job.withParticles(Math.max(job.particles(), policy.mostParticles())), engine, isCopied);
        this.output = output;
        schedule = new Schedule(job.model(), job.compiled(), job.parameterSets(), job.seed());
        tuner = new Tuner(job);
        range = new RangeWatch(job.compiled(), output.notes);
        if (!job.isExactOn(engine)) {
            output.notes.accept(engine.device()
                    + " rounds in its own way, so it agrees with the other engines only statistically.");
        }
        course = new Course(job, engine);
        selector = new Selector(course);
    }

    /**
     * The filter's step, for every engine and every method.
     *
     * @param estimates whether the row's reading needs means, sds and quantiles
     */
    public void add(Row row, boolean estimates) {
        long start = System.nanoTime();
        Step step = schedule.next(Job.cells(row));
        Supplier<String> where = () -> output.timeName + " " + row.label();
        if (output.collectors.stream().anyMatch(Collector::needsParents)) {
            course.traceFromHere();
        }
        List<Pass> opening = selector.resampleIfDue(step, rows, where);
        List<Pass> passes = new ArrayList<>(course.job().policy().hasPilots() ? pilot(step, opening, where) : opening);
        passes.addAll(step.passes(0, tuner.tunings()));
        advance(passes, row, estimates, where);
        nanos += System.nanoTime() - start;
        if (++queued >= course.cloud().rowsAhead()
                || (estimates && output.probabilities.length > 0)
                || !output.collectors.isEmpty()) {
            flush();
        }
    }

    /**
     * Waits for the queued rows, and hands their readings on.
     *
     * @throws FilterException at the first that failed
     */
    public void flush() {
        long start = System.nanoTime();
        queued = 0;
        course.settle();
        nanos += System.nanoTime() - start;
    }

    /** What to tell the user of the rows that have been read, if their weights collapsed. */
    public Optional<String> collapseWarning() {
        return collapses.warning(course.job(), output.timeName);
    }

    /** The logarithm of the replicates' mean likelihood, for the rows that have been read. */
    public double logLikelihood() {
        return course.likelihood.value();
    }

    public OptionalDouble logLikelihoodError() {
        return course.likelihood.standardError();
    }

    /** The time spent on the rows, without that of whoever takes the readings. */
    public double seconds() {
        return nanos / 1e9;
    }

    public long particleSteps() {
        return particleSteps;
    }

    /** The particles, after a flush. */
    public Particles particles() {
        return new Particles(course);
    }

    /** Tells the collectors that the last row has been flushed. */
    public void finish() {
        finish(() -> {});
    }

    /** The same, with what {@link Particles#stopIfCancelled} runs. */
    public void finish(Runnable stopIfCancelled) {
        long start = System.nanoTime();
        output.collectors.forEach(collector -> collector.finish(new Particles(course, stopIfCancelled)));
        nanos += System.nanoTime() - start;
    }

    /** Writes all but the collectors, after a flush that gave this reading, with its estimates. */
    public void save(DataOutput out, Reading last) throws IOException {
        out.writeLong(rows);
        Wire.write(out, last.row().label());
        out.writeDouble(last.row().time());
        Wire.write(out, last.row().observations());
        Wire.write(out, last.row().inputs());
        Wire.write(out, last.means());
        Wire.write(out, last.sds());
        out.writeDouble(last.ess());
        out.writeDouble(last.logPredictive());
        out.writeBoolean(last.resampled());
        out.writeDouble(last.diagnostics().entropy());
        tuner.save(out);
        range.save(out);
        collapses.save(out);
        course.save(out);
    }

    /** Reads what {@link #save} wrote, before any row is added, and returns that reading. */
    public Reading restore(DataInput in) throws IOException {
        rows = in.readLong();
        Row row = new Row(Wire.text(in), in.readDouble(), Wire.doubles(in), Wire.doubles(in));
        double[] means = Wire.doubles(in);
        double[] sds = Wire.doubles(in);
        double ess = in.readDouble();
        double logPredictive = in.readDouble();
        boolean resampled = in.readBoolean();
        double entropy = in.readDouble();
        schedule.goOnFrom(rows, row.time());
        tuner.restore(in);
        range.restore(in, row.time());
        collapses.restore(in);
        course.restore(in);
        if (output.collectors.stream().anyMatch(Collector::needsParents)) {
            course.traceFromHere();
        }
        double[][] quantiles = output.probabilities.length > 0
                ? particles().quantiles(means.length, output.probabilities)
                : new double[0][];
        Reading.Diagnostics diagnostics =
                new Reading.Diagnostics(resampled, course.job().particles(), entropy, tuner.means());
        return new Reading(row, means, sds, quantiles, ess, logPredictive, diagnostics, List.of());
    }

    @Override
    public void close() {
        try (course) {
            output.collectors.forEach(Collector::close);
        }
    }

    /** Goes on in the same memory with other parameters and another seed, as if so many rows had ended at a time. */
    void restart(Job job, long rowsDone, double lastTime) {
        schedule.restart(job.parameterSets(), job.seed());
        schedule.goOnFrom(rowsDone, lastTime);
        tuner = new Tuner(job);
        rows = rowsDone;
    }

    Course course() {
        return course;
    }

    Cloud cloud() {
        return course.cloud();
    }

    /** Each replicate's summary of the last row that was read. */
    List<Summary> latest() {
        return course.latest();
    }

    /** Sets the tuning numbers and the size, and returns what the row's own advance must open with. */
    private List<Pass> pilot(Step step, List<Pass> opening, Supplier<String> where) {
        Pilots pilots = new Pilots(course, step, opening, where);
        Policy policy = course.job().policy();
        if (policy.adaptation() != null) {
            tuner.adapt(pilots, course.job(), policy.adaptation());
        }
        if (policy.targetEss() > 0) {
            Sizer.fit(course, pilots, tuner.tunings(), rows);
        }
        return pilots.opening();
    }

    private void advance(List<Pass> passes, Row row, boolean estimates, Supplier<String> where) {
        Job job = course.job();
        boolean gauges = job.policy().gaugesEntropy();
        if (gauges) {
            passes.add(Chore.GAUGE.pass(job));
        }
        boolean isScored = !job.isBootstrap() || job.compiled().facts().hasFactor();
        for (double observation : row.observations()) {
            isScored |= !Double.isNaN(observation);
        }
        boolean isApart = job.cohort().isApart();
        boolean moments = estimates || gauges || (!isApart && range.wantsMoments(rows));
        long rowsDone = ++rows;
        particleSteps += (long) job.particles() * job.replicates();
        double[] tunes = tuner.means();
        Runnable collect = isApart
                ? () -> {}
                : () -> collect(Pool.read(course, row, selector.isResampled(rowsDone), tunes), estimates);
        course.advance(
                passes,
                new Course.Purpose(isScored ? Course.Kind.COUNTED : Course.Kind.UNSCORED, moments, where, collect));
    }

    private void collect(Reading reading, boolean estimates) {
        range.check(reading, output.timeName);
        collapses.check(reading);
        Reading whole = estimates && output.probabilities.length > 0
                ? reading.withQuantiles(particles().quantiles(reading.means().length, output.probabilities))
                : reading;
        for (Collector collector : output.collectors) {
            whole = collector.collect(particles(), whole);
        }
        long start = System.nanoTime();
        output.readings.accept(whole);
        nanos -= System.nanoTime() - start;
    }
}
