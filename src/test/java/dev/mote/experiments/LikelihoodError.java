package dev.mote.experiments;

import dev.mote.Data;
import dev.mote.FilterSummary;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.report.Chart.Axis;
import dev.mote.report.Chart.Kind;
import dev.mote.report.Chart.Layer;
import java.util.Arrays;
import java.util.List;

/** Experiment 5: how the likelihood's error, and the filter's, go with the particles and the rows. */
final class LikelihoodError {
    private static final int REPLICATES = 12;
    private static final double[] SLOPES = Series.of(9, step -> 0.75 + 0.03 * step);
    private static final int MANY = 1000;

    private LikelihoodError() {}

    static void run(Findings findings) {
        // The logarithm of an sd from n degrees of freedom has a variance of 1 / 2n.
        double ratio = spread(1000, findings) / spread(10_000, findings);
        findings.near(
                "The spread at N = 1000 over that at 10,000",
                ratio,
                Math.sqrt(10),
                Math.sqrt(10.0 / (SLOPES.length * (REPLICATES - 1))));

        ParticleFilter filter = ParticleFilter.of(Series.model("linear"));
        FilterSummary many = filter.particles(1000).replicates(4 * MANY).seed(1).summarize(Data.of("y", Series.Y));
        findings.near(
                "The mean likelihood over Kalman's, N = 1000",
                Math.exp(many.logLikelihood() - Series.KALMAN.logLikelihood(Series.Y)),
                1,
                many.logLikelihoodError().orElseThrow());
        growth(filter, findings);

        double[] y = repeated(8);
        double[] squared = Series.squaredErrors(
                Series.runs(
                        200,
                        seed -> filter.particles(1000)
                                .seed(seed)
                                .run(Data.of("y", y))
                                .mean("x")),
                Series.of(Series.KALMAN.filter(y), Kalman.Step::mean));
        int length = Series.Y.length;
        findings.between(
                "The filter's squared error in the last 100 rows of 800, over the second 100",
                Series.mean(squared, 7 * length, 8 * length) / Series.mean(squared, length, 2 * length),
                0.8,
                1.25);
        findings.plot(
                "The filtered mean's error, N = 1000",
                Series.ROW,
                Axis.fromZero("root mean square"),
                List.of(Series.byRow(
                        Kind.LINE, "", 1, Arrays.stream(squared).map(Math::sqrt).toArray())));
    }

    private static double spread(int particles, Findings findings) {
        double[] slopes = Series.of(SLOPES.length * REPLICATES, run -> SLOPES[run / REPLICATES]);
        Model model = Series.model("linear");
        double[] found = Series.of(
                slopes.length,
                run -> ParticleFilter.of(model.with("slope", slopes[run]))
                        .particles(particles)
                        .seed(run)
                        .summarize(Data.of("y", Series.Y))
                        .logLikelihood());
        findings.plot(
                "N = " + particles,
                Axis.of("coefficient"),
                Axis.of("log-likelihood"),
                List.of(
                        Layer.of(Kind.POINTS, "replicates", 1, slopes, found),
                        Layer.of(
                                Kind.LINE,
                                "Kalman",
                                2,
                                SLOPES,
                                Arrays.stream(SLOPES)
                                        .map(slope -> new Kalman(0, 1, slope, 1, 1).logLikelihood(Series.Y))
                                        .toArray())));
        return Math.sqrt(Series.mean(Series.of(
                SLOPES.length,
                point -> Series.variance(Arrays.copyOfRange(found, point * REPLICATES, (point + 1) * REPLICATES)))));
    }

    /** A relative variance from so many replicates has a relative error near 5%, and the ratio of two has 7%. */
    private static void growth(ParticleFilter filter, Findings findings) {
        int[][] cases = {{1, 8000}, {2, 8000}, {4, 8000}, {2, 4000}};
        double[] loads = Series.of(cases.length, i -> 100.0 * cases[i][0] / cases[i][1]);
        double[] variances = Series.of(
                cases.length,
                i -> MANY
                        * Math.pow(
                                filter.particles(cases[i][1])
                                        .replicates(MANY)
                                        .seed(i)
                                        .summarize(Data.of("y", repeated(cases[i][0])))
                                        .logLikelihoodError()
                                        .orElseThrow(),
                                2));
        findings.near("Relative variance at 400 rows over that at 100", variances[2] / variances[0], 4, 0.07 * 4);
        findings.near("Relative variance at N = 4000 over that at 8000", variances[3] / variances[1], 2, 0.07 * 2);
        findings.plot(
                "The likelihood's relative variance",
                Axis.fromZero("rows / N"),
                Axis.fromZero("relative variance"),
                List.of(
                        Layer.of(Kind.POINTS, "found", 1, loads, variances),
                        Layer.of(Kind.DASHES, "in proportion", 2, new double[] {0, loads[2]}, new double[] {
                            0, loads[2] * Series.mean(variances) / Series.mean(loads)
                        })));
    }

    /** The data there and back, so that every stretch is as hard as the first and no jump lies between two. */
    private static double[] repeated(int times) {
        int length = Series.Y.length;
        return Series.of(
                times * length, row -> Series.Y[row / length % 2 == 0 ? row % length : length - 1 - row % length]);
    }
}
