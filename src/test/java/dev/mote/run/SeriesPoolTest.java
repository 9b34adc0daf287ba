package dev.mote.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.EngineException;
import dev.mote.EngineKind;
import dev.mote.Installed;
import dev.mote.Monitor;
import dev.mote.Precision;
import dev.mote.Smoothing;
import dev.mote.compile.CheckedModel;
import dev.mote.data.ColumnMapping;
import dev.mote.data.table.ArraySource;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineGroup;
import dev.mote.engine.opencl.DriverHook;
import dev.mote.engine.opencl.DriverHook.Call;
import dev.mote.engine.opencl.DriverHooks;
import dev.mote.engine.opencl.OpenClEngine;
import dev.mote.engine.opencl.OpenClPlatforms;
import dev.mote.language.ModelText;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jocl.CL;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Series that run side by side give what each gives alone, in order, and share a device's launches and waits. */
class SeriesPoolTest {
    /** An observation above 100 has no weight. */
    private static final FilterSpec SPEC = FilterSpec.of(
                    new ParameterizedModel(new CheckedModel(new ModelText("model", """
                    param drift = 0.5 ~ uniform(0.1, 2)
                    initial { x ~ normal(0, 1) }
                    transition { x ~ normal(x, drift * sqrt(dt)) }
                    observe { y ~ normal(x, 1); z ~ uniform(-100, 100) }
                    """)), Map.of()))
            .with(Options.PRECISION, Precision.FLOAT32)
            .with(Options.PARTICLES, 60)
            .with(Options.SEED, 1L);

    private static final int FAILING = 2;

    private final List<Call> calls = Collections.synchronizedList(new ArrayList<>());
    private final List<Integer> widths = new ArrayList<>();

    /** What is done with a series, as all the numbers that it gives. */
    private enum Task {
        FILTER((spec, data) -> filtered(spec, data)),
        COLLECT((spec, data) -> filtered(spec.with(Options.QUANTILES, List.of(0.1, 0.9)), data)),
        FIT((spec, data) ->
                Arrays.toString(FitRun.run(spec.with(Options.STARTS, 1).with(Options.REPLICATES, 2), data)
                        .maximum()
                        .values())),
        SMOOTH((spec, data) -> {
            StringBuilder rows = new StringBuilder();
            FilterSpec lagged =
                    spec.with(Options.SMOOTHING, Smoothing.FIXED_LAG).with(Options.LAG, 2);
            SmoothingRun.run(lagged, data, (_, row) -> rows.append(text(row.means(), row.sds())));
            return rows.toString();
        }),
        FORECAST((spec, data) -> {
            StringBuilder rows = new StringBuilder();
            ForecastPlan.of(spec.with(Options.HORIZON, 2))
                    .run(data, (_, _, found) -> rows.append(text(found.means(), found.quantiles())));
            return rows.toString();
        });

        @SuppressWarnings("ImmutableEnumChecker") // It has no state.
        private final BiFunction<FilterSpec, MappedData, String> body;

        Task(BiFunction<FilterSpec, MappedData, String> body) {
            this.body = body;
        }
    }

    @ParameterizedTest
    @EnumSource
    void seriesOnTheCoresAreAsIfAlone(Task task) {
        Engine engine = EngineSelector.simd(OptionValues.NONE.with(Options.THREADS, 3));
        requireAsIfAlone(SPEC, task, 7, 4, engine);
        assertThat(widths).containsExactly(3);
    }

    @ParameterizedTest
    @EnumSource(names = {"FIT", "SMOOTH", "FORECAST"})
    @Tag("long")
    void seriesThatShareADeviceAreAsIfAlone(Task task) {
        requireAsIfAlone(SPEC, task, 4, 4, openCl(1, DriverHooks.listing(calls)));
        assertThat(widths).containsExactly(4);
    }

