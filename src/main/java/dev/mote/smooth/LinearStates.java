package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.compile.KalmanColumns;
import dev.mote.compile.KalmanDraw;
import dev.mote.compile.Moment;
import dev.mote.compile.SideKernel;
import dev.mote.engine.Summary;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.SideCloud;
import java.util.Arrays;
import java.util.List;

/** Runs one of {@link KalmanDraw}'s kernels on the engine, for any number of marginalised particles. */
public final class LinearStates implements AutoCloseable {
    private static final int LARGEST_BATCH = 1 << 14;

    private final Collector.Scene scene;
    private final KalmanColumns places;
    private final SideKernel kernel;
    private final long seed;
    private final int batch;
    private final SideCloud cloud;

    private LinearStates(Collector.Scene scene, SideKernel kernel, long particles) {
        this.scene = scene;
        this.kernel = kernel;
        Job job = scene.job();
        places = KalmanColumns.of(job.model());
        seed = job.seedFor("smoothed " + kernel.kernel().name());
        batch = Math.clamp(particles, 1, LARGEST_BATCH);
        cloud = new SideCloud(
                scene.engine(), job.compiled().precision(), batch, places.law(), List.of(kernel.kernel()));
    }

    /** One that draws the linear states of so many paths. */
    static LinearStates drawing(Collector.Scene scene, int paths) {
        Job job = scene.job();
        return new LinearStates(scene, KalmanDraw.of(job.model(), job.compiled().precision()), paths);
    }

    /** One that takes the reports again, for particles whose normals have been smoothed. */
    static LinearStates reporting(Collector.Scene scene) {
        Job job = scene.job();
        return new LinearStates(
                scene, KalmanDraw.reports(job.model(), job.compiled().precision()), Generation.mostParticles(job));
    }

    /**
     * Draws a row's linear states given the next row's. Each argument has one array for each column, and in it one
     * value for each path. The random numbers are those of the row, so each row takes one call of this or of
     * {@link #run}.
     *
     * @param particles the filter's columns of each path's particle at that row
     * @param children the columns of its child at the next row, up to the end of the backward law
     * @param next the states that were drawn for that child
     * @return the states and reports, and then columns of zeros
     */
    double[][] drawBefore(Moment at, double[][] particles, double[][] children, double[][] next) {
        double[][] given = Arrays.copyOf(particles, places.law());
        for (int i = 0; i < places.size(); i++) {
            double[] means = children[places.law() + i].clone();
            for (int j = 0; j < places.size(); j++) {
                double[] gains = children[places.gain() + i * places.size() + j];
                double[] drawn = next[places.states().get(j)];
                double[] expected = children[places.states().get(j)];
                for (int path = 0; path < means.length; path++) {
                    means[path] += gains[path] * (drawn[path] - expected[path]);
                }
            }
            double[] filtered = particles[places.states().get(i)];
            Arrays.setAll(means, path -> means[path] + filtered[path]);
            given[places.states().get(i)] = means;
        }
        System.arraycopy(children, places.spread(), given, places.covariance(), places.triangle());
        return run(at, given);
    }

    /** Runs the kernel on the filter's columns of some living particles, and returns the same columns. */
    double[][] run(Moment at, double[][] particles) {
        int count = particles[0].length;
        double[][] results = new double[places.law()][count];
        int[] members = new int[batch];
        for (int number = 0; number < Math.ceilDiv(count, batch); number++) {
            int from = number * batch;
            Arrays.setAll(members, i -> Math.min(from + i, count - 1));
            double[] logWeights = new double[batch];
            Arrays.fill(logWeights, Math.min(batch, count - from), batch, Double.NEGATIVE_INFINITY);
            Summary summary = cloud.run(
                    Generation.gather(Arrays.copyOf(particles, results.length), members),
                    logWeights,
                    List.of(kernel.pass(seed, number, at, scene.job().parameters())),
                    false);
            if (Double.isNaN(summary.mass())) {
                throw new FilterException(
                        "At " + scene.timeName() + " " + at.cells().label()
                                + ", a report is not a number at some smoothed values of the marginalised states. They are"
                                + " normal, so a report must allow them any value.");
            }
            for (int column = 0; column < results.length; column++) {
                System.arraycopy(cloud.column(column), 0, results[column], from, Math.min(batch, count - from));
            }
        }
        return results;
    }

    @Override
    public void close() {
        cloud.close();
    }
}
