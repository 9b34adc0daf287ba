package dev.mote.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.filter.weights.IdentityPass;
import dev.mote.filter.weights.Parents;
import dev.mote.math.Exponentials;
import dev.mote.math.Logarithms;
import dev.mote.program.Interpreter;
import dev.mote.program.Pass;
import dev.mote.program.Routine;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The operations across arrays on every engine, against plain Java. */
class WorkspaceTest {
    private static final Routine LOG = Routine.unary("tested_log", Logarithms::log);
    private static final Routine WEIGHT = Routine.unary("tested_weight", Exponentials::weight);
    private static final int SIZE = 1025;
    private static final int FILTERS = 3;
    private static final long[] INTEGERS = {
        0, 1, -1, 7, -7, 1L << 31, (1L << 53) + 1, (1L << 60) + (1L << 36) + 1, Long.MAX_VALUE, Long.MIN_VALUE
    };
    private static final double[] REALS = {
        0, -0.0, 1, -2.5, 0.1, 1e-40, 3e19, -3e19, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN
    };

    /** Each has its own loops or kernels for these operations. */
    static Stream<Arguments> engines() {
        return Stream.of(
                Arguments.of(EngineVariant.REFERENCE, Precision.FLOAT32),
                Arguments.of(EngineVariant.REFERENCE, Precision.FLOAT64),
                Arguments.of(EngineVariant.SIMD_PLAIN, Precision.FLOAT32),
                Arguments.of(EngineVariant.SIMD_TIERED, Precision.FLOAT64),
                Arguments.of(EngineVariant.OPENCL_GROUP_1, Precision.FLOAT64),
                Arguments.of(EngineVariant.OPENCL_GROUP_256, Precision.FLOAT32),
                Arguments.of(EngineVariant.TORNADO_GROUP_1, Precision.FLOAT32));
    }

