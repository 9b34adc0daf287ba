package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.EngineKind;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.OnEveryEngine;
import dev.mote.OnlineFilter;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Smoothing;
import dev.mote.TestContexts;
import dev.mote.engine.Engine;
import dev.mote.engine.opencl.DriverHook;
import dev.mote.engine.opencl.OpenClDevice;
import dev.mote.engine.opencl.OpenClEngine;
import dev.mote.engine.opencl.OpenClPlatforms;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The smoothers keep their particles on the engine, and give the same bits whatever it is and however little memory it has. */
class SmoothersOnDeviceTest {
    private static final Kalman KALMAN = new Kalman(0, 2, 0.95, 1, 1);
    private static final Model MIXED = Model.parse("""
            initial { x ~ normal(0, 2); h ~ normal(0, 0.5) }
            transition { x ~ normal(x, 0.5); h ~ normal(0.9 * h, 0.3) }
            observe { y ~ normal(x, exp(h / 2)) }
            report high = x > 1
            """);
    private static final ParticleFilter FILTER = Installed.filter(KALMAN.model(), EngineKind.SIMD);
    private static final long AMPLE = 1L << 40;
    private static final int PATHS = 100;
    private static final int LAG = 4;

    @ParameterizedTest
    @EnumSource
    void littleGoesToTheHost(Smoothing method) {
        int particles = 1 << 15;
        double[] y = KALMAN.simulate(10, 1);
        MeteredEngine device = new MeteredEngine(simd(), AMPLE);
        assertThat(run(FILTER.particles(particles).quantiles(0.5), device.engine, method, y, false)
                        .rows())
                .hasSize(y.length);
        long permutation = (long) Integer.BYTES * (method == Smoothing.TWO_FILTER ? particles : PATHS);
        long subsample = method == Smoothing.TWO_FILTER ? 2L * RegressionSampler.MAX_SAMPLE * Double.BYTES : 0;
        assertThat(device.bytesMoved).isBetween(1L, permutation + y.length * (subsample + 64));
    }

    @ParameterizedTest
    @EnumSource(names = {"FFBS", "TWO_FILTER"})
    void aHistoryThatFillsTheDeviceSpillsWithTheSameBits(Smoothing method) {
        double[] y = KALMAN.simulate(90, 2);
        ParticleFilter filter = FILTER.particles(300).quantiles(0.3);
        for (ParticleFilter variant : List.of(filter, filter.targetEss(200, 400))) {
            SmootherRun whole = run(variant, simd(), method, y, true);
            SmootherRun spilled = run(variant, new MeteredEngine(simd(), 250_000).engine, method, y, true);
            assertThat(spilled.numbers()).isDeepEqualTo(whole.numbers());
            assertThat(spilled.notes())
                    .filteredOn(note -> note.contains("move to the host"))
                    .hasSize(1);
            assertThat(whole.notes()).noneMatch(note -> note.contains("move to the host"));
        }
    }

    @Test
    void aTreeThatIsPrunedMoreOftenKeepsItsBits() {
        double[] y = KALMAN.simulate(200, 2);
        ParticleFilter filter = FILTER.particles(300);
        assertThat(run(filter, new MeteredEngine(simd(), 250_000).engine, Smoothing.PATHS, y, true)
                        .numbers())
                .isDeepEqualTo(run(filter, simd(), Smoothing.PATHS, y, true).numbers());
    }

    @ParameterizedTest
    @EnumSource
    void whatCannotFitTheDeviceIsRefused(Smoothing method) {
        Engine tiny = new MeteredEngine(simd(), 40_000).engine;
        assertThatThrownBy(() -> run(FILTER.particles(1000), tiny, method, new double[20], false))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(method.name() + ") would keep", "which has room for 26 kB", "EngineKind.SIMD");
    }

    /** With no noise in the transition, a state names its ancestor, so the ESS follows from the last row's particles. */
    @Test
    void theEssIsThatOfTheDistinctAncestors() {
        Model model = Model.parse("initial { x ~ normal(0, 1) }\ntransition { x = x }\nobserve { y ~ normal(x, 1) }");
        ParticleFilter filter = Installed.filter(model, EngineKind.SIMD).particles(20_000);
        double[] y = {0.5, 2, 1.5, 3, 1, 2.5};
        Map<Double, Double> totals = new HashMap<>();
        try (OnlineFilter online = filter.start()) {
            Arrays.stream(y).forEach(value -> online.update(Map.of("y", value)));
            double[] x = online.particles("x");
            double[] weights = online.weights();
            IntStream.range(0, x.length).forEach(i -> totals.merge(x[i], weights[i], Double::sum));
        }
        double ess = 1 / totals.values().stream().mapToDouble(v -> v * v).sum();
        assertThat(totals.size()).isLessThan(10_000);
        // A fixed-point weight is within about 2^-20 of the mean weight.
        for (SmootherRun run : List.of(SmootherRun.paths(filter, y, 0), SmootherRun.lagged(filter, y, y.length))) {
            assertThat(run.rows().getFirst().ess()).isCloseTo(ess, within(ess * 0x1p-19));
        }
    }

