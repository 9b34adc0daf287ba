package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.OnEveryEngine;
import dev.mote.OnlineFilter;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.SmoothResult;
import dev.mote.Smoother;
import dev.mote.Smoothing;
import dev.mote.Trigger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** FFBS and the two-filter smoother, against exact answers. */
class BackwardSmoothersTest {
    private static final Kalman LINEAR = new Kalman(0.5, 1, 0.9, 0.7, 1.2);
    private static final double[] Y = withGap(LINEAR.simulate(12, 3));
    private static final Data DATA = Data.of("y", Y);
    private static final int RUNS = 24;

    @ParameterizedTest
    @EnumSource(names = {"FFBS", "TWO_FILTER"})
    @Tag("long")
    void matchesTheKalmanSmootherAfterEachFilter(Smoothing method) {
        Model model = LINEAR.model();
        List<UnaryOperator<ParticleFilter>> filters = List.of(
                filter -> filter,
                filter -> filter.precision(Precision.FLOAT32).resample(Resampling.MULTINOMIAL),
                filter -> filter.proposal(Proposal.OPTIMAL).auxiliary(Auxiliary.OPTIMAL),
                filter -> filter.priority(0.5).resampleWhen(Trigger.always()),
                filter -> filter.particles(1000).replicates(4),
                filter -> filter.targetEss(2000, 10_000));
        for (UnaryOperator<ParticleFilter> variant : filters) {
            assertMatches(
                    variant.apply(ParticleFilter.of(model).particles(4000)), method, DATA, ExactSmoother.of(LINEAR, Y));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"FFBS", "TWO_FILTER"})
    void matchesForwardBackward(Smoothing method) {
        double[] y = ExactSmoother.regimeData(15);
        assertMatches(
                ParticleFilter.of(Model.parse(ExactSmoother.REGIMES)).particles(4000),
                method,
                Data.of("y", y),
                ExactSmoother.ofRegimes(y));
    }

    /** In the second model, a state that is not linear carries part of the linear model's noise. */
    @ParameterizedTest
    @EnumSource(names = {"FFBS", "TWO_FILTER"})
    @Tag("long")
    void matchesTheKalmanSmootherAfterMarginalising(Smoothing method) {
        Model partly = Model.parse("""
            initial { e ~ lognormal(0, 1); x ~ normal(0.5, 1) }
            transition { e ~ lognormal(0, 0.5); x ~ normal(0.9 * x + log(e), sqrt(0.24)) }
            observe { y ~ normal(x, 1.2) }
            """);
        ExactSmoother answer = ExactSmoother.of(LINEAR, Y);
        assertMatches(ParticleFilter.of(LINEAR.model()).marginalize().particles(1), method, DATA, answer);
        assertMatches(ParticleFilter.of(partly).marginalize().particles(2000), method, DATA, answer);
    }

    @Test
    void warnsOfRowsThatRestOnFewParticles() {
        Smoother smoother = Smoother.of(ParticleFilter.of(LINEAR.model()).seed(1));
        assertThat(smoother.run(Data.of("y", 0, 0, 0)).filter().notes()).isEmpty();
        assertThat(smoother.run(Data.of("y", 0, 0, 14)).filter().notes())
                .anyMatch(note -> note.contains("rest on few ancestors"));
    }

