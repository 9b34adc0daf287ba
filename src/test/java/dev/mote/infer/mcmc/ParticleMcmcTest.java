package dev.mote.infer.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.Monitor;
import dev.mote.Posterior;
import dev.mote.Precision;
import dev.mote.Sampler;
import dev.mote.Sampling;
import dev.mote.infer.QuadraturePosterior;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PMMH and particle Gibbs against exact posteriors, at sizes so small that any bias shows. */
class ParticleMcmcTest {
    private static final Model DRIFT = Model.parse("""
        param drift ~ uniform(0.2, 3)
        initial { x ~ normal(0, 1) }
        transition { x ~ normal(0.7 * x, drift) }
        observe { y ~ normal(x, 1) }
        """);
    private static final double[] Y = {0.3, 2.4, Double.NaN, -1.2, 0.9};
    private static final Data DATA = Data.of("y", Y);

    private static Sampler sampler(Model model, Sampling method, int particles) {
        return Sampler.of(Installed.filter(model, EngineKind.SIMD).threads(1).particles(particles))
                .method(method)
                .warmUp(200);
    }

    @ParameterizedTest
    @CsvSource({"PMMH, 2, 12000", "PMMH, 32, 2500", "GIBBS, 2, 5000", "GIBBS, 3, 3000", "GIBBS, 32, 1500"})
    void matchesTheKalmanPosterior(Sampling method, int particles, int draws) {
        QuadraturePosterior.of(0.2, 3, drift -> new Kalman(0, 1, 0.7, drift, 1).logLikelihood(Y))
                .check(sampler(DRIFT, method, particles).draws(draws).run(DATA), "drift");
    }

    /** The state has no draw at the start, and a second one follows it and the parameter at every row. */
    @ParameterizedTest
    @ValueSource(strings = {"start 0", ""})
    void gibbsTakesStatesThatAreFunctionsOfAParameter(String start) {
        Model model = Model.parse(start + """

            param first ~ uniform(-3, 3)
            initial { x = first; pull = 0.7 * first }
            transition { x ~ normal(pull, 1); pull = 0.7 * x }
            observe { y ~ normal(x, 1) }
            """);
        QuadraturePosterior.of(
                        -3,
                        3,
                        first -> (start.isEmpty()
                                        ? new Kalman(first, 0, 0.7, 1, 1)
                                        : new Kalman(0.7 * first, 1, 0.7, 1, 1))
                                .logLikelihood(Y))
                .check(sampler(model, Sampling.GIBBS, 3).draws(2500).run(DATA), "first");
    }

    /** Without ancestor sampling, three particles would never change the start of so long a path, on which the parameter rests. */
    @Test
    @Tag("long")
    void gibbsMixesAtTheStartOfALongSeries() {
        Model model = Model.parse("""
            param first ~ uniform(-6, 6)
            initial { x ~ normal(first, 1) }
            transition { x ~ normal(0.7 * x, 1) }
            observe { y ~ normal(x, 1) }
            """);
        double[] y = new Kalman(0, 1, 0.7, 1, 1).simulate(70, 4);
        QuadraturePosterior.of(-6, 6, first -> new Kalman(first, 1, 0.7, 1, 1).logLikelihood(y))
                .check(
                        sampler(model, Sampling.GIBBS, 3)
                                .precision(Precision.FLOAT32)
                                .draws(2000)
                                .run(Data.of("y", y)),
                        "first");
    }

    @ParameterizedTest
    @CsvSource({"PMMH, 4", "GIBBS, 2"})
    void matchesTheForwardAlgorithmWithInputsAndGaps(Sampling method, int particles) {
        Model model = Model.parse("""
            param rate ~ uniform(0.05, 2)
            input gain
            initial { on ~ bernoulli(0.5) }
            transition { on ~ bernoulli(0.5 + (on - 0.5) * exp(-rate * dt)) }
            observe { y ~ normal(gain * on, 1) }
            """);
        double[] times = {0, 0.5, 2, 2.2, 3, 5};
        double[] gains = {3, 2, 3, 4, 1, 3};
        double[] y = {3.1, 1.6, 2.8, 3.5, 0.2, -0.4};
        QuadraturePosterior exact = QuadraturePosterior.of(0.05, 2, rate -> {
            double on = 0.5;
            double sum = 0;
            for (int row = 0; row < y.length; row++) {
                on = row == 0 ? on : 0.5 + (on - 0.5) * Math.exp(-rate * (times[row] - times[row - 1]));
                double ifOn = on * Math.exp(-0.5 * Math.pow(y[row] - gains[row], 2));
                double total = ifOn + (1 - on) * Math.exp(-0.5 * y[row] * y[row]);
                on = ifOn / total;
                sum += Math.log(total);
            }
            return sum;
        });
        exact.check(
                sampler(model, method, particles)
                        .draws(5000)
                        .run(Data.of("t", times).with("gain", gains).with("y", y)),
                "rate");
    }

