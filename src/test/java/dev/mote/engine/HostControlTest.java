package dev.mote.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.ResamplingRequest.Timing;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Particles that the host loads, and resampling that it has postponed. */
class HostControlTest {
    private static final Precision PRECISION = Precision.FLOAT32;
    private static final int SIZE = 1025;
    private static final int FILTERS = 4;
    private static final BatchShape SHAPE =
            new BatchShape(PRECISION, new TileLayout(SIZE), FILTERS, WeightPattern.COLUMNS);
    private static final List<Pass> KEEPING = WeightPattern.identity();
    private static final double[] NUMBERS = values(i -> i);
    private static final double[] NOTHING = values(_ -> Double.NEGATIVE_INFINITY);
    private static final double[] ALL_ON_SEVEN = values(i -> i == 7 ? -3 : Double.NEGATIVE_INFINITY);
    private static final double[] SLOPE = values(i -> -0x1p-12 * i);

    @ParameterizedTest
    @EnumSource(EngineVariant.class)
    void aPostponedResamplingFollowsTheEarlierDecision(EngineVariant variant) {
        try (Cloud cloud = variant.engine().open(SHAPE, List.of())) {
            for (Resampling scheme : Resampling.values()) {
                cloud.load(numbered(), List.of(ALL_ON_SEVEN, SLOPE, NOTHING, ALL_ON_SEVEN));
                cloud.advance(KEEPING, false);
                ResamplingRequest request = ResamplingRequest.random(scheme, 2, 1, 0);
                cloud.resampleIfDue(request.with(Timing.POSTPONING));
                cloud.advance(KEEPING, false);
                // By this threshold, no filter would resample.
                cloud.resampleIfDue(ResamplingRequest.random(scheme, 0.5, 1, 0).with(Timing.AS_POSTPONED));
                cloud.advance(KEEPING, false);
                List<List<WeightSummary>> rows = cloud.drain();

                assertThat(rows.get(1)).extracting(WeightSummary::postponed).containsExactly(true, false, false, true);
                assertThat(rows.get(1).getFirst().weightSum()).isEqualTo(1);
                assertThat(rows.getLast())
                        .extracting(WeightSummary::weightSum)
                        .containsExactly(1025.0, rows.getFirst().get(1).weightSum(), 0.0, 1025.0);
                assertThat(cloud.column(1, 0)).isEqualTo(NUMBERS);
                assertThat(cloud.column(3, 0)).containsOnly(7);
                assertThat(cloud.parentStates(1, new int[] {9})[0][0]).isEqualTo(9);
                assertThat(cloud.parentStates(3, new int[] {9})[0][0]).isEqualTo(7);

                // The last advance postponed nothing.
                cloud.resampleIfDue(request.with(Timing.AS_POSTPONED));
                cloud.advance(KEEPING, false);
                cloud.drain();
                assertThat(cloud.ancestors(0)).isEmpty();
            }
        }
    }

    @ParameterizedTest
    @EnumSource(EngineVariant.class)
    void theNextRowReadsJustWhatWasLoaded(EngineVariant variant) {
        try (Cloud cloud = variant.engine().open(SHAPE, List.of())) {
            for (int rowsBefore = 0; rowsBefore < 3; rowsBefore++) {
                cloud.load(numbered(), List.of(NOTHING, NOTHING, SLOPE, ALL_ON_SEVEN));
                for (int row = 0; row < rowsBefore; row++) {
                    cloud.advance(KEEPING, false);
                }
                cloud.drain();

                double[] tenths = values(i -> 0.1 * i);
                double[] rounded = values(i -> (float) (0.1 * i));
                cloud.load(
                        List.of(
                                new double[][] {tenths},
                                new double[][] {NUMBERS, tenths},
                                new double[0][],
                                new double[0][]),
                        List.of(tenths, ALL_ON_SEVEN, SLOPE, NOTHING));
                cloud.resampleIfDue(ResamplingRequest.random(Resampling.STRATIFIED, Double.POSITIVE_INFINITY, 1, 0));
                cloud.advance(KEEPING, false);

                assertThat(cloud.drain().getFirst())
                        .extracting(WeightSummary::hasFailed)
                        .containsExactly(false, false, false, true);
                assertThat(cloud.logWeights(0)).isEqualTo(rounded);
                assertThat(cloud.logWeights(1)).isEqualTo(ALL_ON_SEVEN);
                assertThat(cloud.column(0, 0)).isEqualTo(rounded);
                assertThat(cloud.column(2, 0)).containsOnly(0);
                assertThat(cloud.parentStates(1, new int[] {SIZE - 1})[0]).containsExactly(SIZE - 1, rounded[SIZE - 1]);
            }
            assertThatIllegalArgumentException().isThrownBy(() -> cloud.load(numbered(), List.of(SLOPE)));
        }
    }

    private static List<double[][]> numbered() {
        return Collections.nCopies(FILTERS, new double[][] {NUMBERS});
    }

    private static double[] values(IntToDoubleFunction value) {
        return IntStream.range(0, SIZE).mapToDouble(value).toArray();
    }
}