    /** Each is the linear model in disguise. A wrong slope would be a wrong density, as the slopes depend on the past. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s = exp(x) | log(s) | let e ~ normal(0, 0.7); s = s^0.9 * exp(e)",
                "s = exp(x) | log(s) | let e ~ lognormal(0, 0.7); s = s^0.9 / e",
                "s = exp(x) | log(s) | let e ~ lognormal(0, 0.7); s = e / s^(-0.9)",
                "s = inv_logit(x) | logit(s) | let e ~ normal(0, 0.7 * s); s = inv_logit(0.9 * logit(s) - e / s)",
                "s = x | s | let e ~ lognormal(-0.9 * s, 0.7); let unused ~ gamma(2, 1); s = -log(e)"
            })
    @Tag("long")
    void derivesTheDensityByChangeOfVariables(String start, String back, String move) {
        Model model = Model.parse("initial { x ~ normal(0.5, 1); " + start + " }\ntransition { " + move + "; x = "
                + back + " }\nobserve { y ~ normal(x, 1.2) }");
        for (Smoothing method : List.of(Smoothing.FFBS, Smoothing.TWO_FILTER)) {
            assertMatches(ParticleFilter.of(model).particles(4000), method, DATA, ExactSmoother.of(LINEAR, Y));
        }
    }

    /** With few particles the filter is far from Kalman's, but FFBS must still sample that filter's own backward kernel. */
    @Test
    void ffbsMatchesTheQuadraticSmootherOnTheSameParticles() {
        int seeds = 400;
        double[][] gaps = new double[Y.length][seeds];
        ParticleFilter few = ParticleFilter.of(LINEAR.model())
                .particles(6)
                .resample(Resampling.MULTINOMIAL)
                .resampleWhen(Trigger.always());
        for (int seed = 0; seed < seeds; seed++) {
            double[] exact = quadratic(few.seed(seed));
            double[] found = Smoother.of(few.seed(seed)).paths(50).run(DATA).mean("x");
            for (int row = 0; row < Y.length; row++) {
                gaps[row][seed] = found[row] - exact[row];
            }
        }
        Arrays.stream(gaps).forEach(row -> assertCentredOn(row, 0));
    }

    @Test
    void pathsHaveTheJointDistributionOfNeighbouringRows() {
        double[] covariances = IntStream.range(0, RUNS)
                .mapToDouble(seed -> {
                    SmoothResult result = Smoother.of(
                                    ParticleFilter.of(LINEAR.model()).seed(seed))
                            .keepPaths()
                            .run(DATA);
                    double[] first = result.rows().get(0).paths("x");
                    double[] second = result.rows().get(1).paths("x");
                    return IntStream.range(0, first.length)
                                    .mapToDouble(i -> first[i] * second[i])
                                    .average()
                                    .orElseThrow()
                            - result.mean("x")[0] * result.mean("x")[1];
                })
                .toArray();
        double filtered = Math.pow(LINEAR.filter(Y).getFirst().sd(), 2);
        double gain = 0.9 * filtered / (0.81 * filtered + 0.49);
        assertCentredOn(covariances, gain * Math.pow(ExactSmoother.of(LINEAR, Y).sds()[1], 2));
    }

    @OnEveryEngine
    @Tag("long")
    void givesTheReferencesBits(EngineKind engine) {
        Model model = LINEAR.model();
        Data data = Data.of("y", 0.3, -1, 2);
        for (Smoothing method : List.of(Smoothing.FFBS, Smoothing.TWO_FILTER)) {
            List<SmoothResult> results = List.of(engine, EngineKind.REFERENCE).stream()
                    .map(kind -> Smoother.of(Installed.filter(model, kind)
                                    .particles(1100)
                                    .quantiles(0.1))
                            .method(method)
                            .run(data))
                    .toList();
            assertThat(results.getFirst().mean("x")).isEqualTo(results.getLast().mean("x"));
            assertThat(results.getFirst().quantile("x", 0.1))
                    .isEqualTo(results.getLast().quantile("x", 0.1));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "transition every 0.5 { x ~ normal(x, 1); v ~ normal(v, 1) } | sub-steps",
                "transition { v ~ normal(v, 1); x = x + v } | 'x' follows from the last row's",
                "transition { x ~ normal(x, 1) } | 'v' follows from the last row's",
                "transition { let s ~ gamma(2, 2); x ~ normal(x, s); v ~ normal(v, 1) } | the draw at model:2",
                "transition { let e ~ normal(0, 1); x = x + e^2; v ~ normal(v, 1) } | the draw at model:2"
            })
    void refusesAModelWithNoDensity(String transition, String reason) {
        Smoother smoother = Smoother.of(ParticleFilter.of(
                Model.parse("initial { x = 0; v = 0 }\n" + transition + "\nobserve { y ~ normal(x, 1) }")));
        assertThatThrownBy(() -> smoother.method(Smoothing.FFBS).run(DATA))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(reason, "These fit: FIXED_LAG, PATHS.");
    }

