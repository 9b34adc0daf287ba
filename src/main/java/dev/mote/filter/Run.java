package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.compile.Schedule;
import dev.mote.data.Row;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.Summary;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * A filter on its way through some rows. Rows are queued, so a reading may reach the collector several rows after its
 * own was added. One thread uses it at a time.
 */
public final class Run implements AutoCloseable {
    private final Job job;
    private final Output output;
    private final Schedule schedule;
    private final Cloud cloud;
    private final Pool pool;
    private final RangeWatch watch;
    private final List<Queued> queued = new ArrayList<>();
    private List<Summary> latest = List.of();
    private long rows;
    private long nanos;

    /**
     * Where a run's findings go.
     *
     * @param timeName what messages call a row's time
     * @param probabilities those of the quantiles to find, at each row that has estimates
     */
    public record Output(
            String timeName, double[] probabilities, Consumer<Reading> collector, Consumer<String> notes) {}

    private record Queued(Row row, List<Pass> passes, boolean estimates) {}

    /**
     * Takes the memory, and builds the kernels.
     *
     * @throws InputException if the particles do not fit
     */
    public Run(Job job, Engine engine, Output output) {
        Capacity.require(job, engine, output.probabilities.length > 0);
        this.job = job;
        this.output = output;
        schedule = new Schedule(job.model(), job.compiled(), job.parameters(), job.seed());
        pool = new Pool(job);
        watch = new RangeWatch(job.compiled(), output.notes);
        if (!engine.isExact(job.compiled().precision())) {
            output.notes.accept(engine.device()
                    + " rounds float32 in its own way, so it agrees with the other engines only statistically.");
        }
        try {
            cloud = engine.open(job.shape(), job.compiled().kernels());
        } catch (OutOfMemoryError e) {
            throw Capacity.exhausted(job, e);
        }
    }

    /**
     * The filter's step.
     *
     * @param estimates whether the row's reading needs means, sds and quantiles
     */
    public void add(Row row, boolean estimates) {
        long start = System.nanoTime();
        List<Pass> passes =
                schedule.next(new Schedule.Cells(row.label(), row.time(), row.inputs(), row.observations()));
        if (rows > 0) {
            cloud.resampleIfDue(job.selection(rows - 1));
        }
        cloud.advance(passes, estimates || watch.wantsMoments(rows));
        queued.add(new Queued(row, passes, estimates));
        rows++;
        nanos += System.nanoTime() - start;
        if (queued.size() >= cloud.rowsAhead() || (estimates && output.probabilities.length > 0)) {
            flush();
        }
    }

    /**
     * Waits for the queued rows, and hands their readings to the collector.
     *
     * @throws FilterException at the first that failed
     */
    public void flush() {
        long start = System.nanoTime();
        List<List<Summary>> summaries = cloud.drain();
        for (int i = 0; i < queued.size(); i++) {
            Reading reading = read(queued.get(i), summaries.get(i));
            nanos += System.nanoTime() - start;
            output.collector.accept(reading);
            start = System.nanoTime();
        }
        queued.clear();
    }

    /** The logarithm of the replicates' mean likelihood, for the rows that have been read. */
    public double logLikelihood() {
        return pool.likelihood.value();
    }

    public OptionalDouble logLikelihoodError() {
        return pool.likelihood.standardError();
    }

    /** The time spent on the rows, without the collector's. */
    public double seconds() {
        return nanos / 1e9;
    }

    /** One column of all the replicates, after a flush. */
    public double[] particles(int column) {
        return joined(replicate -> cloud.column(replicate, column));
    }

    /** The weights of {@link #particles}, which sum to 1. */
    public double[] weights() {
        return joined(replicate -> {
            Summary summary = latest.get(replicate);
            double scale = pool.likelihood.share(replicate) / summary.mass();
            double[] weights = cloud.logWeights(replicate);
            Arrays.setAll(weights, i -> summary.hasFailed() ? 0 : scale * StrictMath.exp(weights[i] - summary.top()));
            return weights;
        });
    }

    @Override
    public void close() {
        cloud.close();
    }

    Cloud cloud() {
        return cloud;
    }

    /** Each replicate's summary of the last row that was read. */
    List<Summary> latest() {
        return latest;
    }

    private Reading read(Queued done, List<Summary> summaries) {
        List<Summary> before = latest;
        latest = summaries;
        Failures.check(job, cloud, done.passes, before, summaries, output.timeName + " " + done.row.label());
        Reading reading = pool.add(done.row, summaries);
        watch.check(reading, output.timeName);
        if (!done.estimates || output.probabilities.length == 0) {
            return reading;
        }
        double[] weights = weights();
        double[][] quantiles = new double[reading.means().length][];
        Arrays.setAll(quantiles, column -> Quantiles.of(particles(column), weights, output.probabilities));
        return new Reading(
                done.row,
                reading.means(),
                reading.sds(),
                quantiles,
                reading.ess(),
                reading.resampled(),
                reading.logPredictive());
    }

    private double[] joined(IntFunction<double[]> ofReplicate) {
        if (job.replicates() == 1) {
            return ofReplicate.apply(0);
        }
        double[] all = new double[job.particles() * job.replicates()];
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            System.arraycopy(ofReplicate.apply(replicate), 0, all, replicate * job.particles(), job.particles());
        }
        return all;
    }
}
