package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Angles and proportions, where a method needs the density of a draw. */
class ConstrainedDrawsTest {
    private static final NormalDistribution NOISE = NormalDistribution.of(0, 2);
    private static final int PARTICLES = 40_000;

    /** Half of the proposed values lie beyond π, where the transition never goes. */
    @ParameterizedTest
    @ValueSource(strings = {"von_mises(3, 0)", "mixture([1, 2], [von_mises(3, 0), von_mises(1, 0)])"})
    void aProposedAngleBeyondTheCircleHasNoWeight(String uniform) {
        Model model = Model.parse("""
                initial    { x = 0 }
                transition { x ~ %s }
                propose    { x ~ uniform(-2 * pi, 2 * pi) }
                observe    { y ~ normal(x, 2) }
                """.formatted(uniform));
        double exact = Math.log(NOISE.probability(-Math.PI - 3, Math.PI - 3) / (2 * Math.PI));
        // The weights' coefficient of variation is 1.8, so this is 5 standard errors.
        assertThat(filter(model).run(Data.of("y", Double.NaN, 3)).logLikelihood())
                .isCloseTo(exact, within(9 / Math.sqrt(PARTICLES)));
    }

    @Test
    void anAnglesPitDoesNotDependOnTheRangeThatTheFileUses() {
        Model model = Model.parse("initial { x = 0 }\nobserve { y ~ wrapped_normal(x, 0.5) }");
        double[] angles = {-0.5, 0.25, -1};
        double[] recorded = IntStream.range(0, angles.length)
                .mapToDouble(i -> angles[i] + 2 * Math.PI * (1 - i))
                .toArray();
        double[] pits = filter(model).predictions().run(Data.of("y", recorded)).estimates().stream()
                .mapToDouble(row -> row.prediction("y").pit().orElseThrow())
                .toArray();
        double[] exact = Arrays.stream(angles)
                .map(NormalDistribution.of(0, 0.5)::cumulativeProbability)
                .toArray();
        assertThat(pits).containsExactly(exact, within(2.5 / Math.sqrt(PARTICLES)));
    }

    @Test
    void aTransitionThatDrawsProportionsHasNoDensity() {
        Model model = Model.parse("""
                initial    { p ~ dirichlet([2, 2, 2]) }
                transition { p ~ dirichlet(20 * p + 0.5) }
                observe    { y ~ binomial(10, p[1]) }
                """);
        assertThatThrownBy(
                        () -> Smoother.of(filter(model)).method(Smoothing.FFBS).run(Data.of("y", 3, 4)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("needs the transition's density");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "transition { p ~ dirichlet([2, 2]) }\npropose { p ~ mvnormal([0.5, 0.5], [[1, 0], [0, 1]]) }",
                "transition { p ~ mvnormal([0.5, 0.5], [[1, 0], [0, 1]]) }\npropose { p ~ dirichlet([2, 2]) }"
            })
    void proportionsCannotBeProposed(String blocks) {
        assertThatThrownBy(() -> filter(Model.parse(
                                "initial { p = [0.5, 0.5] }\n" + blocks + "\nobserve { y ~ normal(p[1], 1) }"))
                        .run(Data.of("y", 0, 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("neither make nor replace a dirichlet");
    }

    private static ParticleFilter filter(Model model) {
        return Installed.filter(model, EngineKind.SIMD).particles(PARTICLES).seed(1);
    }
}
