package dev.mote.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.ResamplingRequest.Timing;
import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Pass;
import dev.mote.program.Real;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The entropy criterion. What an engine did is read from its particles, and not from what the host expects of it. */
class ResamplingCriterionTest {
    private static final int SIZE = 1025;
    private static final int LOG_WEIGHT_COLUMN = 1;

    /** Float32 holds these all exactly. At −2^21 it has steps of 1/4, so there a mean needs both its parts. */
    private static final List<double[]> LOG_WEIGHTS = List.of(
            values(_ -> -0x1p21),
            values(i -> -0.25 * (i % 7)),
            values(i -> -0x1p21 - 0.25 * (i % 23)),
            values(i -> i % 3 == 0 ? 40 - 0.5 * (i % 31) : Double.NEGATIVE_INFINITY),
            values(i -> i == 7 ? -3 : Double.NEGATIVE_INFINITY),
            values(_ -> Double.NEGATIVE_INFINITY));

    private static final int FILTERS = LOG_WEIGHTS.size();
    private static final List<Integer> UNEVEN = List.of(1, 2, 3);

    @ParameterizedTest
    @Tag("long")
    @EnumSource(names = {"REFERENCE", "SIMD_PLAIN", "SIMD_AVX2", "OPENCL_GROUP_1", "TORNADO_GROUP_1"})
    void anEngineResamplesWhereTheEntropyIsLow(EngineVariant variant) {
        Stream.of(Precision.values()).forEach(precision -> check(variant.engine(), precision));
    }

    private static void check(Engine engine, Precision precision) {
        try (Batch batch = new Batch(engine, precision)) {
            // Some tens of roundings in the weights and their sums.
            double margin = 64 * batch.real.epsilon();
            for (int filter : UNEVEN) {
                double own = entropy(LOG_WEIGHTS.get(filter)) / Math.log(SIZE);
                for (double fraction : new double[] {own - margin, own + margin}) {
                    List<Boolean> expected = LOG_WEIGHTS.stream()
                            .map(logWeights -> entropy(logWeights) < fraction * Math.log(SIZE))
                            .toList();
                    assertThat(batch.resampled(entropyBelow(fraction))).isEqualTo(expected);
                    assertThat(batch.postponed(entropyBelow(fraction))).isEqualTo(expected);
                }
                double least = batch.leastThresholdOnTheHost(filter);
                double before = batch.real.decode(batch.real.encode(least) - 1);
                assertThat(batch.resampled(new ResamplingCriterion(least, LOG_WEIGHT_COLUMN))
                                .get(filter))
                        .isTrue();
                assertThat(batch.resampled(new ResamplingCriterion(before, LOG_WEIGHT_COLUMN))
                                .get(filter))
                        .isFalse();
            }
            assertThat(batch.postponed(entropyBelow(1))).containsExactly(false, true, true, true, true, false);
            assertThat(batch.postponed(entropyBelow(0))).containsOnly(false);
        }
    }

    private static ResamplingCriterion entropyBelow(double fraction) {
        return ResamplingCriterion.entropyBelow(fraction, SIZE, LOG_WEIGHT_COLUMN);
    }

    /** NaN where no particle has any weight. */
    private static double entropy(double[] logWeights) {
        double max = Arrays.stream(logWeights).max().orElseThrow();
        double[] weights =
                Arrays.stream(logWeights).map(own -> Math.exp(own - max)).toArray();
        double sum = Arrays.stream(weights).sum();
        return -Arrays.stream(weights)
                .map(weight -> weight == 0 ? 0 : weight / sum * Math.log(weight / sum))
                .sum();
    }

    private static double[] values(IntToDoubleFunction value) {
        return IntStream.range(0, SIZE).mapToDouble(value).toArray();
    }

    /** Its one kernel writes the pass's number to column 0, and copies the log-weight. */
    private static final class Batch implements AutoCloseable {
        final Type real;
        private final Cloud cloud;
        private final List<Pass> passes;

        Batch(Engine engine, Precision precision) {
            real = Type.real(precision);
            KernelBuilder builder = new KernelBuilder(precision);
            Real logWeight = builder.logWeight();
            Kernel kernel = builder.build("marking", logWeight, List.of(builder.hostReal(), logWeight));
            passes = List.of(new Pass(kernel, List.of(setting(kernel, 0)), setting(kernel, 1)));
            cloud = engine.open(new BatchShape(precision, new TileLayout(SIZE), FILTERS, 2), List.of(kernel));
        }

        /** Whether each filter's uneven weights have become equal. */
        List<Boolean> resampled(ResamplingCriterion criterion) {
            decide(criterion, Timing.AT_ONCE);
            return IntStream.range(0, FILTERS)
                    .mapToObj(filter -> filter > 0 && Arrays.equals(cloud.logWeights(filter), new double[SIZE]))
                    .toList();
        }

        /** Whether each filter's pass took its other setting. */
        List<Boolean> postponed(ResamplingCriterion criterion) {
            List<WeightSummary> summaries = decide(criterion, Timing.POSTPONING);
            List<Boolean> marked = IntStream.range(0, FILTERS)
                    .mapToObj(filter -> cloud.column(filter, 0)[SIZE - 1] == 1)
                    .toList();
            assertThat(summaries).extracting(WeightSummary::postponed).isEqualTo(marked);
            return marked;
        }

        /** By bisection on the bits. */
        double leastThresholdOnTheHost(int filter) {
            weigh();
            WeightSummary summary = cloud.drain().getLast().get(filter);
            long low = real.encode(1);
            long high = real.encode(SIZE);
            while (high - low > 1) {
                long middle = low + (high - low) / 2;
                if (new ResamplingCriterion(real.decode(middle), LOG_WEIGHT_COLUMN).holds(summary, real)) {
                    high = middle;
                } else {
                    low = middle;
                }
            }
            return real.decode(high);
        }

        @Override
        public void close() {
            cloud.close();
        }

        private List<WeightSummary> decide(ResamplingCriterion criterion, Timing timing) {
            weigh();
            cloud.resampleIfDue(ResamplingRequest.random(Resampling.SYSTEMATIC, criterion, 1, 0)
                    .with(timing));
            cloud.advance(passes, false);
            return cloud.drain().getLast();
        }

        private void weigh() {
            cloud.load(Collections.nCopies(FILTERS, new double[0][]), LOG_WEIGHTS);
            cloud.advance(passes, true);
        }

        private static Pass.Setting setting(Kernel kernel, double number) {
            return Pass.Setting.of(new Interpreter(kernel.prologue()), new long[] {Type.F64.encode(number)});
        }
    }
}
