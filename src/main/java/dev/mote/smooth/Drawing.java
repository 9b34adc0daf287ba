package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.compile.KalmanDraw;
import dev.mote.compile.Moment;
import dev.mote.compile.SideKernel;
import dev.mote.engine.Summary;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Sharing;
import dev.mote.filter.SideCloud;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Draws a fixed number of particles from stored rows, and has an engine run kernels on so many. */
final class Drawing implements AutoCloseable {
    final SideCloud cloud;
    final Sharing threads;
    final Urn urn;

    private final Collector.Scene scene;
    private final Job job;
    private final int count;
    private final long seed;
    private final @Nullable SideKernel kalmanDraw;
    private double[] scratch = {};
    private int passes;

    /** Takes the columns that the kernels need. */
    Drawing(Collector.Scene scene, int count, int columns, List<SideKernel> own) {
        this.scene = scene;
        this.count = count;
        job = scene.job();
        seed = job.seedFor("smoothing");
        kalmanDraw = job.compiled().method().marginalize()
                ? KalmanDraw.of(job.model(), job.compiled().precision())
                : null;
        List<Kernel> kernels = new ArrayList<>();
        own.forEach(kernel -> kernels.add(kernel.kernel()));
        if (kalmanDraw != null) {
            kernels.add(kalmanDraw.kernel());
        }
        int width = Math.max(
                columns, kalmanDraw == null ? 0 : job.compiled().columns().model());
        cloud = new SideCloud(scene.engine(), job.compiled().precision(), count, width, kernels);
        threads = cloud.cloud()::share;
        urn = new Urn(threads, seed);
    }

    Drawn draw(Frame frame) {
        int[] particles = urn.draw(frame.weights(), count);
        if (kalmanDraw == null) {
            return at(frame, particles);
        }
        Summary summary =
                cloud.run(frame.gather(frame.columns().size(), particles), List.of(pass(kalmanDraw, frame.moment())));
        if (summary.hasFailed()) {
            throw new FilterException(
                    "At " + where(frame) + ", a report is not a number at a draw of the linear states.");
        }
        double[][] values = new double[job.compiled().columns().shown()][];
        Arrays.setAll(values, cloud::column);
        return new Drawn(particles, values);
    }

    /** Some particles as they stand in a frame. */
    Drawn at(Frame frame, int[] particles) {
        return new Drawn(particles, frame.gather(job.compiled().columns().shown(), particles));
    }

    /** A pass whose random numbers no other has. */
    Pass pass(SideKernel kernel, Moment at, double... further) {
        return kernel.pass(seed, passes++ & Integer.MAX_VALUE, at, job.parameters(), further);
    }

    /** The estimates from some drawn particles. Draws of a marginalised filter differ even where its particles do not. */
    Smoothed summary(Frame frame, Drawn drawn, double[] weights, boolean keepsPaths) {
        Sample sample = new Sample(drawn.values(), weights);
        int[] distinct = drawn.particles();
        if (kalmanDraw != null) {
            distinct = new int[count];
            Arrays.setAll(distinct, i -> i);
        }
        int needed = Math.max(count, frame.weights().count());
        scratch = scratch.length < needed ? new double[needed] : scratch;
        double[][] paths = keepsPaths ? drawn.values() : new double[0][];
        return sample.summary(frame.row(), scene.probabilities(), sample.ess(distinct, scratch), paths, threads);
    }

    String where(Frame frame) {
        return scene.timeName() + " " + frame.row().label();
    }

    @Override
    public void close() {
        cloud.close();
    }
}
