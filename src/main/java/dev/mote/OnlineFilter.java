package dev.mote;

import dev.mote.compile.CompiledModel;
import dev.mote.compile.Numbers;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Reading;
import dev.mote.filter.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A filter that takes its rows one at a time, and shows its particles. It gives the same bits as a run over the same
 * rows. One thread uses it at a time.
 *
 * {@snippet :
 * try (OnlineFilter filter = ParticleFilter.of(model).seed(1).start()) {
 *     Estimate estimate = filter.update(1871, Map.of("volume", 1120.0));
 *     double[] levels = filter.particles("level");
 *     double[] weights = filter.weights();
 * }
 * }
 */
public final class OnlineFilter implements AutoCloseable {
    /** With no end in sight, an engine is chosen as for this many rows. */
    private static final long EXPECTED_ROWS = 1000;

    private final Job job;
    private final Engine engine;
    private final Heading heading;
    private final Run run;
    private final Deque<Reading> readings = new ArrayDeque<>();
    private long rows;
    private double lastTime;
    private boolean ended;

    OnlineFilter(Model model, Options options) {
        job = options.job(model);
        engine = options.engines.choose(job, EXPECTED_ROWS);
        heading = new Heading("time", model, options.probabilities);
        List<Collector> collectors = options.extras.open(
                new Collector.Scene(job, engine, "time", -1, options.probabilities, options.monitor::note));
        run = new Run(
                job,
                engine,
                new Run.Output("time", options.probabilities, collectors, readings::add, options.monitor::note));
    }

    /** Takes a row one unit of time after the last, or at 1 if it is the first. */
    public Estimate update(Map<String, ? extends Number> values) {
        return update(lastTime + 1, values);
    }

    /**
     * Takes the next row, and returns its estimate.
     *
     * @param values the model's inputs and observations by name. An observation that is left out, or NaN, is missing.
     * @throws InputException if the row is refused, which leaves the filter as it was
     * @throws FilterException if the filter fails at this row, which ends it
     * @throws IllegalStateException if the filter has ended
     */
    public Estimate update(double time, Map<String, ? extends Number> values) {
        requireGoing();
        Row row = row(time, values);
        try {
            run.add(row, true);
            run.flush();
        } catch (FilterException | EngineException e) {
            close();
            throw e;
        }
        rows++;
        lastTime = time;
        return new Estimate(heading, readings.remove());
    }

    /** Returns the log-likelihood of the rows so far. */
    public double logLikelihood() {
        return run.logLikelihood();
    }

    /**
     * Returns a copy of each particle's value of a state or a report, one replicate after another. A particle of no
     * weight may hold anything, even NaN.
     *
     * @throws IllegalStateException before the first row, or if the filter has ended
     */
    public double[] particles(String name) {
        requireParticles();
        return run.particles().column(heading.columnOf(name));
    }

    /**
     * Returns each particle's own variance of a state or a report. It is 0, unless that is {@linkplain
     * ParticleFilter#marginalize marginalised}, when {@link #particles} gives the means.
     *
     * @throws IllegalStateException before the first row, or if the filter has ended
     */
    public double[] variances(String name) {
        requireParticles();
        int column = heading.columnOf(name);
        return run.particles()
                .variances(column)
                .orElseGet(() -> new double[run.particles().count()]);
    }

    /**
     * Returns the weights of the {@link #particles}, which sum to 1.
     *
     * @throws IllegalStateException before the first row, or if the filter has ended
     */
    public double[] weights() {
        requireParticles();
        return run.particles().weights();
    }

    /** Returns the engine, the seed and the other facts of the run so far. */
    public RunInfo info() {
        return new RunInfo(job, engine, rows, run.seconds(), run.particleSteps());
    }

    /** Ends the filter, and frees its memory and threads. */
    @Override
    public void close() {
        ended = true;
        run.close();
    }

    private Row row(double time, Map<String, ? extends Number> values) {
        CompiledModel.Facts facts = job.compiled().facts();
        String label = Numbers.shown(time);
        if (!Double.isFinite(time)) {
            throw new InputException("A row's time must be a finite number, not " + label + ".");
        }
        if (rows > 0 && (time < lastTime || (time == lastTime && !facts.usesElapsedTime()))) {
            throw new InputException(
                    "The time " + label + " does not come after the last row's, " + Numbers.shown(lastTime) + ".");
        }
        List<String> names = new ArrayList<>(facts.inputs());
        names.addAll(facts.observations());
        Set<String> known = new HashSet<>(names);
        for (String name : values.keySet()) {
            if (!known.contains(name)) {
                throw new InputException("At time " + label + ", the model reads no '" + name + "'. It reads: "
                        + String.join(", ", names) + ".");
            }
        }
        double[] cells = new double[names.size()];
        int inputs = facts.inputs().size();
        for (int i = 0; i < cells.length; i++) {
            Number value = values.get(names.get(i));
            cells[i] = value == null ? Double.NaN : value.doubleValue();
            if (Double.isInfinite(cells[i]) || (i < inputs && Double.isNaN(cells[i]))) {
                throw new InputException("At time " + label + ", '" + names.get(i) + "' needs a finite number, but is "
                        + (value == null ? "missing" : value) + ".");
            }
        }
        return new Row(label, time, Arrays.copyOfRange(cells, inputs, cells.length), Arrays.copyOf(cells, inputs));
    }

    private void requireGoing() {
        if (ended) {
            throw new IllegalStateException("The filter has been closed, or has failed.");
        }
    }

    private void requireParticles() {
        requireGoing();
        if (rows == 0) {
            throw new IllegalStateException("There are no particles before the first row.");
        }
    }
}
