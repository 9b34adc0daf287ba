package dev.mote.smooth;

import dev.mote.compile.Moment;
import dev.mote.data.Row;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Particles;
import dev.mote.filter.Reading;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps every row's particles on the host, for a smoother that goes back through them after the last. */
abstract class History implements Collector {
    final Scene scene;
    final Wish wish;

    private final List<Frame> frames = new ArrayList<>();

    /**
     * One row's particles.
     *
     * @param parents null if each is its own, or if they are not needed
     */
    record Frame(Row row, Moment moment, double[][] columns, double[] logWeights, int @Nullable [] parents) {}

    History(Scene scene, Wish wish) {
        this.scene = scene;
        this.wish = wish;
    }

    /** The memory for so many rows, if each resamples and has the most particles. */
    static long bytes(Job job, long rows) {
        double particles = (double) Math.max(job.particles(), job.policy().mostParticles()) * job.replicates();
        return (long)
                (rows * particles * (Double.BYTES * (job.compiled().columns().model() + 1) + Integer.BYTES));
    }

    @Override
    public final Reading collect(Particles particles, Reading reading) {
        Row row = reading.row();
        double elapsed =
                frames.isEmpty() ? 0 : row.time() - frames.getLast().row.time();
        frames.add(new Frame(
                row,
                new Moment(frames.size(), elapsed, Job.cells(row)),
                particles.columns(scene.job().compiled().columns().model()),
                particles.logWeights(),
                needsParents() ? particles.parents().orElse(null) : null));
        return reading;
    }

    @Override
    public final void finish(Particles particles) {
        goBack(frames).reversed().forEach(wish.eachRow());
    }

    /** Takes the frames off the list, from the last to the first, and returns their rows in that order. */
    abstract List<Smoothed> goBack(List<Frame> frames);

    /** Some particles' values in each of the first so many columns. */
    static double[][] gather(double[][] columns, int count, int[] particles) {
        double[][] gathered = new double[count][particles.length];
        for (int column = 0; column < count; column++) {
            double[] from = columns[column];
            double[] to = gathered[column];
            for (int i = 0; i < to.length; i++) {
                to[i] = from[particles[i]];
            }
        }
        return gathered;
    }

    /** Some sets of columns side by side, each cut to a width. */
    static double[][] beside(int width, double[][]... sets) {
        double[][] all = new double[width * sets.length][];
        for (int set = 0; set < sets.length; set++) {
            System.arraycopy(sets[set], 0, all, set * width, width);
        }
        return all;
    }
}
