package dev.mote.compile.parameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.InputException;
import dev.mote.compile.CheckedModel;
import dev.mote.language.ModelText;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The map from unbounded coordinates onto the priors' supports. */
class ParameterTransformTest {
    private static ParameterTransform transform(String parameters, Map<String, Double> settings, String... held) {
        String text = parameters
                + "\ninitial { x ~ normal(0, 1) }\ntransition { x ~ normal(x, 1) }\nobserve { y ~ normal(x, 1) }";
        return new ParameterTransform(
                new Priors(new CheckedModel(new ModelText("model", text)), settings, Set.of(held)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            normal(1, 2); 1; 2; -Infinity; Infinity
            uniform(2, 5); 3.5; 0.8660254; 2; 5
            beta(2, 6); 0.25; 0.1443376; 0; 1
            exponential(1); 1; 1; 0; Infinity
            half_normal(1); 0.7978846; 0.6028103; 0; Infinity
            lognormal(0, 0.5); 1.1331485; 0.6039005; 0; Infinity
            poisson(3); 3; 1.7320508; -0.5; Infinity
            """)
    void theDensityOfTheCoordinatesAndTheDrawsAreThePriors(
            String prior, double mean, double sd, double low, double high) {
        ParameterTransform transform = transform("param a ~ " + prior, Map.of());
        double step = 1.0 / 128;
        double mass = 0;
        double moment = 0;
        for (int i = 0; i < 60 * 128; i++) {
            ParameterTransform.Point point = transform.at(new double[] {-30 + (i + 0.5) * step});
            mass += step * Math.exp(point.logDensity());
            moment += step * Math.exp(point.logDensity()) * point.values()[0];
        }
        assertThat(mass).isCloseTo(1, within(1e-6));
        assertThat(moment).isCloseTo(mean, within(1e-6));
        assertThat(transform.draw(1, 4000).stream()
                        .mapToDouble(point -> point.values()[0])
                        .average()
                        .orElseThrow())
                .isCloseTo(mean, within(4 * sd / Math.sqrt(4000)));
        DoubleStream.of(-1e6, -800, 800, 1e6)
                .forEach(far ->
                        assertThat(transform.at(new double[] {far}).values()[0]).isStrictlyBetween(low, high));
    }

    @Test
    void aPriorAndAValueMayReadOtherParameters() {
        ParameterTransform transform =
                transform("param top = 2 ~ uniform(1, 3)\nparam a ~ uniform(0, top)\nparam twice = 2 * a", Map.of());
        assertThat(transform.names()).containsExactly("top", "a");
        for (ParameterTransform.Point point : transform.draw(2, 100)) {
            assertThat(point.values()[1]).isStrictlyBetween(0.0, point.values()[0]);
            assertThat(point.parameters()[2]).isEqualTo(2 * point.values()[1]);
        }
        assertThat(transform.atValues(new double[] {1.5, 2}).isInSupport()).isFalse();
    }

    @Test
    void eachElementOfAPriorHasItsOwnSupport() {
        ParameterTransform transform = transform("param b[3] = 0 ~ uniform([0, -1, 10], [1, 1, 14])", Map.of(), "b2");
        assertThat(transform.at(new double[] {0, 0}).parameters()).containsExactly(0.5, 0, 12);
        // On its own interval each coordinate is standard logistic, with a density of 1/4 at 0.
        assertThat(transform.at(new double[] {0, 0}).logDensity()).isCloseTo(Math.log(1.0 / 16), within(1e-14));
    }

    @Test
    void aValueMayBeSolvedForFromAFreeParameter() {
        ParameterTransform transform = transform("param s = 1 ~ normal(1, 1)\nparam g = solve([[s]], [1])", Map.of());
        assertThat(transform.at(new double[] {4}).isInSupport()).isTrue();
        assertThat(transform.at(new double[] {4}).parameters()).containsExactly(4, 0.25);
    }

    @Test
    void aHeldElementKeepsItsValue() {
        ParameterTransform transform = transform("param b[3] = 0 ~ normal(0, 1)", Map.of("b2", 7.0), "b2");
        assertThat(transform.at(new double[] {1, 2}).parameters()).containsExactly(1, 7, 2);
    }

    @Test
    void whatCannotBeEstimatedIsRefused() {
        assertThatThrownBy(() -> transform("param a = 1", Map.of())).hasMessageContaining("has a prior");
        assertThatThrownBy(() -> transform("param a = 1 ~ normal(0, 1)", Map.of(), "a"))
                .hasMessageContaining("fix()");
        ParameterTransform transform = transform("param a = 1 ~ uniform(0, 2)", Map.of("a", 3.0));
        List<ParameterTransform.Point> drawn = transform.draw(1, 1);
        assertThatThrownBy(() -> transform.start(drawn.getFirst()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("a = 3 is outside the support");
    }
}