    @ParameterizedTest
    @EnumSource(names = {"PMMH", "GIBBS"})
    void zeroLikelihoodIsARejectionAndTheModelStaysInsideThePrior(Sampling method) {
        Model model = Model.parse("""
            param reach = 1.5 ~ uniform(1, 4)
            initial { x ~ normal(0, sqrt(reach - 1) * sqrt(4 - reach) + 1) }
            observe { y ~ uniform(-reach, reach) }
            transition { x ~ normal(0, 1) }
            """);
        Posterior posterior = sampler(model, method, 2).draws(2000).run(Data.of("y", 3));
        assertThat(Arrays.stream(posterior.draws("reach")).min().orElseThrow()).isGreaterThanOrEqualTo(3);
        QuadraturePosterior.of(3, 4, reach -> -Math.log(reach)).check(posterior, "reach");
        assertThatThrownBy(() -> sampler(model, method, 2).run(Data.of("y", 5)))
                .isInstanceOf(FilterException.class)
                .hasMessageContaining("zero at all 200 starting points");
    }

    @ParameterizedTest
    @EnumSource(names = {"PMMH", "GIBBS", "SMC2", "LIU_WEST"})
    void aNanIsReportedWithItsParameters(Sampling method) {
        Model model = Model.parse("""
            param variance = 2 ~ uniform(-0.1, 3)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(0, 1) }
            observe { y ~ normal(0, sqrt(variance + 0 * x)) }
            """);
        assertThatThrownBy(() -> sampler(model, method, 8).draws(2000).run(Data.of("y", 0.01)))
                .isInstanceOf(FilterException.class)
                .hasMessageContainingAll("model:4", "sqrt(-", "variance = -");
    }

    @Test
    void theWarmUpFindsScalesThatAreFarApartAndCorrelated() {
        Model model = Model.parse("""
            param a ~ normal(0, 1000)
            param b ~ normal(0, 1)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(0, 1) }
            observe { y ~ normal(a, 10); z ~ normal(b + a / 1000, 0.001) }
            """);
        Posterior posterior = sampler(model, Sampling.PMMH, 1)
                .warmUp(1000)
                .run(Data.of("y", 500).with("z", 1));
        assertThat(posterior.notes()).isEmpty();
        assertThat(posterior.mean("a"))
                .isCloseTo(500, within(4 * posterior.meanError("a").orElseThrow()));
        assertThat(posterior.sd("b"))
                .isCloseTo(0.01005, within(4 * posterior.meanError("b").orElseThrow()));
    }

    @Test
    void noisyFiltersGrowOrAreWarnedOf() {
        Model sharp = Model.parse("""
            param slope = 0.7 ~ uniform(-1, 1)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(slope * x, 1) }
            observe { y ~ normal(x, 0.03) }
            """);
        Data data = Data.of("y", new Kalman(0, 1, 0.7, 1, 0.03).simulate(20, 2));
        Posterior chosen = Sampler.of(sharp).seed(1).warmUp(50).draws(50).run(data);
        assertThat(chosen.info().particles()).isGreaterThan(256);
        assertThat(chosen.diagnostics().get("log_likelihood_sd")).isBetween(0.3, 1.6);
        assertThat(sampler(sharp, Sampling.PMMH, 64).draws(50).run(data).notes())
                .anyMatch(note -> note.contains("too noisy") && note.contains("Try particles("));
    }

    @Test
    void aChainStartsFromTheModelsValuesUnderAnyPrior() {
        Model model = Model.parse("""
            param q = 1500 ~ inv_gamma(0.001, 0.001)
            param a ~ uniform(0, 1)
            param b = 0.9 ~ uniform(0, 1 - a)
            initial { x ~ normal(0, 1) }
            observe { y ~ normal(x, sqrt(q)) }
            """);
        Posterior posterior =
                sampler(model, Sampling.PMMH, 1).chains(1).warmUp(0).draws(1).run(Data.of("y", 40, -40));
        assertThat(posterior.mean("q")).isBetween(100.0, 20_000.0);
        assertThat(posterior.notes()).anyMatch(note -> note.contains("No step") || note.contains("worth only"));
    }

