package dev.mote.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.simd.LoopBackend;
import dev.mote.engine.simd.SimdEngine;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties of the weights' sums, the prefix sum and the resamplers, on every engine. */
class ResamplingTest {
    /** Around the shortest tile, a work-group, a full tile, and enough tiles for a search in place of a walk. */
    private static final List<Integer> SIZES =
            List.of(1, 2, 15, 17, 63, 64, 513, 767, 769, 1023, 1024, 1025, 2047, 2049, 12_289);

    private static final List<Integer> OTHER_TILE_LENGTHS = List.of(65, 127, 128, 129, 255, 256, 257, 511, 512);

    /** A member's fixed-point weight is rounded to 2^-31 of its tile's, at each of up to three levels. */
    private static final double FIXED_POINT_ERROR = 3 * TileLayout.TILE * 0x1p-31;

    /** The reference takes seconds over this, so it runs once, on first use. */
    private static final class ThreeLevels {
        static final ResamplingCase CASE = threeLevels(Resampling.STRATIFIED);
        static final ResamplingCase.Outcome EXPECTED = CASE.run(EngineVariant.REFERENCE.engine(), Precision.FLOAT32);
    }

    @Property(tries = 150, seed = "1")
    void referenceFollowsTheWeights(@ForAll("allTrials") ResamplingCase trial, @ForAll Precision precision) {
        ResamplingCase.Outcome outcome = trial.run(EngineVariant.REFERENCE.engine(), precision);
        checkSums(outcome, precision);
        checkAncestors(trial, outcome, precision);
    }

    @Property(tries = 100, seed = "2")
    void scalarLoopsMatchTheReference(@ForAll("allTrials") ResamplingCase trial, @ForAll Precision precision) {
        checkSame(trial, EngineVariant.SIMD_PLAIN, precision);
    }

    @Property(tries = 100, seed = "2")
    @AddLifecycleHook(NeedsVariant.Vectors.class)
    void vectorApiLoopsMatchTheReference(@ForAll("allTrials") ResamplingCase trial, @ForAll Precision precision) {
        checkSame(trial, EngineVariant.SIMD_VECTORS, precision);
    }

    @Property(tries = 100, seed = "2")
    @AddLifecycleHook(NeedsVariant.Avx2.class)
    void avx2LoopsMatchTheReference(@ForAll("allTrials") ResamplingCase trial, @ForAll Precision precision) {
        checkSame(trial, EngineVariant.SIMD_AVX2, precision);
    }

    @Property(tries = 100, seed = "2")
    @AddLifecycleHook(NeedsVariant.Avx512.class)
    void avx512LoopsMatchTheReference(@ForAll("allTrials") ResamplingCase trial, @ForAll Precision precision) {
        checkSame(trial, EngineVariant.SIMD_AVX512, precision);
    }

    @Property(tries = 80, seed = "3")
    void devicesMatchTheReference(@ForAll("commonTrials") ResamplingCase trial) {
        for (EngineVariant variant : EngineVariant.values()) {
            if (variant.isOpenCl()) {
                checkSame(trial, variant, Precision.FLOAT32);
            }
        }
    }

    @Property(tries = 20, seed = "4")
    @net.jqwik.api.Tag("long")
    void devicesMatchTheReferenceAtOtherTileLengths(@ForAll("otherTrials") ResamplingCase trial) {
        checkSame(trial, EngineVariant.OPENCL_GROUP_256, Precision.FLOAT32);
    }

    /** Each trial costs TornadoVM a compilation of its own. */
    @Property(tries = 30, seed = "5")
    @AddLifecycleHook(NeedsVariant.Tornado.class)
    void tornadoMatchesTheReference(
            @ForAll("allTrials") ResamplingCase trial, @ForAll Precision precision, @ForAll boolean isWide) {
        checkSame(trial, isWide ? EngineVariant.TORNADO_GROUP_256 : EngineVariant.TORNADO_GROUP_1, precision);
    }