    @Test
    @Tag("long")
    void seriesOfSeveralTilesWithCollectorsShareLaunchesAndWaits() {
        int rows = 70 + 11;
        requireAsIfAlone(
                SPEC.with(Options.PARTICLES, 2500), Task.COLLECT, 12, 70, openCl(1, DriverHooks.listing(calls)));
        // One series takes 13 launches a row. Those with a blank row fall out of step for a while.
        assertThat(Collections.frequency(calls, Call.LAUNCH)).isBetween(13 * (rows - 1), 2 * 13 * rows);
        assertThat(Collections.frequency(calls, Call.WAIT)).isLessThanOrEqualTo(6);
    }

    @Test
    @Tag("long")
    void smallSeriesShareOneLaunchForManyRows() {
        requireAsIfAlone(SPEC, Task.FILTER, 20, 100, openCl(16, DriverHooks.listing(calls)));
        assertThat(Collections.frequency(calls, Call.LAUNCH)).isLessThanOrEqualTo(8);
        // The series that fails reads its particles, to say why.
        assertThat(Collections.frequency(calls, Call.WAIT)).isLessThanOrEqualTo(4);
    }

    @Test
    @Tag("long")
    void aDeviceThatFailsStopsEverySeries() {
        Engine engine = openCl(1, DriverHooks.failing(Call.LAUNCH, 5, CL.CL_OUT_OF_RESOURCES));
        assertThatThrownBy(() -> run(SPEC, work(Task.FILTER, 5, 4), engine, TaskResult::get))
                .isInstanceOf(EngineException.class)
                .hasMessageContaining("CL_OUT_OF_RESOURCES");
        assertThat(widths).containsExactly(5, 1);
    }

    @Test
    void seriesThatLackMemoryTogetherRunAgainFewerAtATime() {
        List<SeriesPool.Work<String>> series = IntStream.range(0, 6)
                .mapToObj(number -> joining(
                        own -> {
                            if (number == 3 && widths.getLast() > 1) {
                                throw new OutOfMemoryError();
                            }
                        },
                        number))
                .toList();
        List<String> found = new ArrayList<>();
        run(SPEC, series, onThreads(4), result -> found.add(result.get()));
        assertThat(found).containsExactly("0", "1", "2", "3", "4", "5");
        assertThat(widths).containsExactly(4, 1);
    }

    @Test
    void fewResultsWaitForASlowSeries() {
        CountDownLatch others = new CountDownLatch(7);
        AtomicInteger started = new AtomicInteger();
        List<SeriesPool.Work<String>> series = IntStream.range(0, 30)
                .mapToObj(number -> joining(
                        _ -> {
                            started.incrementAndGet();
                            if (number == 0) {
                                await(others);
                            }
                            others.countDown();
                        },
                        number))
                .toList();
        List<Integer> ahead = new ArrayList<>();
        run(SPEC, series, onThreads(2), result -> ahead.add(started.get() - Integer.parseInt(result.get())));
        assertThat(ahead).hasSize(30).allMatch(count -> count <= 9);
    }

    @Test
    void aCancellationIsAskedOnTheCallersThreadAndReachesEverySeries() {
        Thread caller = Thread.currentThread();
        AtomicInteger running = new AtomicInteger();
        FilterSpec spec = SPEC.with(Options.MONITOR, new Monitor() {
            @Override
            public boolean isCancelled() {
                assertThat(Thread.currentThread()).isSameAs(caller);
                return running.get() == 2;
            }
        });
        SeriesPool.Work<String> endless = joining(
                own -> {
                    running.incrementAndGet();
                    while (!own.get(Options.MONITOR).isCancelled()) {
                        Thread.onSpinWait();
                    }
                    running.decrementAndGet();
                },
                0);
        assertThatThrownBy(() -> run(spec, Collections.nCopies(5, endless), onThreads(2), _ -> {}))
                .isInstanceOf(CancellationException.class);
        assertThat(running).hasValue(0);
    }

