package dev.mote.filter.system;

import dev.mote.FilterException;
import dev.mote.compile.model.FaultDiagnosis;
import dev.mote.engine.Cloud;
import dev.mote.engine.WeightSummary;
import dev.mote.program.Pass;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Puts a row's failure into words. */
public final class FailureCheck {
    /** The particles that are run again to find the cause. */
    private static final int EXAMINED = 256;

    private final FilterJob job;
    private final Cloud cloud;
    private final List<Pass> passes;
    private final String where;

    private FailureCheck(FilterJob job, Cloud cloud, List<Pass> passes, String where) {
        this.job = job;
        this.cloud = cloud;
        this.passes = passes;
        this.where = where;
    }

    /**
     * Stops a run at a fault in any replicate, or when no replicate has any weight left.
     *
     * @param before the summaries of the row before, if there is one
     * @param where the row, as in "year 1903"
     */
    public static void check(
            FilterJob job,
            Cloud cloud,
            List<Pass> passes,
            List<WeightSummary> before,
            List<WeightSummary> after,
            Supplier<String> where) {
        boolean anyWeight = false;
        int lastToFail = 0;
        for (int replicate = 0; replicate < after.size(); replicate++) {
            if (Double.isNaN(after.get(replicate).weightSum())) {
                throw new FailureCheck(job, cloud, passes, where.get()).fault(replicate);
            }
            anyWeight |= !after.get(replicate).hasFailed();
            lastToFail = before.isEmpty() || !before.get(replicate).hasFailed() ? replicate : lastToFail;
        }
        if (!anyWeight && !job.batch().hasOwnParameters()) {
            throw new FailureCheck(job, cloud, passes, where.get()).allZero(lastToFail, before.isEmpty());
        }
    }

    private FilterException fault(int replicate) {
        double[] logWeights = cloud.logWeights(replicate);
        // Terms that are each finite can still add up to an infinite log-weight.
        IntPredicate isHit = i -> !(logWeights[i] < Double.POSITIVE_INFINITY);
        long hit = IntStream.range(0, logWeights.length).filter(isHit).count();
        int[] first =
                IntStream.range(0, logWeights.length).filter(isHit).limit(1).toArray();
        String cause = first.length == 0
                ? "the weights are not numbers"
                : diagnosis(replicate)
                        .fault(first[0], cloud.parentStates(replicate, first)[0])
                        .map(finding -> finding.place() + ": " + finding.what())
                        .orElse(job.model().name() + ": a weight is infinite or not a number");
        return new FilterException("At " + where + ", " + cause + ".\nThis hit " + hit + " of " + job.particles()
                + (job.particles() == 1 ? " particle" : " particles") + whose(replicate) + ".");
    }

    /** An augmented filter names the parameters itself, since each particle has its own. */
    private String whose(int replicate) {
        if (job.compiled().isAugmented()) {
            return "";
        }
        return job.batch().hasOwnParameters()
                ? ", with "
                        + job.model().parameters().describe(job.parameterSets().get(replicate))
                : job.replicates() == 1 ? "" : " in replicate " + (replicate + 1);
    }

    private FilterException allZero(int replicate, boolean isFirstRow) {
        int[] examined = new int[Math.min(EXAMINED, job.particles())];
        Arrays.setAll(examined, i -> (int) ((long) i * job.particles() / examined.length));
        double[][] parents = cloud.parentStates(replicate, examined);
        FaultDiagnosis diagnosis = diagnosis(replicate);
        Map<String, String> causes = new TreeMap<>();
        for (int i = 0; i < examined.length; i++) {
            diagnosis
                    .zeroWeightCause(examined[i], parents[i])
                    .ifPresent(finding -> causes.putIfAbsent(finding.place(), finding.what()));
        }
        StringBuilder message = new StringBuilder("At " + where + ", every particle has zero weight.");
        causes.forEach((place, what) ->
                message.append("\n").append(place).append(": ").append(what).append(" is impossible."));
        if (isFirstRow) {
            job.model().startAdvice().ifPresent(advice -> message.append("\n").append(advice));
        }
        return new FilterException(
                message + "\nCheck that row, widen the observation's distribution, or use more particles.");
    }

    private FaultDiagnosis diagnosis(int replicate) {
        return new FaultDiagnosis(
                job.compiled(),
                job.shape().layout(),
                passes,
                replicate,
                job.batch().streams().of(replicate));
    }
}
