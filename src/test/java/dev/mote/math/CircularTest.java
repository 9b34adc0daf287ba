package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.filter.weights.Weights;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The distributions of angles, against their definitions by quadrature. */
class CircularTest {
    private static final double MEAN = 3;
    private static final int DRAWS = 100_000;
    private static final int NODES = 4000;

    /** The family, and its sd or kappa. */
    static Stream<Arguments> cases() {
        return Stream.concat(
                DoubleStream.of(0.0078125, 0.5, 1.96875, 2, 5).mapToObj(sd -> Arguments.of("wrapped_normal", sd)),
                DoubleStream.of(0, 0.25, 3, 9.875, 10, 19.875, 20, 16384)
                        .mapToObj(kappa -> Arguments.of("von_mises", kappa)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theDensityIsRightAllRoundTheCircle(String family, double spread) {
        DoubleUnaryOperator exact = logDensity(family, spread);
        for (TestedDistribution tested : TestedDistribution.all(TestedDistribution.family(family), MEAN, spread)) {
            double epsilon = Type.real(tested.precision()).epsilon();
            for (double distance : new double[] {0, 0.015625, -0.5, 2, -3, 3.140625, -6.25, 20}) {
                double expected = exact.applyAsDouble(distance);
                // The quadrature's own sum errs by about 1e-14.
                assertThat(tested.score(ArgumentKind.VARYING, MEAN + distance))
                        .as("%s at %s", tested, distance)
                        .isCloseTo(expected, within((8 * epsilon + 2e-14) * (2 + Math.abs(expected))));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theDrawsFollowIt(String family, double spread) {
        DoubleUnaryOperator exact = logDensity(family, spread);
        double width = Math.min(Math.PI / 4, family.equals("von_mises") ? 1 / Math.sqrt(spread) : spread);
        double[] cuts = DoubleStream.of(-3.9, -2.5, -1, -0.3, 0, 0.5, 1.5, 3)
                .map(sds -> sds * width)
                .toArray();
        for (Precision precision : Precision.values()) {
            TestedDistribution tested = new TestedDistribution(
                    TestedDistribution.family(family), precision, ArgumentKind.VARYING, MEAN, spread);
            double[] draws = new SamplingKernel(tested).draw(DRAWS)[0];
            assertThat(Arrays.stream(draws).map(Math::abs).max().orElseThrow())
                    .isLessThanOrEqualTo(Type.real(precision).round(Math.PI));
            double[] distances = Arrays.stream(draws)
                    .map(draw -> Math.IEEEremainder(draw - MEAN, 2 * Math.PI))
                    .toArray();
            FrequencyCheck.assertFollows(
                    tested.toString(),
                    distances,
                    cuts,
                    cut -> 0.5 + integral(x -> Math.exp(exact.applyAsDouble(x)), 0, cut, 500));
        }
    }

    /** At a distance from the mean. */
    private static DoubleUnaryOperator logDensity(String family, double spread) {
        if (family.equals("von_mises")) {
            DoubleUnaryOperator exponent = x -> -2 * spread * Math.pow(Math.sin(x / 2), 2);
            double total = integral(x -> Math.exp(exponent.applyAsDouble(x)), -Math.PI, Math.PI, NODES);
            return x -> exponent.applyAsDouble(x) - Math.log(total);
        }
        NormalDistribution normal = NormalDistribution.of(0, spread);
        return x -> Weights.of(IntStream.rangeClosed(-12, 12)
                        .mapToDouble(turns ->
                                normal.logDensity(Math.fma(turns, 2 * Math.PI, x) + turns * 2.4492935982947064e-16))
                        .toArray())
                .logSum();
    }

    /** By the midpoint rule, which over a whole period converges geometrically. */
    private static double integral(DoubleUnaryOperator function, double from, double to, int nodes) {
        double step = (to - from) / nodes;
        return IntStream.range(0, nodes)
                        .mapToDouble(i -> function.applyAsDouble(from + (i + 0.5) * step))
                        .sum()
                * step;
    }
}
