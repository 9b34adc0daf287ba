package dev.mote.filter.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.simd.LoopBackend;
import dev.mote.engine.simd.SimdEngine;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Quantiles of normal mixtures, put back into the distribution function of Commons Statistics. */
class MixtureQuantilesTest {
    private static final double[] PROBABILITIES = {1e-6, 0.025, 0.3, 0.5, 0.8, 0.999};

    @ParameterizedTest
    @EnumSource(Precision.class)
    void theyInvertTheMixturesDistribution(Precision precision) {
        Type real = Type.real(precision);
        SplittableRandom random = new SplittableRandom(1);
        for (int count : new int[] {1, 2, 300}) {
            // Two modes far apart, of very different widths.
            double[] means = IntStream.range(0, count)
                    .mapToDouble(i -> real.round(i % 2 * 50 + random.nextGaussian()))
                    .toArray();
            double[] variances = IntStream.range(0, count)
                    .mapToDouble(i -> real.round(i % 2 == 0 ? 0.25 : random.nextDouble(1, 9)))
                    .toArray();
            double[] logWeights = random.doubles(count, -3, 0).map(real::round).toArray();
            double[] found = quantiles(precision, means, variances, logWeights, PROBABILITIES);
            double total = Arrays.stream(logWeights).map(Math::exp).sum();
            for (int k = 0; k < found.length; k++) {
                double at = found[k];
                double reached = IntStream.range(0, count)
                                .mapToDouble(i -> Math.exp(logWeights[i])
                                        * NormalDistribution.of(means[i], Math.sqrt(variances[i]))
                                                .cumulativeProbability(at))
                                .sum()
                        / total;
                // A value near 50 is known to 50 epsilons, over which a tail changes by up to 10 times that.
                assertThat(reached)
                        .isCloseTo(PROBABILITIES[k], within(500 * real.epsilon() * PROBABILITIES[k] + 1e-15));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Precision.class)
    void aVeryWideComponentCostsTheOthersNoAccuracy(Precision precision) {
        double[] found = quantiles(
                precision, new double[4], new double[] {1, 1, 1e30, 1e30}, new double[] {0, 0, 0, -30}, new double[] {
                    0.4
                });
        // The wide one that has weight adds ½ of it.
        assertThat(found[0])
                .isCloseTo(NormalDistribution.of(0, 1).inverseCumulativeProbability((0.4 * 3 - 0.5) / 2), within(1e-6));
    }

    @Test
    void particlesWithoutVarianceArePointMasses() {
        double[] logWeights = {0, 0, Double.NEGATIVE_INFINITY};
        double[] found = quantiles(
                Precision.FLOAT64,
                new double[] {0, 100, Double.NaN},
                new double[] {1, 0, Double.NaN},
                logWeights,
                new double[] {0, 0.25, 0.6, 0.9, 1});
        assertThat(Arrays.copyOfRange(found, 1, 4)).containsExactly(new double[] {0, 100, 100}, within(1e-12));
        assertThat(found).startsWith(Double.NEGATIVE_INFINITY).endsWith(Double.POSITIVE_INFINITY);
        assertThat(quantiles(
                        Precision.FLOAT64, new double[] {3, 4, 5}, new double[3], logWeights, new double[] {0, 0.6, 1}))
                .containsExactly(3, 4, 4);
    }

    private static double[] quantiles(
            Precision precision, double[] means, double[] variances, double[] logWeights, double[] probabilities) {
        try (Cloud cloud = new SimdEngine(1, LoopBackend.best())
                .open(new BatchShape(precision, new TileLayout(means.length), 1, 2), List.of())) {
            cloud.load(List.<double[][]>of(new double[][] {means, variances}), List.of(logWeights));
            cloud.advance(List.of(IdentityPass.of(precision, 2)), false);
            return new WeightedParticles(cloud, means.length)
                    .quantiles(1, Map.of(0, 1), probabilities)
                    .get()[0];
        }
    }
}