    @ParameterizedTest
    @MethodSource("engines")
    void arithmeticIsJavas(EngineVariant variant, Precision precision) {
        try (Cloud cloud = open(variant, precision)) {
            Workspace workspace = cloud.workspace();
            Type real = workspace.real();
            int count = INTEGERS.length * REALS.length * REALS.length;
            long[][] given = {
                table(count, i -> INTEGERS[i % INTEGERS.length]),
                table(count, i -> INTEGERS[i / INTEGERS.length % INTEGERS.length])
            };
            double[][] reals = new double[2][count];
            Arrays.setAll(reals[0], i -> real.round(REALS[i % REALS.length]));
            Arrays.setAll(reals[1], i -> real.round(REALS[i / REALS.length % REALS.length]));
            Integers ab = workspace.integers(HostArray.of(given));
            Reals xy = workspace.reals(reals);
            Integers integers = workspace.longs(13, count);
            Reals results = workspace.reals(9, count);
            workspace.forEach("arithmetic", count, (_, i) -> {
                IntValue a = ab.get(0, i);
                IntValue b = ab.get(1, i);
                RealValue x = xy.get(0, i);
                RealValue y = xy.get(1, i);
                List<IntValue> exact = integerResults(a, b, x, y);
                List<RealValue> rounded = realResults(a, x, y);
                IntStream.range(0, exact.size()).forEach(column -> integers.set(column, i, exact.get(column)));
                IntStream.range(0, rounded.size()).forEach(column -> results.set(column, i, rounded.get(column)));
            });
            HostArray foundIntegers = workspace.read(integers).get();
            double[][] found = workspace.take(results).get().doubles();
            Interpreter log = new Interpreter(LOG.program(precision));
            Interpreter weight = new Interpreter(WEIGHT.program(precision));
            for (int i = 0; i < count; i++) {
                int at = i;
                long a = given[0][i];
                long b = given[1][i];
                double x = reals[0][i];
                double y = reals[1][i];
                assertThat(table(13, column -> foundIntegers.bits(column, at)))
                        .containsExactly(
                                a + b,
                                a + 5,
                                a * b,
                                a / Math.max(b, 1),
                                Math.multiplyHigh(a, b),
                                (a & b) ^ (a | 9),
                                a << 3,
                                a >> 3,
                                a >>> 3,
                                Math.min(a, b),
                                x < y ? 1 : 0,
                                x == y ? 1 : 0,
                                (long) x);
                double[] expected = {
                    x + y,
                    x - real.round(0.1),
                    real.round(x * y) + x,
                    x / y,
                    Math.sqrt(x),
                    y > x ? y : x,
                    real == Type.F32 ? (double) (float) a : (double) a,
                    log.apply(x),
                    weight.apply(0 < x ? 0 : x)
                };
                assertThat(Arrays.stream(found)
                                .mapToDouble(column -> column[at])
                                .toArray())
                        .isEqualTo(Arrays.stream(expected).map(real::round).toArray());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void sumsAreExactAndInOrderWithReads(EngineVariant variant, Precision precision) {
        try (Cloud cloud = open(variant, precision)) {
            Workspace workspace = cloud.workspace();
            for (int count : new int[] {1, 1000, 40_001}) {
                long[][] values = {
                    new SplittableRandom(1).longs(count).toArray(),
                    new SplittableRandom(2).longs(count, -3, 1L << 33).toArray()
                };
                Integers array = workspace.integers(HostArray.of(values));
                Integers histogram = workspace.longs(1, 5000);
                workspace.forEach("histogram", count, (loop, i) -> {
                    histogram.add(0, array.get(0, i));
                    loop.when(
                            i.and(3).above(0),
                            () -> histogram.add(i.times(i).and(4095).plus(900), array.get(1, i)));
                });
                Supplier<HostArray> before = workspace.read(array);
                workspace.prefixSums(array);
                HostArray after = workspace.take(array).get();

                long[] bins = new long[5000];
                for (int i = 0; i < count; i++) {
                    bins[0] += values[0][i];
                    bins[900 + (i * i & 4095)] += i % 4 > 0 ? values[1][i] : 0;
                }
                assertThat(workspace.take(histogram).get().longs(0)).isEqualTo(bins);
                for (int column = 0; column < 2; column++) {
                    assertThat(before.get().longs(column)).isEqualTo(values[column]);
                    long[] sums = values[column].clone();
                    Arrays.parallelPrefix(sums, Long::sum);
                    assertThat(after.longs(column)).isEqualTo(sums);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void selectionFindsWhatSortingDoes(EngineVariant variant, Precision precision) {
        try (Cloud cloud = open(variant, precision)) {
            Workspace workspace = cloud.workspace();
            SplittableRandom random = new SplittableRandom(3);
            for (int count : new int[] {1, 70, 20_001}) {
                double[][] values = new double[5][count];
                long[] cumulative = new long[count + 1];
                for (int i = 0; i < count; i++) {
                    cumulative[i + 1] =
                            cumulative[i] + (i % 5 == 1 ? 0 : random.nextLong(1, 1L << random.nextInt(1, 38)));
                    values[0][i] = i % 5 == 1 ? Double.NaN : random.nextGaussian();
                    values[1][i] = random.nextInt(-1, 3);
                    values[2][i] = 1e6 + random.nextDouble();
                    values[3][i] = REALS[random.nextInt(REALS.length)];
                    values[4][i] = Math.pow(random.nextGaussian(), 19);
                }
                long total = cumulative[count];
                long[] ranks = LongStream.concat(
                                LongStream.of(1, total, cumulative[count / 2 + 1], total),
                                random.longs(15, 1, total + 1))
                        .toArray();
                double[][] found = workspace
                        .take(workspace.select(
                                workspace.reals(values), workspace.integers(HostArray.of(cumulative)), ranks))
                        .get()
                        .doubles();
                for (int column = 0; column < values.length; column++) {
                    double[] own = Arrays.stream(values[column])
                            .map(value -> workspace.real().round(value) + 0.0)
                            .toArray();
                    assertThat(found[column]).isEqualTo(bySorting(own, cumulative, ranks));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void queuedWorkSeesEachAdvanceAndFeedsTheNext(EngineVariant variant, Precision precision) {
        try (Cloud cloud = open(variant, precision)) {
            Workspace workspace = cloud.workspace();
            List<Pass> identity = List.of(IdentityPass.of(precision, 2));
            int padded = 2 * TileLayout.TILE;
            cloud.clear();
            ParticleArrays edited = cloud.edit();
            // Filter 0 has equal weights, filter 1 falling ones, and filter 2 none.
            workspace.forEach("number", FILTERS * padded, (loop, slot) -> {
                IntValue filter = slot.over(padded);
                RealValue number = slot.and(padded - 1).toReal();
                edited.columns().set(0, slot, number);
                edited.logWeights()
                        .set(
                                slot,
                                filter.is(2)
                                        .select(
                                                loop.realConstant(Double.NEGATIVE_INFINITY),
                                                number.times(filter.toReal()).times(-0x1p-6)));
            });
            cloud.advance(identity, true);
            Integers cumulative = workspace.longs(1, FILTERS * padded + 1);
            cloud.cumulativeWeights(cumulative);
            Supplier<HostArray> summaries = workspace.read(cloud.view().summaries());
            cloud.resampleIfDue(ResamplingRequest.random(Resampling.SYSTEMATIC, SIZE / 2.0, 1, 0));
            cloud.advance(identity, false);
            Supplier<HostArray> flags = workspace.read(cloud.ancestorArrays().resampled());
            Supplier<HostArray> ancestors =
                    workspace.read(cloud.ancestorArrays().ancestors());
            Supplier<HostArray> columns = workspace.read(cloud.view().columns());
            List<WeightSummary> first = cloud.drain().getFirst();

            assertThat(summaries.get().doubles(WeightSummary.WEIGHT_SUM))
                    .containsExactly(SIZE, first.get(1).weightSum(), 0);
            assertThat(flags.get().ints(0)).containsExactly(0, 1, 0);
            int[] drawn = Arrays.copyOfRange(ancestors.get().ints(0), padded, padded + SIZE);
            assertThat(drawn)
                    .isEqualTo(cloud.ancestors(1).orElseThrow())
                    .isSorted()
                    .startsWith(0, 0);
            assertThat(Arrays.copyOfRange(columns.get().doubles(0), padded, padded + SIZE))
                    .isEqualTo(Arrays.stream(drawn).asDoubleStream().toArray());
            long[] ends = workspace.read(cumulative).get().longs(0);
            long total = (long) SIZE << CdfInterval.STRATUM_BITS;
            for (int i = 0; i <= padded; i++) {
                int before = Math.min(i, SIZE);
                // Float32 sums err by about 1e-7, and each of 1024 weights is rounded to 2^-30.
                assertThat((double) ends[i] / total).isCloseTo((double) before / SIZE, within(1e-6));
                assertThat((double) ends[padded + i] / total - 1)
                        .isCloseTo(Math.expm1(-0x1p-6 * before) / Math.expm1(-0x1p-6 * SIZE), within(1e-6));
                assertThat(ends[2 * padded + i]).isEqualTo(2 * total + ((long) before << CdfInterval.STRATUM_BITS));
            }
            assertThat(new long[] {ends[SIZE], ends[padded + SIZE]}).containsExactly(total, 2 * total);
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void parentsAreInvertedWhateverTheirGaps(EngineVariant variant, Precision precision) {
        try (Cloud cloud = open(variant, precision)) {
            Workspace workspace = cloud.workspace();
            SplittableRandom random = new SplittableRandom(4);
            for (int[] sizes : new int[][] {
                {1, 1, 0, 1},
                {3, 1000, 0, 1000},
                {1000, 64, 0, 64},
                {500, 640, 639, 640},
                {500, 641, 0, 1},
                {20_000, 20_000, 0, 20_000}
            }) {
                int[] parents =
                        random.ints(sizes[0], sizes[2], sizes[3]).sorted().toArray();
                Integers given = workspace.integers(HostArray.of(parents));
                Integers inverse = workspace.ints(1, sizes[1] + 1);
                workspace.forEach(
                        "invert",
                        Parents.iterations(sizes[0], sizes[1]),
                        (_, i) -> Parents.firstOffspring(i, given, sizes[0], sizes[1], inverse));
                int[] expected = new int[sizes[1] + 1];
                Arrays.stream(parents).forEach(parent -> expected[parent + 1]++);
                Arrays.parallelPrefix(expected, Integer::sum);
                assertThat(workspace.take(inverse).get().ints(0)).isEqualTo(expected);
            }
        }
    }

    private static List<IntValue> integerResults(IntValue a, IntValue b, RealValue x, RealValue y) {
        return List.of(
                a.plus(b),
                a.minus(a.loop().integer(-5)),
                a.times(b),
                a.over(b.max(1)),
                a.timesHigh(b),
                a.and(b).xor(a.or(9)),
                a.shiftLeft(3),
                a.shiftRight(3),
                a.shiftRightUnsigned(3),
                a.min(b),
                x.below(y),
                x.is(y),
                x.toInteger());
    }

    private static List<RealValue> realResults(IntValue a, RealValue x, RealValue y) {
        return List.of(
                x.plus(y),
                x.minus(x.loop().real(0.1)),
                x.times(y).plus(x),
                x.over(y),
                x.sqrt(),
                x.max(y),
                a.toReal(),
                x.apply(LOG),
                x.min(0).apply(WEIGHT));
    }

    private static Cloud open(EngineVariant variant, Precision precision) {
        return variant.engine().open(new BatchShape(precision, new TileLayout(SIZE), FILTERS, 2), List.of());
    }

    private static long[] table(int count, IntToLongFunction value) {
        return IntStream.range(0, count).mapToLong(value).toArray();
    }

    private static double[] bySorting(double[] values, long[] cumulative, long[] ranks) {
        List<Integer> order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .toList();
        return Arrays.stream(ranks)
                .mapToDouble(rank -> {
                    int next = 0;
                    for (long sum = 0; sum < rank; next++) {
                        sum += cumulative[order.get(next) + 1] - cumulative[order.get(next)];
                    }
                    return values[order.get(next - 1)];
                })
                .toArray();
    }
}
