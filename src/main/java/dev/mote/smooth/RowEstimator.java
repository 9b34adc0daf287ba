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
import dev.mote.filter.weights.IdentityPass;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Queues the moments and quantiles of a weighted sample, in a cloud that it owns. */
final class RowEstimator implements AutoCloseable {
    static final String NO_WEIGHT = "no particle has any weight.";

    private final Collector.Context context;
    private final int outputWidth;
    private final int width;
    private final Map<Integer, Integer> variances;
    private final @Nullable StandaloneKernel reports;
    private @Nullable CompanionCloud cloud;

    private RowEstimator(
            Collector.Context context, int width, Map<Integer, Integer> variances, @Nullable StandaloneKernel reports) {
        this.context = context;
        this.width = width;
        this.variances = variances;
        this.reports = reports;
        outputWidth = context.job().compiled().columns().outputWidth();
    }

    /** For particles that hold a value of each state and report. */
    static RowEstimator ofPoints(Collector.Context context) {
        return new RowEstimator(context, context.job().compiled().columns().outputWidth(), Map.of(), null);
    }

    /** For particles that hold a normal distribution of the marginalised states. */
    static RowEstimator ofNormals(Collector.Context context, KalmanColumns kalman) {
        FilterJob job = context.job();
        boolean hasReports =
                job.compiled().columns().outputWidth() > job.compiled().facts().stateCount();
        return new RowEstimator(
                context,
                kalman.rtsShift(),
                job.compiled().columns().variances(),
                hasReports ? KalmanKernels.reports(job.model(), job.compiled().precision()) : null);
    }

    /** The cloud to fill before {@link #estimate}. */
    CompanionCloud cloud(Workspace workspace, int count) {
        if (cloud != null && cloud.particles().count() != count) {
            cloud.drained();
            close();
        }
        if (cloud == null) {
            List<Kernel> kernels = reports == null
                    ? List.of(identity().kernel())
                    : List.of(identity().kernel(), reports.kernel());
            cloud = new CompanionCloud(workspace, context.job().compiled().precision(), count, width, kernels);
        }
        return cloud;
    }

    /**
     * The estimate's ESS counts every particle as distinct.
     *
     * @param problem what getting it reports if the sample has no weight, or a fault
     */
    Supplier<SmoothedEstimate> estimate(RowTime at, String problem) {
        return estimate(at, identity(), problem);
    }

    /** The same for normals that have changed since their reports were computed. One that is not linear is evaluated at a draw. */
    Supplier<SmoothedEstimate> estimateWithNewReports(RowTime at) {
        FilterJob job = context.job();
        Pass pass = reports == null
                ? identity()
                : reports.pass(job.seedFor("smoothed kalman_reports"), 0, at.time(), job.parameters());
        return estimate(at, pass, KalmanSampler.REPORT_FAULT);
    }

    private Supplier<SmoothedEstimate> estimate(RowTime at, Pass pass, String problem) {
        CompanionCloud filled = Objects.requireNonNull(cloud);
        Supplier<WeightSummary> summary = filled.advance(List.of(pass), true);
        double[] probabilities = context.probabilities();
        int count = filled.particles().count();
        // A mixture's quantiles are found at once, by a solver that needs numbers.
        boolean isUnsolvable = !variances.isEmpty()
                && probabilities.length > 0
                && summary.get().hasFailed();
        Supplier<double[][]> quantiles =
                filled.particles().quantiles(outputWidth, variances, isUnsolvable ? new double[0] : probabilities);
        return () -> {
            WeightSummary sums = summary.get();
            if (sums.hasFailed()) {
                throw new FilterException(at.at(context, problem));
            }
            double[] sds = new double[outputWidth];
            Arrays.setAll(sds, column -> Math.sqrt(variance(sums, column)));
            double ess = Math.clamp(sums.effectiveSampleSize(), 1, count);
            return new SmoothedEstimate(
                    at.row(), Arrays.copyOf(sums.means(), outputWidth), sds, quantiles.get(), ess, new double[0][]);
        };
    }

    @Override
    public void close() {
        if (cloud != null) {
            cloud.close();
            cloud = null;
        }
    }

    /** A marginalised column is a normal mixture, whose variance is Var(means) + E(variances). */
    private double variance(WeightSummary sums, int column) {
        Integer within = variances.get(column);
        return sums.variances()[column] + (within == null ? 0 : Math.max(0, sums.means()[within]));
    }

    private Pass identity() {
        return IdentityPass.of(context.job().compiled().precision(), width);
    }
}