    @Test
    void aPilotThatFindsNoLikelihoodTakesMoreParticles() {
        Model model = Model.parse("""
            param m = 0 ~ uniform(-0.1, 0.1)
            initial { x ~ normal(m, 1) }
            transition { x ~ normal(m, 1) }
            observe { y ~ uniform(x - 0.001, x + 0.001) }
            """);
        assertThat(Sampler.of(model)
                        .seed(1)
                        .chains(1)
                        .warmUp(2)
                        .draws(2)
                        .run(Data.of("y", new double[12]))
                        .info()
                        .particles())
                .isGreaterThan(1000);
    }

    @Test
    void float32IsWarnedOfOrRefused() {
        Model far = Model.parse(
                "param s ~ uniform(1, 2); initial { x ~ normal(5e6, 1) }; transition { x ~ normal(x, 1) }; observe { y"
                        + " ~ normal(x, s) }");
        assertThat(sampler(far, Sampling.PMMH, 8)
                        .precision(Precision.FLOAT32)
                        .draws(9)
                        .run(Data.of("y", 5e6, 5e6, 5e6))
                        .notes())
                .anyMatch(note -> note.contains("precision(Precision.FLOAT64)"));
        Model tiny = Model.parse(
                "param a ~ uniform(0.01, 0.02); initial { x ~ gamma(a, 1) }; transition { x ~ gamma(a, 1) }; observe {"
                        + " y ~ poisson(x) }");
        assertThatThrownBy(() -> sampler(tiny, Sampling.GIBBS, 8)
                        .precision(Precision.FLOAT32)
                        .run(Data.of("y", 0, 0, 0)))
                .hasMessageContaining("too small for its precision");
    }

    @Test
    void aChainDoesNotDependOnTheOthers() {
        for (Sampling method : List.of(Sampling.PMMH, Sampling.GIBBS)) {
            Sampler sampler = sampler(DRIFT, method, 8).warmUp(20).draws(30);
            assertThat(sampler.chains(3).run(DATA).draws("drift"))
                    .startsWith(sampler.chains(1).run(DATA).draws("drift"));
        }
    }

    @Test
    void aCancelledChainKeepsItsDraws() {
        Sampler sampler = sampler(DRIFT, Sampling.PMMH, 8).chains(1).draws(100);
        Function<Integer, Posterior> stoppedAfter = iterations -> sampler.monitor(new Monitor() {
                    private long done;

                    @Override
                    public void progress(long now, long total) {
                        done = now;
                    }

                    @Override
                    public boolean isCancelled() {
                        return done >= iterations;
                    }
                })
                .run(DATA);
        Posterior stopped = stoppedAfter.apply(230);
        assertThat(stopped.isComplete()).isFalse();
        assertThat(stopped.draws("drift"))
                .containsExactly(Arrays.copyOf(sampler.run(DATA).draws("drift"), 30));
        assertThatThrownBy(() -> stoppedAfter.apply(100))
                .isInstanceOf(CancellationException.class)
                .hasMessageContaining("warm-up");
    }

    @Test
    void gibbsRefusesPathsThatHaveNoDensity() {
        Model stepped = Model.parse("""
            param s ~ uniform(1, 2)
            initial { x ~ normal(0, 1) }
            transition every 0.5 { x ~ normal(x, s * sqrt(dt)) }
            observe { y ~ normal(x, 1) }
            """);
        assertThatThrownBy(() -> sampler(stepped, Sampling.GIBBS, 8).run(DATA))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("sub-steps", "These do: PMMH, SMC2, LIU_WEST.");
        Model drawing = Model.parse(
                "param s ~ uniform(1, 2); initial { x ~ normal(0, 1) }; transition { x ~ normal(x, s) }; observe { let"
                        + " e ~ normal(0, 1); y ~ normal(x + e, 1) }");
        assertThatThrownBy(() -> sampler(drawing, Sampling.GIBBS, 8).run(DATA))
                .hasMessageContaining("'observe' has a draw of its own");
        Model timed = Model.parse("""
            param s ~ uniform(1, 2)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(x, s * sqrt(dt)) }
            observe { y ~ normal(x, 1) }
            """);
        assertThatThrownBy(() -> sampler(timed, Sampling.GIBBS, 8)
                        .run(Data.of("t", 1, 2, 2).with("y", 0, 1, 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("at t 2", "method(Sampling.PMMH)");
    }
}