    @Test
    void theEssOfSampledPathsCountsRepeats() {
        int paths = 20_000;
        for (SmoothedEstimate row : SmootherRun.of(
                        FILTER.particles(3000),
                        KALMAN.simulate(4, 1),
                        paths,
                        0,
                        (context, options) -> new SmootherFactory(context, options).open(Smoothing.FFBS))
                .rows()) {
            Map<Double, Long> counts = new HashMap<>();
            Arrays.stream(row.paths()[0]).forEach(x -> counts.merge(x, 1L, Long::sum));
            long squares =
                    counts.values().stream().mapToLong(count -> count * count).sum();
            assertThat(row.ess()).isEqualTo((double) paths * paths / (double) squares);
        }
    }

    @OnEveryEngine
    @Tag("long")
    void everyEngineGivesTheSameBits(EngineKind engine) {
        double[] y = KALMAN.simulate(11, 5);
        ParticleFilter plain = FILTER.particles(1100).precision(Precision.FLOAT32);
        for (Smoothing method : Smoothing.values()) {
            assertSameBits(plain.quantiles(0.3), engine, method, y);
        }
        assertSameBits(plain.replicates(2).targetEss(1000, 1500), engine, Smoothing.FIXED_LAG, y);
        ParticleFilter marginal =
                Installed.filter(MIXED, EngineKind.SIMD).particles(200).marginalize();
        assertSameBits(marginal.precision(Precision.FLOAT32), engine, Smoothing.FFBS, y);
    }

    @ParameterizedTest
    @CsvSource({"FIXED_LAG, 16, 3", "FFBS, 32, 7", "PATHS, 24, 10", "TWO_FILTER, 100, 7"})
    @Tag("long")
    void aDeviceSeldomWaits(Smoothing method, int launchesPerRow, int waitsPer128Rows) {
        Installed.require(EngineKind.OPENCL);
        OpenClDevice device = OpenClPlatforms.get().devices().getFirst();
        ParticleFilter filter = FILTER.particles(1100).precision(Precision.FLOAT32);
        Map<DriverHook.Call, Integer> more = new EnumMap<>(DriverHook.Call.class);
        for (int rows : new int[] {64, 192}) {
            DriverHook counter = new DriverHook() {
                @Override
                public int status(Call call, int status) {
                    more.merge(call, rows == 64 ? -1 : 1, Integer::sum);
                    return status;
                }
            };
            run(filter, new OpenClEngine(device, counter), method, KALMAN.simulate(rows, 1), false);
        }
        assertThat(more.get(DriverHook.Call.LAUNCH)).isBetween(128, 128 * launchesPerRow);
        assertThat(more.get(DriverHook.Call.WAIT)).isBetween(1, waitsPer128Rows);
    }

    @Test
    @Tag("long")
    void aHistorySpillsFromARealDevice() {
        Installed.require(EngineKind.OPENCL);
        Engine device = new OpenClEngine(OpenClPlatforms.get().devices().getFirst());
        ParticleFilter filter = FILTER.particles(1100).precision(Precision.FLOAT32);
        double[] y = KALMAN.simulate(80, 2);
        SmootherRun spilled = run(filter, new MeteredEngine(device, 400_000).engine, Smoothing.FFBS, y, true);
        assertThat(spilled.notes()).anyMatch(note -> note.contains("move to the host"));
        assertThat(spilled.numbers())
                .isDeepEqualTo(run(filter, simd(), Smoothing.FFBS, y, true).numbers());
    }

    private static void assertSameBits(ParticleFilter filter, EngineKind kind, Smoothing method, double[] y) {
        Engine engine = TestContexts.forSmoothing(filter.engine(Installed.require(kind)), y.length, _ -> {})
                .engine();
        assertThat(run(filter, engine, method, y, true).numbers())
                .as(method.name())
                .isDeepEqualTo(run(filter, new MeteredEngine(simd(), AMPLE).engine, method, y, true)
                        .numbers());
    }

    private static Engine simd() {
        return TestContexts.forSmoothing(FILTER, 1, _ -> {}).engine();
    }

    private static SmootherRun run(
            ParticleFilter filter, Engine engine, Smoothing method, double[] y, boolean withPaths) {
        boolean keepsPaths = withPaths && (method == Smoothing.FFBS || method == Smoothing.PATHS);
        return SmootherRun.on(
                filter,
                engine,
                y,
                (context, rows) ->
                        new SmootherFactory(context, new SmootherOptions(PATHS, keepsPaths, LAG, rows)).open(method));
    }
}