    @Test
    @Tag("long")
    void aTreeOfThreeLevelsFollowsTheWeights() {
        checkSums(ThreeLevels.EXPECTED, Precision.FLOAT32);
        checkAncestors(ThreeLevels.CASE, ThreeLevels.EXPECTED, Precision.FLOAT32);
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "SIMD_TIERED",
                "SIMD_AVX2",
                "SIMD_AVX512",
                "OPENCL_GROUP_1",
                "OPENCL_GROUP_256",
                "TORNADO_GROUP_256"
            })
    @Tag("long")
    void matchesTheReferenceInATreeOfThreeLevels(EngineVariant variant) {
        checkSame(ThreeLevels.CASE.run(variant.engine(), Precision.FLOAT32), ThreeLevels.EXPECTED, variant);
    }

    /** It has more tiles than the work-items that sum them. The reference would take seconds, and is left out. */
    @Test
    @Tag("long")
    void residualResamplingFollowsTheWeightsInATreeOfThreeLevels() {
        ResamplingCase trial = threeLevels(Resampling.RESIDUAL);
        ResamplingCase.Outcome expected = trial.run(new SimdEngine(5, LoopBackend.best()), Precision.FLOAT32);
        checkAncestors(trial, expected, Precision.FLOAT32);
        checkSame(
                trial.run(EngineVariant.OPENCL_GROUP_256.engine(), Precision.FLOAT32),
                expected,
                EngineVariant.OPENCL_GROUP_256);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 1000, 1025, 5000})
    void equalWeightsGiveEachParticleOneOffspring(int size) {
        ResamplingCase trial = new ResamplingCase(
                size, WeightPattern.equal(), Resampling.SYSTEMATIC, OptionalInt.of(Integer.MIN_VALUE));
        assertThat(trial.run(EngineVariant.REFERENCE.engine(), Precision.FLOAT64)
                        .ancestors())
                .isEqualTo(IntStream.range(0, size).toArray());
    }

    @Provide
    Arbitrary<ResamplingCase> allTrials() {
        return Arbitraries.oneOf(commonTrials(), otherTrials());
    }

    @Provide
    Arbitrary<ResamplingCase> commonTrials() {
        return ResamplingCase.at(SIZES);
    }

    @Provide
    Arbitrary<ResamplingCase> otherTrials() {
        return ResamplingCase.at(OTHER_TILE_LENGTHS);
    }

    private static ResamplingCase threeLevels(Resampling scheme) {
        int size = TileLayout.TILE * TileLayout.TILE + 1;
        return new ResamplingCase(
                size, new WeightPattern(5, 10, 0.5, 3000, 700_000, size - 1, 7), scheme, OptionalInt.empty());
    }

    private static void checkSame(ResamplingCase trial, EngineVariant variant, Precision precision) {
        checkSame(
                trial.run(variant.engine(), precision),
                trial.run(EngineVariant.REFERENCE.engine(), precision),
                variant);
    }

    private static void checkSame(
            ResamplingCase.Outcome outcome, ResamplingCase.Outcome expected, EngineVariant variant) {
        assertThat(Arrays.mismatch(outcome.logWeights(), expected.logWeights()))
                .as("%s log-weights", variant)
                .isEqualTo(-1);
        assertThat(outcome.summary())
                .as("%s sums", variant)
                .usingRecursiveComparison()
                .isEqualTo(expected.summary());
        assertThat(Arrays.mismatch(outcome.ancestors(), expected.ancestors()))
                .as("%s ancestors", variant)
                .isEqualTo(-1);
    }

    /** Pairwise sums lose about one rounding at each of at most 21 levels, and exp's argument costs a few more. */
    private static void checkSums(ResamplingCase.Outcome outcome, Precision precision) {
        double error = 64 * Type.real(precision).epsilon();
        double[] weights = weights(outcome);
        double weightSum = Arrays.stream(weights).sum();
        WeightSummary summary = outcome.summary();
        assertThat(summary.maxLogWeight())
                .isEqualTo(Arrays.stream(outcome.logWeights()).max().orElseThrow() + 0.0);
        assertThat(summary.weightSum()).isCloseTo(weightSum, within(error * weightSum));
        double squares = Arrays.stream(weights).map(weight -> weight * weight).sum();
        assertThat(summary.squaredWeightSum()).isCloseTo(squares, within(error * squares));

        double mean = IntStream.range(0, weights.length)
                        .mapToDouble(i -> weights[i] * i)
                        .sum()
                / weightSum;
        double variance = IntStream.range(0, weights.length)
                        .mapToDouble(i -> weights[i] * (i - mean) * (i - mean))
                        .sum()
                / weightSum;
        double slack = error * (Math.sqrt(variance) + 1);
        assertThat(summary.means()[0]).isCloseTo(mean, within(slack + 4 * Math.ulp(mean)));
        assertThat(summary.variances()[0]).isCloseTo(variance, within(error * (variance + 1)));
        // A large mean must cost neither moment any digits.
        double farMean = WeightPattern.OFFSET + mean * WeightPattern.FACTOR;
        assertThat(summary.means()[1]).isCloseTo(farMean, within(slack + 4 * Math.ulp(farMean)));
        assertThat(summary.variances()[1])
                .isCloseTo(variance * WeightPattern.FACTOR * WeightPattern.FACTOR, within(error * (variance + 1)));
    }

    /**
     * With one point in each stratum, the offspring of the first k particles are within 1 of N times their weight. In
     * residual resampling, each particle has at least the whole part of its own.
     */
    private static void checkAncestors(ResamplingCase trial, ResamplingCase.Outcome outcome, Precision precision) {
        double[] weights = weights(outcome);
        int size = weights.length;
        assertThat(outcome.ancestors()).hasSize(size).isSorted();
        int[] offspring = new int[size];
        for (int ancestor : outcome.ancestors()) {
            offspring[ancestor]++;
        }
        double weightSum = Arrays.stream(weights).sum();
        double error =
                0x1p-18 + size * (FIXED_POINT_ERROR + 64 * Type.real(precision).epsilon());
        double surplus = 0;
        for (int i = 0; i < size; i++) {
            double mean = size * weights[i] / weightSum;
            surplus += offspring[i] - mean;
            boolean isAllowed =
                    switch (trial.scheme()) {
                        case STRATIFIED, SYSTEMATIC -> Math.abs(surplus) <= 1 + error;
                        case RESIDUAL -> offspring[i] >= Math.floor(mean - error);
                        case MULTINOMIAL -> true;
                    };
            if (!isAllowed || (weights[i] == 0 && offspring[i] > 0)) {
                Assertions.fail("Particle " + i + " has " + offspring[i] + " offspring, and the surplus is " + surplus);
            }
        }
    }

    private static double[] weights(ResamplingCase.Outcome outcome) {
        return Arrays.stream(outcome.logWeights())
                .map(logWeight -> Math.exp(logWeight - outcome.summary().maxLogWeight()))
                .toArray();
    }
}
