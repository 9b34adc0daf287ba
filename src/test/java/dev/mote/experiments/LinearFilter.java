package dev.mote.experiments;

import dev.mote.Data;
import dev.mote.FilterResult;
import dev.mote.Kalman;
import dev.mote.ParticleFilter;
import dev.mote.Proposal;
import dev.mote.Trigger;
import dev.mote.report.Chart.Axis;
import dev.mote.report.Chart.Kind;
import dev.mote.report.Chart.Layer;
import java.util.ArrayList;
import java.util.List;

/** Experiment 3: on a linear model, the particles agree with the Kalman filter. */
final class LinearFilter {
    private static final int PARTICLES = 1000;
    private static final int RUNS = 200;

    private LinearFilter() {}

    static void run(Findings findings) {
        List<Kalman.Step> exact = Series.KALMAN.filter(Series.Y);
        double[] means = Series.of(exact, Kalman.Step::mean);
        double variance = Series.mean(Series.of(exact, step -> step.sd() * step.sd()));
        double logLikelihood = Series.KALMAN.logLikelihood(Series.Y);
        List<Layer> ess = new ArrayList<>();
        for (Proposal proposal : List.of(Proposal.PRIOR, Proposal.OPTIMAL)) {
            ParticleFilter filter = ParticleFilter.of(Series.model("linear"))
                    .particles(PARTICLES)
                    .proposal(proposal)
                    .resampleWhen(Trigger.always());
            List<FilterResult> runs =
                    Series.runs(RUNS, seed -> filter.seed(seed).run(Data.of("y", Series.Y)));
            double squared = Series.mean(
                    Series.squaredErrors(runs.stream().map(run -> run.mean("x")).toList(), means));
            // A run's variance is about its own mean, so it falls short by that one's squared error.
            double[] ratios = Series.of(
                    runs,
                    run -> Series.mean(Series.of(
                                    means.length,
                                    row -> Math.pow(run.sd("x")[row], 2)
                                            + Math.pow(run.mean("x")[row] - means[row], 2)))
                            / variance);
            findings.below(
                    proposal + ": the means' error, in posterior sds",
                    Math.sqrt(squared / variance),
                    3 / Math.sqrt(PARTICLES));
            findings.between(proposal + ": the variances over Kalman's", Series.mean(ratios), 0.99, 1.01);
            findings.near(
                    proposal + ": the likelihood over Kalman's",
                    Series.of(runs, run -> Math.exp(run.logLikelihood() - logLikelihood)),
                    1);
            ess.add(Series.byRow(
                    Kind.LINE,
                    proposal.toString(),
                    ess.size() + 1,
                    runs.getFirst().ess()));
            if (proposal == Proposal.PRIOR) {
                findings.plot(
                        "One bootstrap filter",
                        Series.ROW,
                        Axis.of("x"),
                        List.of(
                                Layer.of(
                                        Kind.BAND,
                                        "Kalman, 2 sd",
                                        1,
                                        Series.of(means.length, row -> row + 1),
                                        Series.of(exact, step -> step.mean() - 2 * step.sd()),
                                        Series.of(exact, step -> step.mean() + 2 * step.sd())),
                                Series.byRow(Kind.LINE, "Kalman mean", 1, means),
                                Series.byRow(
                                        Kind.POINTS,
                                        "particles' mean",
                                        2,
                                        runs.getFirst().mean("x"))));
            }
        }
        findings.plot("Effective sample size", Series.ROW, Axis.fromZero("ESS"), ess);
        double ofPrior = Series.mean(ess.getFirst().columns().getLast());
        findings.show("prior: mean ESS", ofPrior, "");
        findings.above("optimal: mean ESS", Series.mean(ess.getLast().columns().getLast()), ofPrior);
    }
}
