package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.compile.Carry;
import dev.mote.compile.CompiledModel;
import dev.mote.compile.Space;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.engine.Streams;
import dev.mote.engine.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * Filters whose particles {@linkplain Carry carry} their own parameters. They take the job's method, and a filter's bits do
 * not depend on the others. One thread uses it at a time.
 */
public final class Swarm implements AutoCloseable {
    private final Carry carry;
    private final double[] parameters;
    private final Job job;
    private final Run run;
    private final int firstColumn;
    private long rows;
    private double time;

    /**
     * One filter's particles, without their states.
     *
     * @param coordinates for each free parameter, each particle's
     */
    public record Flock(double[][] coordinates, double[] logWeights) {}

    private Swarm(Job plain, Carry carry, Cohort cohort, Engine engine, Run.Output output) {
        this.carry = carry;
        parameters = plain.parameters();
        CompiledModel compiled = plain.model()
                .compile(plain.compiled().precision(), plain.compiled().method(), carry);
        double[] still = carry.inputs(parameters, Carry.Shake.none(carry.dimension()));
        int filters = Math.max(1, cohort.parameters().size());
        job = new Job(
                plain.model(),
                compiled,
                still,
                plain.particles(),
                filters,
                plain.policy(),
                plain.seed(),
                new Cohort(Collections.nCopies(cohort.parameters().size(), still), cohort.streams()));
        firstColumn = compiled.columns().model() - carry.dimension();
        run = new Run(job, engine, output);
    }

    /** One filter that starts from the prior. It throws if all its particles are ruled out. */
    public static Swarm fromPrior(Job job, Space space, Engine engine, String timeName, Consumer<String> notes) {
        Run.Output output = new Run.Output(timeName, new double[0], _ -> {}, notes);
        return new Swarm(job, new Carry(space.priors(), true), Cohort.REPLICATES, engine, output);
    }

    /** Some filters that {@linkplain #restart start} from given particles. Each may have a likelihood of zero. */
    public static Swarm of(Job job, Space space, Engine engine, int filters, Streams streams, String timeName) {
        Cohort cohort = new Cohort(Collections.nCopies(filters, job.parameters()), streams);
        Run.Output output = new Run.Output(timeName, new double[0], _ -> {}, _ -> {});
        return new Swarm(job, new Carry(space.priors(), false), cohort, engine, output);
    }

    public Carry carry() {
        return carry;
    }

    /** Goes back to before the first row, with each filter's particles and the way to shake them. */
    public void restart(List<Flock> flocks, List<Carry.Shake> shakes, long seed) {
        flush();
        List<Batch.Member> members = new ArrayList<>();
        for (Flock flock : flocks) {
            double[][] columns = new double[firstColumn + carry.dimension()][];
            Arrays.fill(columns, new double[job.particles()]);
            System.arraycopy(flock.coordinates, 0, columns, firstColumn, carry.dimension());
            members.add(new Batch.Member(columns, flock.logWeights, 0));
        }
        List<double[]> inputs =
                shakes.stream().map(shake -> carry.inputs(parameters, shake)).toList();
        Job next = job.withSeed(seed).withCohort(new Cohort(inputs, job.cohort().streams()));
        run.course().resume(next, members);
        run.restart(next, 0, 0);
        rows = 0;
    }

    /** Sets how a single filter is shaken from the next row on. */
    public void steer(Carry.Shake shake) {
        List<double[]> inputs = List.of(carry.inputs(parameters, shake));
        run.restart(job.withCohort(new Cohort(inputs, job.cohort().streams())), rows, time);
    }

    /** Queues a row. With moments, its {@link #summary} will have them. */
    public void add(Row row, boolean moments) {
        naming(() -> run.add(row, moments));
        rows++;
        time = row.time();
    }

    /** Waits for the rows that were added, and returns each filter's log-likelihood of all so far. */
    public double[] logLikelihoods() {
        flush();
        return run.course().likelihood.each();
    }

    /** A filter's summary of the last row, with the moments of its coordinates alone. */
    public Summary summary(int filter) {
        flush();
        Summary all = run.latest().get(filter);
        int end = firstColumn + carry.dimension();
        return new Summary(
                all.top(),
                all.mass(),
                all.squares(),
                Arrays.copyOfRange(all.means(), firstColumn, end),
                Arrays.copyOfRange(all.variances(), firstColumn, end));
    }

    /** A copy of a filter's particles after the last row. */
    public Flock flock(int filter) {
        flush();
        return copy(filter);
    }

    @Override
    public void close() {
        run.close();
    }

    private Flock copy(int filter) {
        double[][] coordinates = new double[carry.dimension()][];
        Arrays.setAll(coordinates, i -> run.cloud().column(filter, firstColumn + i));
        return new Flock(coordinates, run.cloud().logWeights(filter));
    }

    private void flush() {
        naming(run::flush);
    }

    /** Does something, and adds to the message of any fault the parameters of the particle that it describes. */
    private void naming(Runnable work) {
        try {
            work.run();
        } catch (FilterException fault) {
            List<Summary> latest = run.latest();
            for (int filter = 0; filter < latest.size(); filter++) {
                if (Double.isNaN(latest.get(filter).mass())) {
                    throw new FilterException(fault.getMessage() + culprit(copy(filter)));
                }
            }
            throw fault;
        }
    }

    private String culprit(Flock flock) {
        for (int i = 0; i < flock.logWeights.length; i++) {
            if (!(flock.logWeights[i] < Double.POSITIVE_INFINITY)) {
                int particle = i;
                Space space = new Space(carry.priors());
                double[] coordinates = Arrays.stream(flock.coordinates)
                        .mapToDouble(column -> column[particle])
                        .toArray();
                return " The first had " + space.describe(space.at(coordinates).values()) + ".";
            }
        }
        return "";
    }
}
