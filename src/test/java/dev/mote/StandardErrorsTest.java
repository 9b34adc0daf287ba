package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The error bars of single runs, against those runs' real distances from the Kalman filter. */
class StandardErrorsTest {
    private static final Kalman KALMAN = new Kalman(0, 1, 0.9, 1, 1);
    private static final double[] Y = KALMAN.simulate(24, 2);
    private static final int RUNS = 120;
    private static final ParticleFilter FILTER = ParticleFilter.of(KALMAN.model())
            .engine(EngineKind.SIMD)
            .threads(1)
            .particles(400)
            .standardErrors();

    static Stream<Named<ParticleFilter>> filters() {
        return Stream.of(
                Named.of("the defaults", FILTER),
                Named.of("multinomial", FILTER.resample(Resampling.MULTINOMIAL).resampleWhen(Trigger.always())),
                Named.of(
                        "systematic, with a lag",
                        FILTER.resample(Resampling.SYSTEMATIC).standardErrors(5)),
                Named.of(
                        "residual, with a priority",
                        FILTER.resample(Resampling.RESIDUAL).priority(0.5)),
                Named.of(
                        "fully adapted",
                        FILTER.proposal(Proposal.OPTIMAL)
                                .auxiliary(Auxiliary.OPTIMAL)
                                .resampleWhen(Trigger.always())));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void theErrorBarsCoverTheExactAnswers(ParticleFilter filter) {
        List<FilterSummary> runs = IntStream.range(0, RUNS)
                .mapToObj(seed -> filter.seed(seed).summarize(Data.of("y", Y)))
                .toList();
        double mean = KALMAN.filter(Y).getLast().mean();
        assertCalibrated(runs, run -> run.logLikelihood() - KALMAN.logLikelihood(Y), FilterSummary::logLikelihoodError);
        assertCalibrated(
                runs, run -> run.last().mean("x") - mean, run -> run.last().meanError("x"));
    }

    @Test
    void withoutResamplingTheyAreThoseOfImportanceSampling() {
        try (OnlineFilter filter = FILTER.resampleWhen(Trigger.never()).seed(1).start()) {
            filter.update(Map.of("y", 0.3));
            Estimate estimate = filter.update(Map.of("y", -0.2));
            double[] x = filter.particles("x");
            double[] weights = filter.weights();
            double squares = IntStream.range(0, x.length)
                    .mapToDouble(i -> Math.pow(weights[i] * (x[i] - estimate.mean("x")), 2))
                    .sum();
            assertThat(estimate.meanError("x").orElseThrow())
                    .isCloseTo(Math.sqrt(squares / (1 - 1 / estimate.ess())), within(1e-12));
            FilterSummary whole = FILTER.resampleWhen(Trigger.never()).seed(1).summarize(Data.of("y", 0.3, -0.2));
            assertThat(whole.logLikelihoodError().orElseThrow())
                    .isCloseTo(Math.sqrt(1 / estimate.ess() - 1.0 / x.length), within(1e-12));
        }
    }

    @Test
    void whereTooFewAncestorsSurviveItSaysSo() {
        double[] y = Y.clone();
        y[5] = 40;
        FilterResult result = FILTER.seed(1).run(Data.of("y", y));
        assertThat(result.estimates().get(4).meanError("x")).isPresent();
        assertThat(result.estimates().get(5).meanError("x")).isEmpty();
        assertThat(result.last().meanError("x")).isPresent();
        assertThat(result.logLikelihoodError()).isEmpty();
        assertThat(result.notes()).anyMatch(note -> note.startsWith("At row 6, too few ancestors"));
    }

    @Test
    void aFixedStateThatHasLostItsSpreadIsNotCalledExact() {
        Model model = Model.parse("initial { x ~ normal(0, 1) }\nobserve { y ~ normal(x, 0.01) }");
        double[] y = new double[60];
        Arrays.fill(y, 0.5);
        ParticleFilter filter =
                Installed.filter(model, EngineKind.SIMD).particles(100).standardErrors();
        Estimate alone =
                filter.resampleWhen(Trigger.always()).summarize(Data.of("y", y)).last();
        assertThat(alone.sd("x")).isZero();
        assertThat(alone.meanError("x")).isEmpty();
        // Here a rival of next to no weight lives on.
        assertThat(filter.summarize(Data.of("y", y)).last().meanError("x")).isEmpty();
    }

    @Test
    void aLoneSurvivorIsNotCalledExactButAConstantIs() {
        Estimate single =
                FILTER.particles(1).seed(1).summarize(Data.of("y", 0.3)).last();
        assertThat(single.meanError("x")).isEmpty();

        Model model = Model.parse("initial { x ~ normal(0, 1); c = 3 }\nobserve { y ~ normal(x, 1e-6) }");
        Estimate survivor = Installed.filter(model, EngineKind.SIMD)
                .particles(100)
                .standardErrors()
                .summarize(Data.of("y", 0.5))
                .last();
        assertThat(survivor.ess()).isEqualTo(1);
        assertThat(survivor.meanError("x")).isEmpty();
        assertThat(survivor.meanError("c")).hasValue(0);
    }

    @Test
    void overALongSeriesTheLikelihoodsErrorIsTheSpreadOfReplicates() {
        Data data = Data.of("y", KALMAN.simulate(200, 3));
        int replicates = 60;
        ParticleFilter filter = FILTER.particles(600);
        double[] logLikelihoods = new double[replicates];
        double claimed = 0;
        int told = 0;
        for (int seed = 0; seed < replicates; seed++) {
            FilterSummary run = filter.seed(seed).summarize(data);
            logLikelihoods[seed] = run.logLikelihood();
            claimed += Math.pow(run.logLikelihoodError().orElse(0), 2);
            told += run.logLikelihoodError().isPresent() ? 1 : 0;
        }
        double mean = Arrays.stream(logLikelihoods).average().orElseThrow();
        double real = Arrays.stream(logLikelihoods)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / (replicates - 1);
        assertThat(told).isGreaterThan(replicates * 9 / 10);
        assertThat(Math.log(claimed / told / real)).isCloseTo(0, within(4 * Math.sqrt(2.0 / replicates)));
    }

    /** Both are importance sampling, whose errors have closed forms in the weights. */
    @Test
    void veryEvenWeightsAndVeryRareEventsKeepTheirErrors() {
        Model model = Model.parse("initial { x ~ normal(0, 1) }\nobserve { y ~ normal(x, 1e4) }");
        FilterSummary even = Installed.filter(model, EngineKind.SIMD)
                .particles(1000)
                .standardErrors()
                .summarize(Data.of("y", 1));
        // The log-weights are −(x − 1)² / 2e8, and (x − 1)² has variance 6. Its sample's sd is good to about 5%.
        assertThat(even.logLikelihoodError().orElseThrow())
                .isCloseTo(Math.sqrt(6.0 / 1000) / 2e8, withinPercentage(20));

        Model rare = Model.parse("initial { k ~ bernoulli(0.5) }\nobserve { factor -30 * k }");
        Estimate last = Installed.filter(rare, EngineKind.SIMD)
                .particles(1000)
                .standardErrors()
                .summarize(Data.of("t", 1))
                .last();
        assertThat(last.meanError("k").orElseThrow())
                .isCloseTo(last.mean("k") * Math.sqrt(4.0 / 1000), withinPercentage(20));
    }

    @Test
    void aVarianceThatThePrecisionCannotHoldIsNotCalledExact() {
        Model model = Model.parse(
                "initial { x ~ normal(0, 1) }\nobserve { y ~ normal(x, 1) }\nreport big = 1e25 * x\nreport tiny = 1e-25 * x");
        FilterSummary run = Installed.filter(model, EngineKind.SIMD)
                .precision(Precision.FLOAT32)
                .standardErrors()
                .summarize(Data.of("y", 1));
        assertThat(run.last().meanError("x")).isPresent();
        assertThat(run.last().meanError("big")).isEmpty();
        assertThat(run.last().meanError("tiny")).isEmpty();
        assertThat(run.notes())
                .anyMatch(note -> note.contains("'big' is too large or too small"))
                .noneMatch(note -> note.contains("ancestors"));
    }

    @Test
    void theyMustBeAskedFor() {
        FilterSummary plain = Installed.filter(KALMAN.model(), EngineKind.SIMD).summarize(Data.of("y", 1));
        assertThat(plain.logLikelihoodError()).isEmpty();
        assertThatThrownBy(() -> plain.last().meanError("x")).hasMessageContaining("standardErrors()");
    }

    /** Each check allows 4 standard errors, and so fails by chance about once in 10^4. */
    private static void assertCalibrated(
            List<FilterSummary> runs,
            ToDoubleFunction<FilterSummary> distance,
            Function<FilterSummary, OptionalDouble> error) {
        List<FilterSummary> told =
                runs.stream().filter(run -> error.apply(run).isPresent()).toList();
        assertThat(told).hasSizeGreaterThan(RUNS * 9 / 10);
        double real = 0;
        double claimed = 0;
        double covered = 0;
        for (FilterSummary run : told) {
            double bar = error.apply(run).orElseThrow();
            real += Math.pow(distance.applyAsDouble(run), 2);
            claimed += bar * bar;
            covered += Math.abs(distance.applyAsDouble(run)) < 1.96 * bar ? 1 : 0;
        }
        assertThat(Math.log(claimed / real)).isCloseTo(0, within(4 * Math.sqrt(2.0 / told.size())));
        assertThat(covered / told.size()).isGreaterThan(0.95 - 4 * Math.sqrt(0.95 * 0.05 / told.size()));
    }
}
