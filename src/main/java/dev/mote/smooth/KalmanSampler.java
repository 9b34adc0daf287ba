package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.compile.kalman.KalmanKernels;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.program.Lists;
import dev.mote.program.Pass;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Draws the linear states of a sample of marginalised particles, and evaluates the reports there. */
final class KalmanSampler implements AutoCloseable {
    static final String REPORT_FAULT = "a report is not a number at some smoothed values of the marginalised states."
            + " They are normal, so a report must allow them any value.";

    private final Collector.Context context;
    private final KalmanColumns kalman;
    private final StandaloneKernel kernel;
    private final long seed;
    private final CompanionCloud cloud;
    /** For each path, the shift of its parent's means and then their covariance, given its own linear states. */
    private final Reals conditional;

    private final List<Runnable> checks = new ArrayList<>();
    private int passes;

    private KalmanSampler(Collector.Context context, Workspace workspace, int count, String purpose) {
        this.context = context;
        FilterJob job = context.job();
        kalman = KalmanColumns.of(job.model());
        kernel = KalmanKernels.draw(job.model(), job.compiled().precision());
        seed = job.seedFor("linear states of " + purpose);
        cloud = new CompanionCloud(
                workspace, job.compiled().precision(), count, kalman.rtsShift(), List.of(kernel.kernel()));
        conditional = workspace.reals(kalman.size() + kalman.packedSize(), count);
    }

    /** The purpose sets its random numbers apart. */
    static @Nullable KalmanSampler ifMarginalised(
            Collector.Context context, Workspace workspace, int count, String purpose) {
        return context.job().compiled().method().marginalize()
                ? new KalmanSampler(context, workspace, count, purpose)
                : null;
    }

    /** Queues a draw from each particle's N(m, P). The result lasts until the next draw. */
    ParticleView draw(RowTime at, ParticleView particles) {
        cloud.fill("gather_normals", (_, i, into) -> particles.copyTo(into.columns(), i));
        return advance(at);
    }

    /**
     * One path's part in a loop that prepares {@link #drawBackward}: it stores s + G·(z′ − m′) and C, for the RTS step s, C, G.
     *
     * @param children the filter's columns, with the means m′ and the RTS step
     * @param drawn the states z′
     */
    void condition(IntValue path, ParticleView children, Reals drawn) {
        int size = kalman.size();
        Reals columns = children.columns();
        IntValue child = children.index().apply(path);
        List<RealValue> deviations =
                Lists.map(kalman.states(), state -> drawn.get(state, path).minus(columns.get(state, child)));
        path.loop().forRange(size, i -> {
            RealValue shift = columns.get(i.plus(kalman.rtsShift()), child);
            for (int j = 0; j < size; j++) {
                shift = shift.plus(columns.get(i.times(size).plus(kalman.rtsGain() + j), child)
                        .times(deviations.get(j)));
            }
            conditional.set(i, path, shift);
        });
        conditional
                .columns(size, kalman.packedSize())
                .copy(path, columns.columns(kalman.rtsCovariance(), kalman.packedSize()), child);
    }

    /** The same as {@link #draw} given each path's linear states at the next row: from N(m + s + G·(z′ − m′), C). */
    ParticleView drawBackward(RowTime at, ParticleView parents) {
        cloud.fill("gather_conditionals", (_, i, into) -> {
            parents.copyTo(into.columns(), i);
            addStep(kalman, into.columns(), i, conditional, i);
        });
        return advance(at);
    }

    /** Shifts a particle's Kalman means, and replaces its covariance, by those of a step's first columns. */
    static void addStep(KalmanColumns kalman, Reals particles, IntValue particle, Reals steps, IntValue step) {
        for (int state = 0; state < kalman.size(); state++) {
            int mean = kalman.states().get(state);
            particles.set(mean, particle, particles.get(mean, particle).plus(steps.get(state, step)));
        }
        particles
                .columns(kalman.covariance(), kalman.packedSize())
                .copy(particle, steps.columns(kalman.size(), kalman.packedSize()), step);
    }

    /** What waits for the draws since the last call, and throws {@link FilterException} at a fault. */
    Runnable takeCheck() {
        List<Runnable> taken = List.copyOf(checks);
        checks.clear();
        return () -> taken.forEach(Runnable::run);
    }

    @Override
    public void close() {
        cloud.close();
    }

    private ParticleView advance(RowTime at) {
        Pass pass = kernel.pass(
                seed, passes++ & Integer.MAX_VALUE, at.time(), context.job().parameters());
        Supplier<WeightSummary> summary = cloud.advance(List.of(pass), false);
        checks.add(() -> {
            if (summary.get().hasFailed()) {
                throw new FilterException(at.at(context, REPORT_FAULT));
            }
        });
        return ParticleView.of(cloud.particles().columns());
    }
}
