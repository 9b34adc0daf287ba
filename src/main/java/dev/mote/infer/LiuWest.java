package dev.mote.infer;

import dev.mote.InputException;
import dev.mote.compile.Carry;
import dev.mote.compile.Numbers;
import dev.mote.compile.Space;
import dev.mote.data.Row;
import dev.mote.engine.Summary;
import dev.mote.filter.Job;
import dev.mote.filter.Swarm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One filter whose particles carry the parameters (Liu and West 2001). At each row their coordinates are shrunk towards the
 * mean and shaken, by amounts that keep the mean and the covariance. That parts the copies which resampling makes, and pulls
 * the posterior towards a normal one.
 */
public final class LiuWest implements Algorithm {
    private static final int USUAL_DRAWS = 100_000;
    private static final double USUAL_DISCOUNT = 0.99;

    /** The engine gives the means and the variances. The correlations come from so many particles. */
    private static final int SAMPLED = 4096;

    /** Below this ESS, the moments that the shaking keeps are those of a handful of particles. */
    private static final double FEWEST_EFFECTIVE = 100;

    @Override
    public Harvest run(Problem problem, Plan plan) {
        double discount = plan.discount().orElse(USUAL_DISCOUNT);
        if (!(discount >= 1.0 / 3 && discount <= 1)) {
            throw new InputException("The discount must be from 1/3 to 1, not " + Numbers.shown(discount) + ".");
        }
        Job job = problem.job()
                .withParticles(plan.draws()
                        .orElse(
                                problem.choosesParticles()
                                        ? USUAL_DRAWS
                                        : problem.job().particles()));
        Observer observer = problem.observer();
        observer.note(
                "liu-west is approximate: its artificial noise pulls the posterior towards a normal shape, however"
                        + " many draws there are. pmmh, gibbs and smc2 have no such error.");
        Space space = new Space(problem.priors());
        List<Row> rows = problem.rows();
        try (Swarm swarm = Swarm.fromPrior(
                job, space, problem.engines().choose(job.particles(), 1), problem.timeName(), observer::note)) {
            double lowestEss = Double.POSITIVE_INFINITY;
            String hardest = "";
            int done = 0;
            observer.progress(0, rows.size());
            do {
                Row row = rows.get(done);
                swarm.add(row, true);
                Summary summary = swarm.summary(0);
                if (summary.effectiveSampleSize() < lowestEss) {
                    lowestEss = summary.effectiveSampleSize();
                    hardest = problem.where(done);
                }
                // A row that weighs nothing makes no copies to part, so noise after it would only do harm.
                boolean weighs = job.compiled().facts().hasFactor()
                        || Arrays.stream(row.observations()).anyMatch(cell -> !Double.isNaN(cell));
                swarm.steer(weighs ? shake(swarm, summary, discount) : Carry.Shake.none(space.dimension()));
                observer.count(job.particles());
                observer.progress(++done, rows.size());
            } while (done < rows.size() && !observer.isCancelled());
            if (lowestEss < FEWEST_EFFECTIVE) {
                observer.note("At " + hardest + " the weight fell on about " + Math.round(lowestEss) + " of the "
                        + job.particles() + " particles, so the posterior may be too narrow and in the wrong place. Use"
                        + " more --draws or narrower priors, or --method pmmh.");
            }
            if (done < rows.size()) {
                observer.note(
                        "The draws are of the posterior given the first " + done + " of " + rows.size() + " rows.");
            }
            return harvest(swarm.flock(0), space, Map.of("lowest_ess", lowestEss), done == rows.size());
        }
    }

    private static Carry.Shake shake(Swarm swarm, Summary summary, double discount) {
        int size = summary.means().length;
        double keep = (3 * discount - 1) / (2 * discount);
        double[] shift =
                Arrays.stream(summary.means()).map(mean -> (1 - keep) * mean).toArray();
        double[] sds = Arrays.stream(summary.variances()).map(Math::sqrt).toArray();
        double[] gain = new double[size];
        Arrays.fill(gain, Math.sqrt(1 - keep * keep));
        Ellipse spread = size > 1 && swarm.carry().correlates()
                ? Ellipse.of(swarm.flock(0), SAMPLED).withSds(sds)
                : Ellipse.upright(shift, sds);
        return new Carry.Shake(keep, shift, new double[size], gain, spread.root());
    }

    private static Harvest harvest(Swarm.Flock flock, Space space, Map<String, Double> figures, boolean isComplete) {
        double[] weights = new LogWeights(flock.logWeights()).normalized();
        double[][] values = new double[space.dimension()][weights.length];
        double[] coordinates = new double[space.dimension()];
        for (int draw = 0; draw < weights.length; draw++) {
            int particle = draw;
            Arrays.setAll(coordinates, i -> flock.coordinates()[i][particle]);
            double[] own = space.at(coordinates).values();
            for (int i = 0; i < own.length; i++) {
                values[i][draw] = own[i];
            }
        }
        return Harvest.weighted(values, weights, weights.length, isComplete).with(null, figures);
    }
}
