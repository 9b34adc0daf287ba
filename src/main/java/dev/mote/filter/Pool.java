package dev.mote.filter;

import dev.mote.data.Row;
import dev.mote.engine.Selection;
import dev.mote.engine.Summary;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.List;

/**
 * Joins the replicates' summaries of each row into one reading. Each replicate counts by its likelihood, which makes
 * the replicates together one consistent filter.
 */
final class Pool {
    final Likelihood likelihood;
    private final Job job;
    private final Type real;
    private long rows;

    Pool(Job job) {
        this.job = job;
        real = Type.real(job.compiled().precision());
        likelihood = new Likelihood(job.particles(), job.replicates());
    }

    /** Takes in the next row, in which at least one replicate has weight. */
    Reading add(Row row, List<Summary> summaries) {
        Selection selection = job.selection(rows++);
        boolean scored = isScored(row);
        int living = 0;
        int resampling = 0;
        int columns = 0;
        double ess = 0;
        double factor = 0;
        for (int replicate = 0; replicate < summaries.size(); replicate++) {
            Summary summary = summaries.get(replicate);
            boolean due = selection.isDue(replicate, summary, real);
            factor = likelihood.add(replicate, summary, scored, due);
            if (!summary.hasFailed()) {
                living++;
                resampling += due ? 1 : 0;
                columns = summary.means().length;
                // Rounding can take it a hair outside the range that it has in exact arithmetic.
                ess += Math.clamp(summary.effectiveSampleSize(), 1, job.particles());
            }
        }
        double growth = likelihood.pool();
        double[] means = new double[columns];
        double[] sds = new double[columns];
        if (columns > 0) {
            moments(summaries, means, sds);
        }
        return new Reading(
                row,
                means,
                sds,
                new double[0][],
                ess / living,
                2 * resampling >= living,
                summaries.size() == 1 ? factor : growth);
    }

    private void moments(List<Summary> summaries, double[] means, double[] sds) {
        double[] variances = new double[means.length];
        double total = 0;
        for (int replicate = 0; replicate < summaries.size(); replicate++) {
            double share = likelihood.share(replicate);
            Summary summary = summaries.get(replicate);
            boolean isFirst = total == 0;
            total += share;
            for (int column = 0; share > 0 && column < means.length; column++) {
                // West's update. A column that is the same in all replicates keeps exactly that mean.
                double part = share / total;
                double distance = isFirst ? 0 : summary.means()[column] - means[column];
                means[column] = isFirst ? summary.means()[column] : means[column] + part * distance;
                variances[column] = (1 - part) * (variances[column] + part * distance * distance)
                        + part * summary.variances()[column];
            }
        }
        Arrays.setAll(sds, column -> Math.sqrt(variances[column]));
    }

    private boolean isScored(Row row) {
        for (double observation : row.observations()) {
            if (!Double.isNaN(observation)) {
                return true;
            }
        }
        return job.compiled().facts().hasFactor();
    }
}
