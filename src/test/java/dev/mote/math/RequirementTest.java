package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.math.Distribution.Use;
import dev.mote.program.Real;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequirementTest {
    @ParameterizedTest
    @FieldSource("dev.mote.math.ReferenceDistribution#ALL")
    void validArgumentsPass(ReferenceDistribution reference) {
        assertThat(reference.cases()).allMatch(tested -> tested.isValid(Use.DRAW) && tested.isValid(Use.SCORE));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "normal 0 -1",
                "lognormal 0 -1",
                "uniform 2 1",
                "uniform 0 Infinity",
                "uniform -Infinity 0",
                "student_t 0 0 1",
                "student_t Infinity 0 1",
                "student_t 3 0 -1",
                "cauchy 0 -1",
                "laplace 0 -1",
                "half_normal -1e-30",
                "exponential 0",
                "exponential Infinity",
                "gamma 0 1",
                "gamma 1 0",
                "gamma -1 1",
                "gamma Infinity 1",
                "inv_gamma 0 1",
                "inv_gamma 1 -1",
                "beta 0 1",
                "beta 1 0",
                "beta 1 Infinity",
                "bernoulli -1e-30",
                "bernoulli 1.000001",
                "binomial 10.5 0.5",
                "binomial -1 0.5",
                "binomial Infinity 0.5",
                "binomial 5 1.1",
                "binomial 5 -0.1",
                "weibull 0 1",
                "weibull 1 -1",
                "wrapped_normal 0 -1",
                "von_mises 0 -1",
                "von_mises 0 Infinity",
                "beta_binomial 1.5 1 1",
                "beta_binomial 2 0 1",
                "poisson -1e-30",
                "neg_binomial -1 1",
                "neg_binomial 1 0",
                "neg_binomial 1 Infinity"
            })
    void invalidArgumentsFail(String reference) {
        assertThat(ReferenceDistribution.parse(reference).cases())
                .noneMatch(tested -> tested.isValid(Use.DRAW) || tested.isValid(Use.SCORE));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "normal 0 0",
                "lognormal 0 0",
                "uniform 1 1",
                "student_t 3 0 0",
                "cauchy 0 0",
                "laplace 0 0",
                "wrapped_normal 0 0",
                "half_normal 0"
            })
    void noSpreadCanBeDrawnFromButNotScored(String reference) {
        assertThat(ReferenceDistribution.parse(reference).cases())
                .allMatch(tested -> tested.isValid(Use.DRAW) && !tested.isValid(Use.SCORE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson Infinity", "neg_binomial Infinity 1"})
    void anInfiniteMeanCannotBeDrawnFromAndRulesOutEveryCount(String reference) {
        assertThat(ReferenceDistribution.parse(reference).cases())
                .noneMatch(tested -> tested.isValid(Use.DRAW))
                .allMatch(tested -> tested.isValid(Use.SCORE))
                .allMatch(tested -> tested.score(ArgumentKind.SHARED, 0) == Double.NEGATIVE_INFINITY)
                .allMatch(tested -> tested.score(ArgumentKind.SHARED, 3) == Double.NEGATIVE_INFINITY);
    }

    @ParameterizedTest
    @FieldSource("dev.mote.math.DistributionFamily#NAMES")
    void aNaNFailsARequirementOrReachesTheResult(String family) {
        ReferenceDistribution reference = ReferenceDistribution.ALL.stream()
                .filter(each -> each.family().equals(family))
                .findFirst()
                .orElseGet(() -> ReferenceDistribution.parse(family
                        + " 2"
                                .repeat(DistributionFamily.named(family)
                                        .orElseThrow()
                                        .parameters()
                                        .size())));
        assertThat(reference.cases()).allMatch(tested -> tested.isValid(Use.SCORE));
        for (int i = 0; i < reference.arguments().length; i++) {
            double[] arguments = reference.arguments().clone();
            arguments[i] = Double.NaN;
            assertThat(new ReferenceDistribution(family, arguments).cases())
                    .allMatch(
                            tested -> !tested.isValid(Use.SCORE) || Double.isNaN(tested.score(ArgumentKind.SHARED, -1)))
                    .allMatch(tested -> !tested.isValid(Use.DRAW)
                            || Arrays.stream(new SamplingKernel(tested).draw(64)[0])
                                    .allMatch(Double::isNaN));
        }
    }

    /** Outside the support the density does not look at the scale, so the NaN would become a zero weight. */
    @ParameterizedTest
    @ValueSource(strings = {"half_normal", "lognormal"})
    void aNaNInsideAnExponentialScaleIsNotLost(String family) {
        assertThat(TestedDistribution.all(
                        reals -> {
                            Real scale = Exponentials.exp(reals.getFirst());
                            return family.equals("lognormal")
                                    ? new LogNormal(scale.constant(0), scale)
                                    : new HalfNormal(scale);
                        },
                        Double.NaN))
                .allMatch(tested -> !tested.isValid(Use.SCORE) || Double.isNaN(tested.score(ArgumentKind.SHARED, -1)));
    }
}
