package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.program.Interpreter;
import dev.mote.program.Type;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ErrorFunctionTest {
    /** The bound covers the few roundings of the library's value too. */
    @ParameterizedTest
    @EnumSource(Precision.class)
    void theNormalCdfIsRightFarIntoTheTail(Precision precision) {
        Type type = Type.real(precision);
        Interpreter cdf = TestPrograms.unary(precision, ErrorFunction::normalCdf);
        NormalDistribution normal = NormalDistribution.of(0, 1);
        SplittableRandom random = new SplittableRandom(1);
        double lowest = type == Type.F64 ? -37 : -12.5;
        for (int i = 0; i < 5000; i++) {
            double z = type.round(i % 2 == 0 ? random.nextDouble(lowest, 9) : random.nextGaussian());
            // Rounding z / √2 would cost the library z² ulps. The density is exact in z, and their ratio hardly depends
            // on that rounding.
            double exact = z > -1
                    ? normal.cumulativeProbability(z)
                    : normal.density(z) * Math.sqrt(Math.PI / 2) * Erfcx.value(-z / Math.sqrt(2));
            assertThat(cdf.apply(z)).as("at %s", z).isCloseTo(exact, within(6 * type.epsilon() * exact));
        }
        assertThat(DoubleStream.of(Double.NEGATIVE_INFINITY, -1e30, 1e30, Double.POSITIVE_INFINITY, Double.NaN)
                        .map(cdf::apply)
                        .toArray())
                .isEqualTo(new double[] {0, 0, 1, 1, Double.NaN});
    }
}
