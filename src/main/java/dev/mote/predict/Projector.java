package dev.mote.predict;

import dev.mote.FilterException;
import dev.mote.compile.CompiledModel;
import dev.mote.compile.KalmanDraw;
import dev.mote.compile.Moment;
import dev.mote.compile.Schedule;
import dev.mote.compile.SideKernel;
import dev.mote.data.Row;
import dev.mote.engine.Summary;
import dev.mote.filter.Collector;
import dev.mote.filter.Failures;
import dev.mote.filter.Job;
import dev.mote.filter.Particles;
import dev.mote.filter.Policy;
import dev.mote.filter.Quantiles;
import dev.mote.filter.SideCloud;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries a copy of a filter's particles on through rows that weigh nothing, with the model's own transition and random
 * numbers of its own. So it is right whatever the filter's proposal, and leaves the filter's bits alone.
 */
public final class Projector implements AutoCloseable {
    /** Fewer particles are each taken several times. A marginalised filter may be exact with just one. */
    private static final int FEWEST_DRAWS = 10_000;

    private final Collector.Scene scene;
    private final CompiledModel kernels;
    private final long seed;
    private final Schedule schedule;
    private final @Nullable SideKernel kalmanDraw;
    private @Nullable SideCloud cloud;
    private double[] weights = {};

    /** The particles that the next row starts from, if they are not in the cloud yet. */
    private double @Nullable [][] waiting = {};

    private double[] logWeights = {};

    /** It stands before the first row. The purpose sets its random numbers apart. */
    public Projector(Collector.Scene scene, CompiledModel kernels, String purpose) {
        this.scene = scene;
        this.kernels = kernels;
        Job job = scene.job();
        seed = job.seedFor(purpose);
        schedule = new Schedule(job.model(), kernels, job.parameters(), seed);
        kalmanDraw = job.compiled().method().marginalize() ? KalmanDraw.of(job.model(), kernels.precision()) : null;
    }

    /** Has it go on from a filter's particles after so many rows. */
    public void startFrom(Particles particles, long rows, Row last) {
        Job job = scene.job();
        int states = kernels.facts().stateCount();
        int copies = Math.ceilDiv(FEWEST_DRAWS, particles.count());
        double[][] columns = particles.columns(
                kalmanDraw == null ? states : job.compiled().columns().model());
        for (int column = 0; column < columns.length; column++) {
            columns[column] = repeated(columns[column], copies);
        }
        weigh(repeated(particles.weights(), copies), repeated(particles.logWeights(), copies));
        if (kalmanDraw != null) {
            // Only the states are kept, so neither the reports' faults nor the elapsed time that they read matter.
            Moment at = new Moment(rows - 1, 1, Job.cells(last));
            long own = job.seedFor("linear states " + seed);
            cloud().run(columns, List.of(kalmanDraw.pass(own, 0, at, job.parameters())));
            columns = new double[states][];
            Arrays.setAll(columns, cloud()::column);
        }
        waiting = columns;
        schedule.goOnFrom(rows, last.time());
    }

    /**
     * Draws the next row, and returns the distribution of the columns from one on.
     *
     * @throws FilterException at a fault
     */
    public Spread advance(Row row, int firstColumn, double[] probabilities) {
        Job job = scene.job();
        if (weights.length == 0) {
            double[] ones = new double[Math.max(FEWEST_DRAWS, job.particles() * job.replicates())];
            Arrays.fill(ones, 1);
            weigh(ones, new double[ones.length]);
        }
        List<Pass> passes = schedule.next(Job.cells(row)).passes(0, List.of());
        double[][] fresh = waiting;
        SideCloud own = cloud();
        Summary summary = fresh == null ? own.goOn(passes, true) : own.run(fresh, logWeights, passes, true);
        waiting = null;
        if (summary.hasFailed()) {
            Policy plain = Policy.plain(job.scheme(), job.policy().rule());
            Failures.check(
                    new Job(job.model(), kernels, job.parameters(), weights.length, 1, plain, seed),
                    cloud().cloud(),
                    passes,
                    List.of(),
                    List.of(summary),
                    () -> scene.timeName() + " " + row.label() + ", in the prediction");
        }
        int end = kernels.columns().shown();
        double[][] quantiles = new double[end - firstColumn][0];
        for (int i = 0; probabilities.length > 0 && i < quantiles.length; i++) {
            quantiles[i] = Quantiles.of(column(firstColumn + i), weights, probabilities, cloud().cloud()::share);
        }
        return new Spread(
                Arrays.copyOfRange(summary.means(), firstColumn, end),
                Arrays.stream(summary.variances(), firstColumn, end)
                        .map(Math::sqrt)
                        .toArray(),
                quantiles);
    }

    /** The draws of the latest row. One of no weight may be anything. */
    double[] column(int column) {
        return cloud().column(column);
    }

    /** The draws' weights, which sum to 1. Nothing may change them. */
    double[] weights() {
        return weights;
    }

    @Override
    public void close() {
        if (cloud != null) {
            cloud.close();
            cloud = null;
        }
    }

    private void weigh(double[] relative, double[] logarithms) {
        if (relative.length != weights.length) {
            close();
            List<Kernel> all = new ArrayList<>(kernels.kernels());
            int width = kernels.columns().model();
            if (kalmanDraw != null) {
                all.add(kalmanDraw.kernel());
                width = Math.max(width, scene.job().compiled().columns().model());
            }
            cloud = new SideCloud(scene.engine(), kernels.precision(), relative.length, width, all);
        }
        double total = 0;
        for (double weight : relative) {
            total += weight;
        }
        for (int i = 0; i < relative.length; i++) {
            relative[i] /= total;
        }
        weights = relative;
        logWeights = logarithms;
    }

    private SideCloud cloud() {
        return Objects.requireNonNull(cloud);
    }

    private static double[] repeated(double[] values, int copies) {
        double[] all = copies == 1 ? values : Arrays.copyOf(values, values.length * copies);
        for (int copy = 1; copy < copies; copy++) {
            System.arraycopy(values, 0, all, copy * values.length, values.length);
        }
        return all;
    }
}
