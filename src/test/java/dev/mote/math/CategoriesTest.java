package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.program.Real;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The multinomial, the Euler-multinomial, the Dirichlet and the beta-binomial, against their textbook formulas and marginals. */
class CategoriesTest {
    private static final double BLANK = Double.NaN;
    private static final int DRAWS = 100_000;
    private static final Function<List<Real>, Distribution> MULTINOMIAL =
            x -> Multinomial.of(x.getFirst(), x.subList(1, x.size()));
    private static final Function<List<Real>, Distribution> EULER =
            x -> Multinomial.ofRates(x.getFirst(), x.subList(2, x.size()), x.get(1));
    private static final Function<List<Real>, Distribution> BETA_BINOMIAL = TestedDistribution.family("beta_binomial");

    @Test
    void aMultinomialScoresTheCountsThatArePresent() {
        double[] arguments = {40, 0.25, 0.625, 0.125};
        assertScores(MULTINOMIAL, arguments, multinomial(10, 0.25, 24, 0.625, 6, 0.125), 10, 24, 6);
        assertScores(MULTINOMIAL, arguments, multinomial(40, 0.125), 0, 0, 40);
        assertScores(MULTINOMIAL, arguments, multinomial(24, 0.625, 16, 0.375), BLANK, 24, BLANK);
        assertScores(MULTINOMIAL, arguments, multinomial(10, 0.25, 24, 0.625, 6, 0.125), BLANK, 24, 6);
        for (double[] impossible : new double[][] {{10, 24, 5}, {10, 40, BLANK}, {10.5, 23.5, 6}, {-1, 35, 6}}) {
            assertScores(MULTINOMIAL, arguments, Double.NEGATIVE_INFINITY, impossible);
        }
        assertScores(MULTINOMIAL, new double[] {5, 1, 0, 0}, 0, 5, 0, 0);
        assertScores(MULTINOMIAL, new double[] {5, 1, 0, 0}, Double.NEGATIVE_INFINITY, 4, 0, 1);
        assertScores(MULTINOMIAL, new double[] {5, 1, 0x1p-60}, multinomial(4, 1, 1, 0x1p-60), 4, 1);
    }

    @Test
    void anEulerMultinomialHasOneMoreCategoryForThoseWhoStay() {
        double leaves = -Math.expm1(-0.5 * 2);
        assertScores(
                EULER,
                new double[] {30, 0.5, 1.5, 0.5},
                multinomial(12, 0.75 * leaves, 5, 0.25 * leaves, 13, 1 - leaves),
                12,
                5);
        assertScores(EULER, new double[] {30, 0.5, 0, 0}, 0, 0, 0);
        assertScores(EULER, new double[] {30, 0, 1, 2}, Double.NEGATIVE_INFINITY, 0, 1);
        assertScores(EULER, new double[] {3, 1, 50}, multinomial(2, 1, 1, Math.exp(-50)), 2);
        assertThat(new TestedDistribution(EULER, Precision.FLOAT64, ArgumentKind.VARYING, 3, 1, -1, 2)
                        .isValid(Distribution.Use.DRAW))
                .isFalse();
    }

    @Test
    void aDirichletScoresTheProportionsThatArePresent() {
        double[] alpha = {2.5, 0.5, 7};
        assertScores(Dirichlet::new, alpha, dirichlet(0.25, 2.5, 0.125, 0.5, 0.625, 7), 0.25, 0.125, 0.625);
        assertScores(Dirichlet::new, alpha, dirichlet(1, 2.5, 0x1p-60, 0.5, 0x1p-70, 7), 1, 0x1p-60, 0x1p-70);
        assertScores(Dirichlet::new, alpha, BetaDistribution.of(0.5, 9.5).logDensity(0.125), BLANK, 0.125, BLANK);
        assertScores(Dirichlet::new, alpha, dirichlet(0.25, 2.5, 0.125, 0.5, 0.625, 7), 0.25, BLANK, 0.625);
        for (double[] impossible :
                new double[][] {{0.25, 0.125, 0.5}, {0.75, BLANK, 0.5}, {-0.25, 0.625, 0.625}, {1, 0, 0}}) {
            assertScores(Dirichlet::new, alpha, Double.NEGATIVE_INFINITY, impossible);
        }
    }

    @ParameterizedTest
    @CsvSource({"20, 2, 3", "1000, 0.25, 0.5", "100000, 5000, 3", "0, 1, 1"})
    void aBetaBinomialIsItsRatioOfBetaFunctions(int n, double a, double b) {
        IntToDoubleFunction logMass = x -> LogBeta.value(a + x, b + n - x)
                - LogBeta.value(a, b)
                - LogBeta.value(x + 1, n - x + 1)
                - Math.log(n + 1);
        for (int x : new int[] {0, n / 3, n - n / 1000, n}) {
            assertScores(BETA_BINOMIAL, new double[] {n, a, b}, logMass.applyAsDouble(x), x);
        }
        assertScores(BETA_BINOMIAL, new double[] {n, a, b}, Double.NEGATIVE_INFINITY, n + 1);
        double[] cumulative = IntStream.rangeClosed(0, n)
                .mapToDouble(x -> Math.exp(logMass.applyAsDouble(x)))
                .toArray();
        Arrays.parallelPrefix(cumulative, Double::sum);
        double[] cuts = DoubleStream.of(0, 0.1, 0.5, 0.9, 0.999, 0.9995)
                .map(part -> Math.floor(part * n))
                .distinct()
                .toArray();
        for (double[][] draws : draws(BETA_BINOMIAL, n, a, b)) {
            FrequencyCheck.assertFollows("beta_binomial", draws[0], cuts, cut -> cumulative[(int) cut]);
        }
    }