    @Test
    void largeFiltersKeepTheirThreadsAndMemoryLimitsTheRest() {
        Engine engine = onThreads(8);
        assertThat(engine.group(100, 1 << 18).width()).isEqualTo(2);
        assertThat(engine.group(100, 1 << 20).width()).isOne();
        assertThat(engine.group(3, 1024).width()).isEqualTo(3);
        int tenth = (int) (engine.capacity(Precision.FLOAT32, 1) / 10);
        try (EngineGroup group =
                EngineSelector.group(onThreads(4096), SPEC.job().withParticles(tenth), 100)) {
            assertThat(group.width()).isOne();
        }
    }

    private void requireAsIfAlone(FilterSpec spec, Task task, int count, int rows, Engine engine) {
        List<SeriesPool.Work<String>> series = work(task, count, rows);
        List<String> found = new ArrayList<>();
        run(spec, series, engine, result -> found.add(described(result)));
        assertThat(found)
                .isEqualTo(series.stream()
                        .map(own -> described(own.body().apply(spec)))
                        .toList())
                .doesNotHaveDuplicates()
                .filteredOn(text -> text.startsWith("failed"))
                .containsExactly(found.get(FAILING));
    }

    private void run(
            FilterSpec spec, List<SeriesPool.Work<String>> series, Engine engine, Consumer<TaskResult<String>> each) {
        SeriesPool.GroupChoice choice = (job, _, runs) -> {
            EngineGroup group = EngineSelector.group(engine, job, runs);
            widths.add(group.width());
            return group;
        };
        SeriesPool.run(spec, series, choice, each);
    }

    /** Series of unequal lengths and times. Some have a blank row, and one fails at its third. */
    private static List<SeriesPool.Work<String>> work(Task task, int count, int shortest) {
        List<SeriesPool.Work<String>> series = new ArrayList<>();
        for (int number = 0; number < count; number++) {
            double[][] columns = new double[3][shortest + number];
            for (int row = 0; row < shortest + number; row++) {
                boolean isBlank = number % 2 == 1 && row == number;
                columns[0][row] = row * (1 + number / 4.0);
                columns[1][row] = isBlank ? Double.NaN : Math.sin(row + number);
                columns[2][row] = isBlank ? Double.NaN : number == FAILING && row == 2 ? 900 : 0;
            }
            MappedData data = new MappedData(
                    ArraySource.EMPTY
                            .with("t", columns[0])
                            .with("y", columns[1])
                            .with("z", columns[2]),
                    ColumnMapping.NONE);
            series.add(
                    new SeriesPool.Work<>(shortest + number, own -> TaskResult.of(() -> task.body.apply(own, data))));
        }
        return series;
    }

    /** A series that asks for its engine, does something, and gives its number. */
    private static SeriesPool.Work<String> joining(Consumer<FilterSpec> action, int number) {
        return new SeriesPool.Work<>(
                1,
                own -> TaskResult.of(() -> {
                    EngineSelector.choose(own.options(), own.job(), 1);
                    action.accept(own);
                    return Integer.toString(number);
                }));
    }

    private static String filtered(FilterSpec spec, MappedData data) {
        FilterOutcome outcome = SeriesFilter.keepRows(spec, data);
        StringBuilder rows = new StringBuilder(text(outcome.logLikelihood(), outcome.notes()));
        outcome.rows().forEach(row -> rows.append(text(row.means(), row.sds(), row.quantiles(), row.resampled())));
        return rows.toString();
    }

    private static String text(Object... values) {
        return Arrays.deepToString(values);
    }

    private static String described(TaskResult<String> result) {
        return result.failure() == null
                ? result.get()
                : "failed: " + result.failure().getMessage();
    }

    private static Engine onThreads(int threads) {
        return EngineSelector.simd(OptionValues.NONE.with(Options.THREADS, threads));
    }

    private static Engine openCl(int group, DriverHook hook) {
        Installed.require(EngineKind.OPENCL);
        return new OpenClEngine(OpenClPlatforms.get().devices().getFirst().withGroup(group), hook);
    }

    private static void await(CountDownLatch latch) {
        try {
            assertThat(latch.await(1, TimeUnit.MINUTES)).isTrue();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
