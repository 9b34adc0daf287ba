package dev.mote.filter;

import dev.mote.data.Row;
import dev.mote.engine.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Joins the replicates' summaries of a row into one reading. Each replicate counts by its likelihood, which makes the
 * replicates together one consistent filter.
 */
final class Pool {
    private Pool() {}

    /** Ends a row, in which at least one replicate has weight. */
    static Reading read(Course course, Row row, boolean resampled, double[] tunes) {
        Job job = course.job();
        int living = 0;
        boolean hasMoments = false;
        double ess = 0;
        double entropy = 0;
        for (Summary summary : course.latest()) {
            if (!summary.hasFailed()) {
                living++;
                hasMoments = summary.means().length > 0;
                // Rounding can take these a hair outside the ranges that they have in exact arithmetic.
                ess += Math.clamp(summary.effectiveSampleSize(), 1, job.particles());
                entropy += job.policy().reportsEntropy()
                        ? Math.clamp(job.entropy(summary), 0, StrictMath.log(job.particles()))
                        : Double.NaN;
            }
        }
        double growth = course.likelihood.pool();
        double[] means = new double[hasMoments ? job.compiled().columns().shown() : 0];
        double[] sds = new double[means.length];
        if (hasMoments) {
            moments(course, means, sds);
        }
        Reading.Diagnostics diagnostics =
                new Reading.Diagnostics(resampled, job.particles(), entropy / living / StrictMath.log(2), tunes);
        return new Reading(row, means, sds, new double[0][], ess / living, growth, diagnostics, List.of());
    }

    private static void moments(Course course, double[] means, double[] sds) {
        Map<Integer, Integer> kalman = course.job().compiled().columns().variances();
        double[] variances = new double[means.length];
        double total = 0;
        for (int replicate = 0; replicate < course.latest().size(); replicate++) {
            double share = course.likelihood.share(replicate);
            Summary summary = course.latest().get(replicate);
            boolean isFirst = total == 0;
            total += share;
            for (int column = 0; share > 0 && column < means.length; column++) {
                Integer within = kalman.get(column);
                double variance =
                        summary.variances()[column] + (within == null ? 0 : Math.max(0, summary.means()[within]));
                // West's update. A column that is the same in all replicates keeps exactly that mean.
                double part = share / total;
                double distance = isFirst ? 0 : summary.means()[column] - means[column];
                means[column] = isFirst ? summary.means()[column] : means[column] + part * distance;
                variances[column] = (1 - part) * (variances[column] + part * distance * distance) + part * variance;
            }
        }
        Arrays.setAll(sds, column -> Math.sqrt(variances[column]));
    }
}