    @Test
    void countsAndTheirSumsAreBinomial() {
        double leaves = -Math.expm1(-0.5 * 2.5);
        for (double[][] draws : draws(EULER, 200, 0.5, 2, 0, 0.5)) {
            assertBinomial(draws[0], 200, 0.8 * leaves);
            assertThat(draws[1]).containsOnly(0);
            assertBinomial(draws[2], 200, 0.2 * leaves);
            assertBinomial(sum(draws[0], draws[2]), 200, leaves);
        }
        for (double[][] draws : draws(MULTINOMIAL, 30, 0.125, 0.75, 0.125)) {
            assertBinomial(draws[1], 30, 0.75);
            assertBinomial(draws[2], 30, 0.125);
            assertThat(sum(sum(draws[0], draws[1]), draws[2])).containsOnly(30);
        }
    }

    @Test
    void proportionsAndTheirSumsAreBeta() {
        double[] cuts = {1e-20, 1e-6, 0.01, 0.3, 0.7, 0.99};
        for (double[][] draws : draws(Dirichlet::new, 0.0625, 0.5, 2)) {
            FrequencyCheck.assertFollows(
                    "the first", draws[0], cuts, BetaDistribution.of(0.0625, 2.5)::cumulativeProbability);
            FrequencyCheck.assertFollows(
                    "the last", draws[2], cuts, BetaDistribution.of(2, 0.5625)::cumulativeProbability);
            FrequencyCheck.assertFollows(
                    "a sum", sum(draws[0], draws[1]), cuts, BetaDistribution.of(0.5625, 2)::cumulativeProbability);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.25, 2", "1, 0.5", "12, 1024"})
    void aWeibullIsTheLibrarys(double shape, double scale) {
        WeibullDistribution reference = WeibullDistribution.of(shape, scale);
        double[] cuts = DoubleStream.of(1e-6, 1e-3, 0.1, 0.5, 0.9, 0.999)
                .map(p -> (float) reference.inverseCumulativeProbability(p))
                .toArray();
        for (double x : cuts) {
            assertScores(TestedDistribution.family("weibull"), new double[] {shape, scale}, reference.logDensity(x), x);
        }
        assertScores(TestedDistribution.family("weibull"), new double[] {shape, scale}, Double.NEGATIVE_INFINITY, -1);
        for (double[][] draws : draws(TestedDistribution.family("weibull"), shape, scale)) {
            FrequencyCheck.assertFollows("weibull", draws[0], cuts, reference::cumulativeProbability);
        }
    }

    /** A density here is a sum of a few terms, each of up to about 20 beside the result. The formulas' own terms reach 1e5. */
    private static void assertScores(
            Function<List<Real>, Distribution> factory, double[] arguments, double expected, double... values) {
        for (TestedDistribution tested : TestedDistribution.all(factory, arguments)) {
            double tolerance = Double.isFinite(expected)
                    ? (8 * Type.real(tested.precision()).epsilon() + 1e-12) * (20 + Math.abs(expected))
                    : 0;
            assertThat(tested.score(ArgumentKind.VARYING, values))
                    .as("%s at %s", tested, Arrays.toString(values))
                    .isCloseTo(expected, within(tolerance));
        }
    }

    private static List<double[][]> draws(Function<List<Real>, Distribution> factory, double... arguments) {
        return Stream.of(Precision.values())
                .map(precision -> new SamplingKernel(
                                new TestedDistribution(factory, precision, ArgumentKind.VARYING, arguments))
                        .draw(DRAWS))
                .toList();
    }

    private static void assertBinomial(double[] draws, int n, double p) {
        BinomialDistribution reference = BinomialDistribution.of(n, p);
        double[] cuts = DoubleStream.of(1e-4, 0.02, 0.3, 0.7, 0.98, 0.9999)
                .map(reference::inverseCumulativeProbability)
                .distinct()
                .toArray();
        FrequencyCheck.assertFollows("binomial " + p, draws, cuts, cut -> reference.cumulativeProbability((int) cut));
    }

    private static double[] sum(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
    }

    /** Takes each category's count and probability. */
    private static double multinomial(double... pairs) {
        double n = 0;
        double sum = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            n += pairs[i];
            sum += pairs[i] * Math.log(pairs[i + 1]) - logGamma(pairs[i] + 1);
        }
        return sum + logGamma(n + 1);
    }

    /** Takes each proportion and its alpha. */
    private static double dirichlet(double... pairs) {
        double total = 0;
        double sum = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            total += pairs[i + 1];
            sum += (pairs[i + 1] - 1) * Math.log(pairs[i]) - logGamma(pairs[i + 1]);
        }
        return sum + logGamma(total);
    }

    private static double logGamma(double x) {
        return org.apache.commons.numbers.gamma.LogGamma.value(x);
    }
}
