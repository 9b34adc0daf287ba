package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The filter against exact answers. Each comparison allows 5 standard errors, and so fails by chance under 1 in 10^6. */
class FilterAccuracyTest {
    private static final Kalman KALMAN = new Kalman(0, 1, 0.95, 1, 1);
    private static final Model MODEL = KALMAN.model();
    private static final double ERRORS = 5;

    /** A row's error comes from its own weights and from earlier rows'. This many times the former bounds both. */
    private static final double INHERITED = 2;

    @OnEveryEngine
    void matchesKalmanAtEveryRow(EngineKind engine) {
        double[] y = KALMAN.simulate(25, 1);
        y[0] = y[7] = y[8] = Double.NaN;
        List<Kalman.Step> exact = KALMAN.filter(y);
        for (Precision precision : Precision.values()) {
            FilterResult result = Installed.filter(MODEL, engine)
                    .particles(20_001)
                    .precision(precision)
                    .quantiles(0.1)
                    .run(Data.of("y", y));
            for (int row = 0; row < y.length; row++) {
                Estimate estimate = result.estimates().get(row);
                Kalman.Step step = exact.get(row);
                double error = ERRORS * INHERITED / Math.sqrt(estimate.ess());
                assertThat(estimate.mean("x")).isCloseTo(step.mean(), within(error * step.sd()));
                assertThat(estimate.sd("x")).isCloseTo(step.sd(), within(error * step.sd() / Math.sqrt(2)));
                // A normal's 10% point lies 1.2816 sds below its mean, and is 1.71 times as hard to estimate.
                assertThat(estimate.quantile("x", 0.1))
                        .isCloseTo(step.mean() - 1.2816 * step.sd(), within(1.71 * error * step.sd()));
                assertThat(estimate.logPredictive())
                        .isCloseTo(step.logPredictive(), within(Double.isNaN(y[row]) ? 0 : error));
                assertThat(estimate.resampled()).isEqualTo(estimate.ess() < 20_001 / 2.0);
            }
            assertThat(result.estimates().stream()
                            .mapToDouble(Estimate::logPredictive)
                            .sum())
                    .isCloseTo(result.logLikelihood(), within(1e-10));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0.5", "2, 1", "5, 0", "5, 0.5", "5, 1"})
    @Tag("long")
    void theLikelihoodIsUnbiasedWithFewParticles(int particles, double essFraction) {
        double[] y = {0.4, -0.9, Double.NaN, 0.8};
        for (Resampling scheme : Resampling.values()) {
            FilterSummary summary = Installed.filter(MODEL, EngineKind.SIMD)
                    .particles(particles)
                    .replicates(40_000)
                    .resample(scheme)
                    .resampleWhen(Trigger.ess(essFraction))
                    .summarize(Data.of("y", y));
            double error = summary.logLikelihoodError().orElseThrow();
            assertThat(error).isLessThan(0.02);
            assertThat(summary.logLikelihood()).isCloseTo(KALMAN.logLikelihood(y), within(ERRORS * error));
        }
    }

    @Test
    void theStandardErrorMatchesTheSpreadOverSeeds() {
        Data data = Data.of("y", KALMAN.simulate(10, 2));
        double exact = KALMAN.logLikelihood(KALMAN.simulate(10, 2));
        int seeds = 200;
        double squares = 0;
        for (int seed = 0; seed < seeds; seed++) {
            FilterSummary summary = ParticleFilter.of(MODEL)
                    .particles(200)
                    .replicates(50)
                    .seed(seed)
                    .summarize(data);
            squares += Math.pow(
                    (summary.logLikelihood() - exact)
                            / summary.logLikelihoodError().orElseThrow(),
                    2);
        }
        assertThat(squares / seeds).isCloseTo(1, within(ERRORS * Math.sqrt(2.0 / seeds)));
    }

    @OnEveryEngine
    void matchesTheForwardAlgorithm(EngineKind engine) {
        Model model = Model.parse("""
                const level = [-1, 2]
                const stay = [0.9, 0.7]
                initial { s ~ categorical([0.5, 0.5]) }
                transition { let stays ~ bernoulli(stay[s]); s = if stays then s else 3 - s }
                observe { y ~ normal(level[s], 1.5) }
                """);
        double[] y = {0.1, 2.5, 1.9, -1.2, -0.3, 0.6, 3.1, -2};
        FilterResult result = Installed.filter(model, engine).particles(30_000).run(Data.of("y", y));
        double second = 0.5;
        for (int row = 0; row < y.length; row++) {
            double low = (1 - second) * NormalDistribution.of(-1, 1.5).density(y[row]);
            double high = second * NormalDistribution.of(2, 1.5).density(y[row]);
            second = high / (low + high);
            Estimate estimate = result.estimates().get(row);
            double error = ERRORS * INHERITED / Math.sqrt(estimate.ess());
            assertThat(estimate.mean("s")).isCloseTo(1 + second, within(error * Math.sqrt(second * (1 - second))));
            assertThat(estimate.logPredictive()).isCloseTo(Math.log(low + high), within(error));
            second = 0.7 * second + 0.1 * (1 - second);
        }
    }

    @OnEveryEngine
    void aFarOutlierLeavesAFiniteLikelihood(EngineKind engine) {
        for (Precision precision : Precision.values()) {
            FilterResult result =
                    Installed.filter(MODEL, engine).precision(precision).run(Data.of("y", 0, 1000, Double.NaN));
            // The nearest of 10,000 particles lies between 3 and 7 from 0.
            assertThat(result.logLikelihood()).isBetween(-997.0 * 997 / 2, -993.0 * 993 / 2);
            assertThat(result.ess()[1]).isCloseTo(1, within(0.01));
            assertThat(result.ess()[2]).isEqualTo(10_000);
        }
    }
}
