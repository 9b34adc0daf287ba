package dev.mote.filter;

import dev.mote.compile.Schedule;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.program.Pass;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chances by which a single filter picked a row's parents. They are the last row's weights, unless there is a
 * look-ahead or a priority. The engine does not keep a look-ahead's scores, so it is run again.
 */
final class Chances implements AutoCloseable {
    private final Job job;
    private final Engine engine;
    private final Schedule schedule;
    private double[][] columns = {};
    private double[] weights;
    private @Nullable SideCloud cloud;
    private int cloudSize;

    Chances(Job job, Engine engine) {
        this.job = job;
        this.engine = engine;
        schedule = new Schedule(job.model(), job.compiled(), job.parameters(), job.seed());
        weights = new double[job.particles()];
        Arrays.fill(weights, 1.0 / weights.length);
    }

    /** Takes the particles after so many rows, the last of them at a time. */
    void remember(Particles particles, double[] theirWeights, long rows, double time) {
        weights = theirWeights;
        schedule.goOnFrom(rows, time);
        if (job.compiled().method().looksAhead()) {
            columns = particles.columns(job.compiled().columns().model());
        }
    }

    /** Those for the row after the one that it remembers. They sum to 1. */
    double[] before(Row row) {
        if (!job.hasLoans()) {
            return weights;
        }
        double[] scores = Arrays.stream(weights).map(StrictMath::log).toArray();
        List<Pass> lookahead = schedule.next(Job.cells(row)).lookahead();
        if (!lookahead.isEmpty()) {
            SideCloud side = cloud();
            side.run(columns, scores, lookahead, false);
            scores = side.logWeights();
        }
        double top = Arrays.stream(scores).max().orElseThrow();
        double[] chances = new double[scores.length];
        double total = 0;
        for (int i = 0; i < chances.length; i++) {
            boolean isAlive = scores[i] > Double.NEGATIVE_INFINITY;
            chances[i] = isAlive ? StrictMath.exp(job.policy().priority() * (scores[i] - top)) : 0;
            total += chances[i];
        }
        for (int i = 0; i < chances.length; i++) {
            chances[i] /= total;
        }
        return chances;
    }

    @Override
    public void close() {
        if (cloud != null) {
            cloud.close();
            cloud = null;
        }
    }

    private SideCloud cloud() {
        if (cloud == null || cloudSize != weights.length) {
            close();
            cloudSize = weights.length;
            cloud = new SideCloud(engine, job.compiled().precision(), cloudSize, job.width(), List.of());
        }
        return cloud;
    }
}
