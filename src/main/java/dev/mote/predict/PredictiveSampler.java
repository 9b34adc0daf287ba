package dev.mote.predict;

import dev.mote.FilterException;
import dev.mote.compile.kalman.KalmanKernels;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.schedule.PassSchedule;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.compile.schedule.TimedRow;
import dev.mote.data.Row;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.system.FailureCheck;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.FilterPolicy;
import dev.mote.filter.system.MemoryCheck;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.array.IntValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries a copy of a filter's particles on through rows that weigh nothing, with the model's own transition and random
 * numbers of its own. So it is right whatever the filter's proposal, and leaves the filter's bits alone. Its work is queued
 * behind the filter's.
 */
public final class PredictiveSampler implements AutoCloseable {
    /** Fewer particles are each taken several times. A marginalised filter may be exact with just one. */
    private static final int MIN_DRAWS = 10_000;

    private final Collector.Context context;
    private final CompiledModel kernels;
    private final long seed;
    private final PassSchedule schedule;
    private final @Nullable StandaloneKernel kalmanDraw;
    private @Nullable CompanionCloud cloud;

    /** It stands before the first row. The purpose sets its random numbers apart. */
    public PredictiveSampler(Collector.Context context, CompiledModel kernels, String purpose) {
        this.context = context;
        this.kernels = kernels;
        FilterJob job = context.job();
        seed = job.seedFor(purpose);
        schedule = new PassSchedule(job.model(), kernels, job.parameters(), seed);
        kalmanDraw = job.compiled().method().marginalize()
                ? KalmanKernels.drawStates(job.model(), kernels.precision())
                : null;
    }

    /** The memory of each draw. */
    public long bytesPerParticle() {
        return MemoryCheck.cloudBytes(kernels.precision(), width()) + Long.BYTES;
    }

    /** Has it go on from a filter's particles after so many rows. */
    public void startFrom(Particles particles, long rows, Row last) {
        FilterJob job = context.job();
        WeightedParticles source = particles.resident();
        int count = source.count();
        int width = kalmanDraw == null
                ? kernels.facts().stateCount()
                : job.compiled().columns().modelWidth();
        CompanionCloud draws = cloudOf(source.workspace(), count * Math.ceilDiv(MIN_DRAWS, count));
        draws.fill("copy_particles", (loop, i, into) -> {
            IntValue original =
                    count >= MIN_DRAWS ? i : i.minus(i.over(loop.integer(count)).times(loop.integer(count)));
            into.columns().columns(0, width).copy(i, source.columns(), original);
            into.logWeights().set(i, source.logWeight(original));
        });
        if (kalmanDraw != null) {
            TimedRow at = new TimedRow(rows - 1, 1, FilterJob.rowValues(last));
            draws.advance(
                    List.of(kalmanDraw.pass(job.seedFor("linear states " + seed), 0, at, job.parameters())), false);
        }
        schedule.resumeAfter(rows, last.time());
    }

    /**
     * Queues the draws of the next row, and the distribution of the columns from one on.
     *
     * @param particles the filter's, of which it takes only the engine
     * @return what gives that, or throws {@link FilterException} at a fault
     */
    public Supplier<MarginalSummary> advance(Particles particles, Row row, int firstColumn, double[] probabilities) {
        FilterJob job = context.job();
        int count = job.particles() * job.replicates();
        CompanionCloud own = cloud != null
                ? cloud
                : cloudOf(particles.resident().workspace(), count * Math.ceilDiv(MIN_DRAWS, count));
        List<Pass> passes = schedule.next(FilterJob.rowValues(row)).passes(0, List.of());
        Supplier<WeightSummary> summary = own.advance(passes, true);
        int end = kernels.columns().outputWidth();
        Supplier<double[][]> quantiles = own.particles().quantiles(firstColumn, end - firstColumn, probabilities);
        Supplier<MarginalSummary> result = () -> {
            WeightSummary sums = summary.get();
            if (sums.hasFailed()) {
                FilterPolicy plain = FilterPolicy.plain(job.policy().resampler());
                FailureCheck.check(
                        new FilterJob(
                                job.model(),
                                kernels,
                                job.parameters(),
                                own.particles().count(),
                                1,
                                plain,
                                seed),
                        own.drained(),
                        passes,
                        List.of(),
                        List.of(sums),
                        () -> context.timeName() + " " + row.label() + ", in the prediction");
            }
            return new MarginalSummary(
                    Arrays.copyOfRange(sums.means(), firstColumn, end),
                    Arrays.stream(sums.variances(), firstColumn, end)
                            .map(Math::sqrt)
                            .toArray(),
                    quantiles.get());
        };
        if (!job.policy().hasPilots()) {
            return result;
        }
        // Another number of particles would replace the cloud in which a fault is examined. Pilots wait at each row
        // anyway.
        try {
            MarginalSummary found = result.get();
            return () -> found;
        } catch (FilterException fault) {
            return () -> {
                throw fault;
            };
        }
    }

    /** The draws of the latest row. */
    WeightedParticles draws() {
        return Objects.requireNonNull(cloud).particles();
    }

    @Override
    public void close() {
        if (cloud != null) {
            cloud.close();
            cloud = null;
        }
    }

    private CompanionCloud cloudOf(Workspace workspace, int count) {
        if (cloud == null || cloud.particles().count() != count) {
            close();
            List<Kernel> all = new ArrayList<>(kernels.kernels());
            if (kalmanDraw != null) {
                all.add(kalmanDraw.kernel());
            }
            cloud = new CompanionCloud(workspace, kernels.precision(), count, width(), all);
        }
        return cloud;
    }

    private int width() {
        return Math.max(
                kernels.columns().modelWidth(),
                kalmanDraw == null ? 0 : context.job().compiled().columns().modelWidth());
    }
}
