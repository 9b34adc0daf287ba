package dev.mote.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.math.DistributionFamily;
import dev.mote.math.Exponentials;
import dev.mote.math.LogGamma;
import dev.mote.math.Logarithms;
import dev.mote.math.Power;
import dev.mote.math.Rounding;
import dev.mote.math.Trigonometry;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** First and second derivatives against central differences. */
class DerivativesTest {
    private static final double STEP = 1e-5;

    static Stream<Named<UnaryOperator<Real>>> functions() {
        Map<String, UnaryOperator<Real>> functions = new LinkedHashMap<>();
        functions.put(
                "arithmetic",
                x -> x.squared()
                        .fma(x, 2)
                        .over(x.plus(3))
                        .minus(x.negated().abs().sqrt()));
        functions.put(
                "choices",
                x -> x.below(0.5).select(x.squared(), x.max(0.1).times(3)).plus(Rounding.floor(x.times(7))));
        functions.put(
                "exponentials",
                x -> Exponentials.exp(x).plus(Exponentials.expm1(x.squared())).times(Exponentials.tanh(x)));
        functions.put(
                "logarithms", x -> Logarithms.log(x).times(Logarithms.log1p(x)).plus(Logarithms.logit(x)));
        functions.put("inv_logit", Exponentials::inverseLogit);
        functions.put(
                "angles",
                x -> Trigonometry.atan2(
                        Trigonometry.sin(x), Trigonometry.cos(x.times(3)).plus(x)));
        functions.put("powers", x -> Power.pow(x.plus(1), x.times(2.5)).plus(Rounding.modulo(x.times(9), x.plus(1))));
        functions.put("lgamma", x -> LogGamma.lgamma(x).plus(LogGamma.lgamma(x.times(31))));
        functions.put("a log-scale spread", x -> density("normal", 2, x, Exponentials.exp(x)));
        functions.put("a logit", x -> density("bernoulli", 1, Exponentials.inverseLogit(x.minus(0.35))));
        for (String name : DistributionFamily.NAMES) {
            functions.put(name, x -> switch (name) {
                case "bernoulli" -> density(name, 0, x);
                case "binomial" -> density(name, 3, x.constant(20), x);
                case "beta_binomial" -> density(name, 3, x.constant(20), x.times(4), x.plus(2));
                case "beta" -> density(name, 0.3, x.times(4), x.plus(2));
                default ->
                    density(
                            name,
                            3,
                            Arrays.copyOf(
                                    new Real[] {x.times(2), x.plus(3), x.squared()},
                                    DistributionFamily.named(name)
                                            .orElseThrow()
                                            .parameters()
                                            .size()));
            });
        }
        return functions.entrySet().stream().map(entry -> Named.of(entry.getKey(), entry.getValue()));
    }

    @ParameterizedTest
    @MethodSource("functions")
    void matchDifferences(UnaryOperator<Real> function) {
        Graph graph = new Graph(Precision.FLOAT64);
        Real x = graph.varyingReal();
        Real value = function.apply(x);
        for (int order = 1; order <= 2; order++) {
            Real slope = Derivatives.of(List.of(value), x).getFirst();
            Interpreter below = new Interpreter(Program.of("value", graph, List.of(x), List.of(value)));
            Interpreter above = new Interpreter(Program.of("slope", graph, List.of(x), List.of(slope)));
            for (double at : new double[] {0.21, 0.35, 0.83}) {
                double difference = (below.apply(at + STEP) - below.apply(at - STEP)) / (2 * STEP);
                // A difference is off by about the step's square times the third derivative.
                assertThat(above.apply(at))
                        .as("order %d at %s", order, at)
                        .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference))));
            }
            value = slope;
        }
    }

    private static Real density(String name, double at, Real... arguments) {
        Graph graph = arguments[0].graph();
        return DistributionFamily.named(name)
                .orElseThrow()
                .factory()
                .apply(List.of(arguments))
                .logDensity(List.of(graph.constant(at)), List.of(graph.bool(true)));
    }
}