    @Test
    void rowsAtOneTimeShareTheirState() {
        ParticleFilter filter = ParticleFilter.of(Model.parse("initial { x ~ normal(0, 1) }\n"
                        + "transition { x ~ normal(x, sqrt(dt)) }\n"
                        + "observe { y ~ normal(x, 1) }"))
                .seed(1);
        Data data = Data.of("t", 1, 2, 2, 3).with("y", 0, 1, 2, 1);
        SmoothResult result = Smoother.of(filter).keepPaths().run(data);
        assertThat(result.rows().get(1).paths("x"))
                .isEqualTo(result.rows().get(2).paths("x"));
        assertThatThrownBy(
                        () -> Smoother.of(filter).method(Smoothing.TWO_FILTER).run(data))
                .isInstanceOf(FilterException.class)
                .hasMessageContainingAll("At t 2", "method(Smoothing.FFBS)");
    }

    @Test
    void refusesAHistoryThatWillNotFit() {
        Smoother smoother = Smoother.of(ParticleFilter.of(LINEAR.model()).particles(1_000_000));
        assertThatThrownBy(() -> smoother.run(Data.of("y", new double[1_000_000])))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("FFBS) would keep 16 TB", "FIXED_LAG (");
    }

    private static void assertMatches(ParticleFilter filter, Smoothing method, Data data, ExactSmoother answer) {
        List<SmoothResult> results = IntStream.range(0, RUNS)
                .mapToObj(seed -> Smoother.of(filter.seed(seed)).method(method).run(data))
                .toList();
        for (int row = 0; row < answer.means().length; row++) {
            int at = row;
            double[] means =
                    results.stream().mapToDouble(result -> result.mean("x")[at]).toArray();
            assertCentredOn(means, answer.means()[row]);
            assertCentredOn(
                    results.stream().mapToDouble(result -> result.sd("x")[at]).toArray(), answer.sds()[row]);
            // A large sd would let anything through.
            assertThat(sampleSd(means)).isLessThan(answer.sds()[row] / 5);
        }
    }

    /** With 23 degrees of freedom, 5.5 standard errors raise a false alarm in one check of 70,000. */
    private static void assertCentredOn(double[] values, double expected) {
        assertThat(Arrays.stream(values).average().orElseThrow())
                .isCloseTo(expected, within(5.5 * sampleSd(values) / Math.sqrt(values.length)));
    }

    private static double sampleSd(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Math.sqrt(Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / (values.length - 1));
    }

    /** The marginal smoother that weighs every pair of particles (Doucet, Godsill and Andrieu 2000). */
    private static double[] quadratic(ParticleFilter filter) {
        double[][] x = new double[Y.length][];
        double[][] weights = new double[Y.length][];
        try (OnlineFilter online = filter.start()) {
            for (int row = 0; row < Y.length; row++) {
                online.update(Map.of("y", Y[row]));
                x[row] = online.particles("x");
                weights[row] = online.weights();
            }
        }
        double[] means = new double[Y.length];
        for (int row = Y.length - 1; row >= 0; row--) {
            double[] own = x[row];
            double[] filtered = weights[row];
            weights[row] = row == Y.length - 1 ? filtered : new double[own.length];
            for (int child = 0; row < Y.length - 1 && child < own.length; child++) {
                double next = x[row + 1][child];
                double[] kernel = new double[own.length];
                Arrays.setAll(kernel, i -> filtered[i] * Math.exp(-0.5 * Math.pow((next - 0.9 * own[i]) / 0.7, 2)));
                for (int i = 0; i < own.length; i++) {
                    weights[row][i] += weights[row + 1][child]
                            * kernel[i]
                            / Arrays.stream(kernel).sum();
                }
            }
            for (int i = 0; i < own.length; i++) {
                means[row] += weights[row][i] * own[i];
            }
        }
        return means;
    }

    private static double[] withGap(double[] y) {
        y[4] = Double.NaN;
        return y;
    }
}
