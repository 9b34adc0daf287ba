package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.program.Real;
import dev.mote.program.Type;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class DensityTest {
    /** A density sums a few terms, each good to a few ulps. Those of a shape below 10 are as large as 13. */
    private static final double EPSILONS = 32;

    @Test
    void everyFamilyIsTested() {
        // CircularTest and CategoriesTest have these.
        Stream<String> apart = Stream.of("wrapped_normal", "von_mises", "beta_binomial", "weibull");
        assertThat(Stream.concat(
                        apart,
                        ReferenceDistribution.ALL.stream()
                                .map(ReferenceDistribution::family)
                                .distinct()))
                .containsExactlyInAnyOrderElementsOf(DistributionFamily.NAMES);
    }

    @ParameterizedTest
    @FieldSource("dev.mote.math.ReferenceDistribution#ALL")
    void theTextbookAgreesWithTheLibrary(ReferenceDistribution reference) {
        MaxError maxError = new MaxError("the library's " + reference);
        for (double x : reference.quantiles()) {
            double library = reference.library().logDensity().applyAsDouble(x);
            if (isInside(reference, x)) {
                maxError.add(
                        Math.abs(TextbookDensities.logDensity(reference, x) - library) / (1 + Math.abs(library)), x);
            }
        }
        // The library's own terms cancel: they reach 1e9 here, and it has 16 digits.
        maxError.assertAtMost(1e-6);
    }

    @ParameterizedTest
    @FieldSource("dev.mote.math.ReferenceDistribution#ALL")
    void isAccurateFromTheCentreToTheFarTails(ReferenceDistribution reference) {
        DoubleStream far = DoubleStream.of(-1e15, -1, 0, 0x1p-126, 1e-20, 0.5, 1, 2, 9, 10, 11, 1e3, 1e15, 1e30, 3e38);
        double[] points = DoubleStream.concat(DoubleStream.of(reference.quantiles()), far)
                .map(Type.F32::round)
                .filter(x -> isInside(reference, x))
                // Their stated range ends where the distance in scales overflows.
                .filter(x -> x < 1e38 || !List.of("student_t", "cauchy").contains(reference.family()))
                .toArray();
        MaxError maxError = new MaxError("density of " + reference);
        for (double x : points) {
            double truth = TextbookDensities.logDensity(reference, x);
            for (TestedDistribution tested : reference.cases()) {
                Type type = Type.real(tested.precision());
                // Observations are shared; states, which a proposal scores, vary.
                for (ArgumentKind value : tested.given() == ArgumentKind.VARYING
                        ? List.of(ArgumentKind.SHARED, ArgumentKind.VARYING)
                        : List.of(ArgumentKind.VARYING)) {
                    double score = tested.score(value, x);
                    boolean overflows = truth < -type.largest() / 4 && score < -type.largest() / 8;
                    double error = Math.abs(score - truth) / (type.epsilon() * scale(reference, x, truth));
                    maxError.add(overflows ? 0 : error, x, type.width(), score, truth);
                }
            }
        }
        maxError.assertAtMost(EPSILONS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            normal 0 1       | Infinity -Infinity
            lognormal 0 1    | 0 -1 Infinity
            uniform 2 3      | 1.999 3.001 Infinity
            student_t 3 0 1  | Infinity -Infinity
            cauchy 0 1       | Infinity -Infinity
            laplace 0 1      | Infinity -Infinity
            half_normal 1    | -1e-30 Infinity
            exponential 1    | -1e-30 Infinity
            gamma 2 1        | 0 -1 Infinity
            inv_gamma 2 1    | 0 -1 Infinity
            beta 2 2         | 0 1 -0.1 1.1 Infinity
            bernoulli 0.5    | -1 0.5 2
            bernoulli 1      | 0
            bernoulli 0      | 1
            binomial 5 0.5   | -1 2.5 6 Infinity
            binomial 0 0.5   | 1
            binomial 5 0     | 1 5
            binomial 5 1     | 0 4
            poisson 3        | -1 0.5 Infinity
            poisson 0        | 1 1000
            neg_binomial 3 2 | -1 0.5 Infinity
            neg_binomial 0 2 | 1 1000
            """)
    void isZeroOutsideTheSupport(String reference, String values) {
        for (TestedDistribution tested : ReferenceDistribution.parse(reference).cases()) {
            for (String value : values.split(" ")) {
                for (ArgumentKind given : ArgumentKind.values()) {
                    assertThat(tested.score(given, Double.parseDouble(value)))
                            .as("%s at %s", tested, value)
                            .isEqualTo(Double.NEGATIVE_INFINITY);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "poisson 0, 0, 1",
        "bernoulli 1, 1, 1",
        "bernoulli 0, 0, 1",
        "binomial 0 0.3, 0, 1",
        "binomial 0 1, 0, 1",
        "binomial 7 1, 7, 1",
        "binomial 1e7 0, 0, 1",
        "neg_binomial 0 2, 0, 1",
        "gamma 1 3, 0, 3",
        "gamma 0.5 3, 0, Infinity",
        "beta 1 4, 0, 4",
        "beta 4 1, 1, 4",
        "beta 0.5 0.5, 1, Infinity",
        "uniform 2 4, 2, 0.5",
        "uniform 2 4, 4, 0.5",
        "exponential 3, 0, 3"
    })
    void hasItsLimitAtAnEdge(String reference, double x, double density) {
        for (TestedDistribution tested : ReferenceDistribution.parse(reference).cases()) {
            double epsilon = Type.real(tested.precision()).epsilon();
            for (ArgumentKind given : ArgumentKind.values()) {
                assertThat(tested.score(given, x)).as("%s", tested).isCloseTo(Math.log(density), within(2 * epsilon));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1e4, -200, -30, -1, 0, 0.25, 20, 50, 1e4})
    void bernoulliIsScoredFromItsLogit(double z) {
        for (TestedDistribution tested :
                TestedDistribution.all(logit -> new Bernoulli(Exponentials.inverseLogit(logit.getFirst())), z)) {
            Type type = Type.real(tested.precision());
            // A constant inv_logit(z) is folded to a plain number before the distribution sees it.
            for (int x = 0; x <= 1 && tested.given() != ArgumentKind.CONSTANT; x++) {
                double signed = x == 1 ? z : -z;
                ExactValue truth = ExactValue.of(Math.min(signed, 0) - StrictMath.log1p(StrictMath.exp(-Math.abs(z))));
                assertThat(truth.ulpsFrom(tested.score(ArgumentKind.SHARED, x), type))
                        .as("%s", tested)
                        .isLessThan(4);
            }
        }
    }

    /** Such a scale takes a short cut, and may lie beyond float32's range. */
    @ParameterizedTest
    @ValueSource(strings = {"normal 0", "laplace 0", "cauchy 0", "student_t 3 0", "half_normal", "lognormal 0"})
    void aScaleMayBeAnExponential(String leading) {
        for (double logScale : new double[] {-120, -3, 0.5, 120}) {
            ReferenceDistribution reference = ReferenceDistribution.parse(leading + " " + logScale);
            int last = reference.arguments().length - 1;
            Function<List<Real>, Distribution> factory = reals -> {
                Real[] arguments = reals.toArray(Real[]::new);
                arguments[last] = Exponentials.exp(arguments[last]);
                return TestedDistribution.family(reference.family()).apply(List.of(arguments));
            };
            double[] plain = reference.arguments().clone();
            plain[last] = Math.exp(logScale);
            double x = (reference.family().equals("lognormal") ? 1 : 0) + (logScale < -100 ? 0 : 2);
            double truth = TextbookDensities.logDensity(new ReferenceDistribution(reference.family(), plain), x);
            for (TestedDistribution tested : TestedDistribution.all(factory, reference.arguments())) {
                double tolerance = EPSILONS * Type.real(tested.precision()).epsilon() * (1 + Math.abs(truth));
                assertThat(tested.score(ArgumentKind.VARYING, x))
                        .as("%s", tested)
                        .isCloseTo(truth, within(tolerance));
            }
        }
    }

    private static boolean isInside(ReferenceDistribution reference, double x) {
        double[] arguments = reference.arguments();
        return switch (reference.family()) {
            case "lognormal", "gamma", "inv_gamma" -> x > 0;
            case "half_normal", "exponential" -> x >= 0;
            case "uniform" -> x >= arguments[0] && x <= arguments[1];
            case "beta" -> x > 0 && x < 1;
            case "bernoulli" -> x == 0 || x == 1;
            case "binomial" -> x >= 0 && x % 1 == 0 && x <= arguments[0];
            default -> !reference.isDiscrete() || (x >= 0 && x % 1 == 0);
        };
    }

    /** The size of the terms that make up a log-density. */
    private static double scale(ReferenceDistribution reference, double x, double truth) {
        double[] arguments = reference.arguments();
        double size = 1 + Math.abs(truth);
        return switch (reference.family()) {
            case "gamma", "inv_gamma", "beta" -> size + Math.abs(Math.log(x));
            // The rounding of log x is magnified by z / sdlog.
            case "lognormal" ->
                size + Math.abs(Math.log(x)) * (1 + Math.abs(Math.log(x) - arguments[0]) / Math.pow(arguments[1], 2));
            default -> size;
        };
    }
}
