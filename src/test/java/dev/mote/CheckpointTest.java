package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A filter that is saved, cancelled or resumed gives the bits of one that never stopped. */
class CheckpointTest {
    private static final String TEXT = """
            param pull = 0.9
            tune width = 2
            initial { x ~ normal(0, 1); level = 0 }
            transition { x ~ normal(pull * x, 0.5); level ~ normal(level, 0.3) }
            observe { y ~ normal(level, exp(x / 2)) }
            propose { level ~ normal(level + (y - level) / 9, 0.3 * width) }
            """;
    private static final Model MODEL = Model.parse(TEXT);
    private static final ParticleFilter PLAIN = ParticleFilter.of(MODEL).engine(EngineKind.REFERENCE);
    private static final ParticleFilter SMALL = PLAIN.particles(16).seed(1);
    private static final int ROWS = 7;

    private static final List<UnaryOperator<ParticleFilter>> METHODS = List.of(
            filter -> filter.proposal(Proposal.PRIOR).quantiles(0.1, 0.9).entropy(),
            filter -> filter.replicates(3).resample(Resampling.MULTINOMIAL).resampleWhen(Trigger.cv(0.3)),
            filter -> filter.replicates(2).targetEss(90, 400),
            filter -> filter.replicates(2).adapt(Adaptation.CE),
            filter -> filter.marginalize().resampleWhen(Trigger.every(3)).quantiles(0.25),
            filter -> filter.proposal(Proposal.LAPLACE)
                    .auxiliary(Auxiliary.PREDICTED)
                    .resampleWhen(Trigger.always()),
            filter -> filter.priority(0.6).resampleWhen(Trigger.entropy(0.98)));

    @TempDir
    private Path folder;

    @Test
    void everyMethodResumesAfterAnyRowWithTheOptionsThatTheFileCarries() {
        for (Precision precision : Precision.values()) {
            for (UnaryOperator<ParticleFilter> method : METHODS) {
                ParticleFilter filter =
                        method.apply(PLAIN.particles(70).precision(precision).seed(5));
                FilterResult whole = filter.run(rows(0, ROWS));
                List<Estimate> pieces = new ArrayList<>();
                FilterSummary summary = filter.save(file()).run(rows(0, 1), pieces::add);
                for (int end = 2; end <= ROWS; end++) {
                    summary = resumed(PLAIN).save(file()).run(rows(0, end), pieces::add);
                }
                assertSame(pieces, whole.estimates());
                assertSame(summary, whole);
                assertSame(resumed(PLAIN).summarize(rows(0, ROWS)), whole);
            }
        }
    }

    @OnEveryEngine
    void anyEngineWritesTheSameFileAndGoesOnFromIt(EngineKind engine) throws IOException {
        ParticleFilter filter = PLAIN.particles(1100)
                .proposal(Proposal.PRIOR)
                .replicates(2)
                .precision(Precision.FLOAT32)
                .resampleWhen(Trigger.every(2))
                .seed(2);
        Path unbroken = folder.resolve("unbroken");
        FilterResult whole = filter.save(unbroken).run(rows(0, ROWS));
        filter.save(file()).summarize(rows(0, 4));
        FilterResult rest =
                resumed(PLAIN.engine(Installed.require(engine))).save(file()).run(rows(0, ROWS));
        assertThat(rest.info().engine()).isEqualTo(engine);
        assertSame(rest.estimates(), whole.estimates().subList(4, ROWS));
        assertThat(file()).hasBinaryContent(Files.readAllBytes(unbroken));
    }

    @Test
    void everyMethodPassesBetweenEngines() {
        for (UnaryOperator<ParticleFilter> method : METHODS) {
            ParticleFilter filter = method.apply(PLAIN.particles(70).seed(5));
            filter.save(file()).summarize(rows(0, 3));
            resumed(PLAIN.engine(EngineKind.SIMD)).save(file()).summarize(rows(0, 5));
            assertSame(resumed(PLAIN).summarize(rows(0, ROWS)), filter.summarize(rows(0, ROWS)));
        }
    }

    @Test
    void theDataMayBeginAtAmongOrAfterTheRowsThatWereSeen() {
        FilterResult whole = SMALL.run(rows(0, ROWS));
        SMALL.save(file()).summarize(rows(0, 4));
        for (int first = 0; first <= 4; first++) {
            FilterResult rest = resumed(PLAIN).run(rows(first, ROWS));
            assertSame(rest.estimates(), whole.estimates().subList(4, ROWS));
            assertThat(rest.info().resumedRows()).isEqualTo(4);
        }
    }

    @Test
    void rowsWithoutTimesAreKnownByTheirValues() {
        FilterSummary whole = SMALL.summarize(Data.of("y", 1, 2, 3, 1, 5));
        SMALL.save(file()).summarize(Data.of("y", 1, 2, 3));
        assertSame(resumed(PLAIN).summarize(Data.of("y", 1, 2, 3, 1, 5)), whole);
        assertSame(resumed(PLAIN).onlyNewRows().summarize(Data.of("y", 1, 5)), whole);
        assertRefused(resumed(PLAIN), Data.of("y", 1, 5), "onlyNewRows()");
    }

    @Test
    void aChangeIsRefusedAndTheCheckpointStays() {
        SMALL.save(file()).summarize(rows(0, 4));
        Data all = rows(0, ROWS);
        assertRefused(resumed(ParticleFilter.of(Model.parse(TEXT.replace("0.5", "0.6")))), all, "another model");
        assertRefused(resumed(ParticleFilter.of(MODEL.with("pull", 0.8))), all, "pull = 0.9, and cannot go on with");
        assertRefused(resumed(PLAIN.particles(17)), all, "particles 16, and cannot go on with particles 17");
        assertRefused(resumed(PLAIN.seed(2)), all, "seed 1");
        assertRefused(resumed(PLAIN), changed(ROWS, 1), "its row at t 12 differs");
        assertRefused(resumed(PLAIN), rows(0, 3), "ends before the last of them");
        Model commented = Model.parse("# The same model.\n" + TEXT.replace(" * ", "*"));
        assertSame(resumed(ParticleFilter.of(commented)).summarize(all), SMALL.summarize(all));
    }

    @Test
    void aChangeFarBackIsFoundToo() {
        PLAIN.particles(2).seed(1).save(file()).saveEvery(9000).summarize(rows(0, 4200));
        assertRefused(resumed(PLAIN), changed(4201, 50), "one of its first 104 rows differs");
        assertThat(resumed(PLAIN).run(rows(50, 4201)).estimates()).hasSize(1);
    }

    @Test
    void anOnlineFilterSavesAndResumes() {
        FilterResult whole = SMALL.run(rows(0, 4));
        try (OnlineFilter filter = SMALL.save(file()).saveEvery(2).start()) {
            IntStream.range(0, 3).forEach(row -> filter.update(time(row), Map.of("y", value(row))));
            assertThat(Checkpoint.read(file()).rows()).isEqualTo(2);
        }
        try (OnlineFilter filter = resumed(PLAIN).start()) {
            assertThatThrownBy(() -> filter.update(time(2), Map.of())).hasMessageContaining("does not come after");
            assertSame(List.of(filter.update(time(3), Map.of("y", value(3)))), List.of(whole.last()));
            assertThat(filter.logLikelihood()).isEqualTo(whole.logLikelihood());
        }
    }

    @Test
    void aMonitorCancelsARunWhichIsSaved() {
        assertThatThrownBy(() -> SMALL.monitor(cancelledAfter(3)).save(file()).summarize(rows(0, ROWS)))
                .isInstanceOf(CancellationException.class)
                .hasMessageContaining("is saved in");
        assertThat(Checkpoint.read(file()).rows()).isBetween(3L, 4L);
        assertSame(resumed(PLAIN).summarize(rows(0, ROWS)), SMALL.summarize(rows(0, ROWS)));
    }

    @Test
    void anInterruptCancelsARunWhichIsSaved() {
        // Frequent checkpoints keep the engine from running ahead of the estimates, and so of the interrupt.
        ParticleFilter filter =
                SMALL.engine(EngineKind.SIMD).particles(20_000).threads(2).quantiles(0.5);
        try {
            assertThatThrownBy(() -> filter.save(file())
                            .saveEvery(2)
                            .run(rows(0, ROWS), _ -> Thread.currentThread().interrupt()))
                    .isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(Checkpoint.read(file()).rows()).isLessThan(ROWS);
        assertSame(resumed(filter).summarize(rows(0, ROWS)), filter.summarize(rows(0, ROWS)));
    }

    @Test
    void anInterruptLeavesSharedDataFitForOtherRuns() throws IOException {
        // Beyond its first megabyte, a stream is kept in a file.
        String text = "y,remark\n" + ("0.5," + "a".repeat(10_000) + "\n").repeat(120);
        Path path = Files.writeString(folder.resolve("data.csv"), text);
        try (InputStream stream = Files.newInputStream(path)) {
            for (Data data : List.of(Data.read(path), Data.read(stream, "a stream", DataFormat.detect()))) {
                Thread.currentThread().interrupt();
                try {
                    assertThatThrownBy(() -> SMALL.summarize(data)).isInstanceOf(CancellationException.class);
                } finally {
                    assertThat(Thread.interrupted()).isTrue();
                }
                assertThat(SMALL.summarize(data).info().rows()).isEqualTo(120);
            }
        }
    }

    @Test
    void aRunThatWaitsForAStreamCanBeCancelled() throws IOException {
        for (String text : List.of("", "t,y\n1,0.5\n2,0.7\n")) {
            try (PipedOutputStream source = new PipedOutputStream();
                    PipedInputStream stream = new PipedInputStream(source)) {
                source.write(text.getBytes(StandardCharsets.UTF_8));
                List<Estimate> estimates = new ArrayList<>();
                Monitor monitor = new Monitor() {
                    @Override
                    public boolean isCancelled() {
                        return text.isEmpty() || estimates.size() == 2;
                    }
                };
                Data live = Data.live(stream, "the gauge", DataFormat.detect());
                assertThatThrownBy(() -> SMALL.monitor(monitor).save(file()).run(live, estimates::add))
                        .isInstanceOf(CancellationException.class);
            }
        }
        assertThat(Checkpoint.read(file()).rows()).isEqualTo(2);
    }

    @Test
    void filtersInSeparateThreadsDoNotDisturbOneAnother() throws Exception {
        int count = 4;
        ParticleFilter shared = SMALL.engine(EngineKind.SIMD).particles(20_000).threads(2);
        CyclicBarrier together = new CyclicBarrier(count);
        List<Future<FilterSummary>> runs = new ArrayList<>();
        try (ExecutorService pool = Executors.newFixedThreadPool(count)) {
            for (int seed = 0; seed < count; seed++) {
                ParticleFilter own = shared.seed(seed).save(folder.resolve("seed" + seed));
                ParticleFilter filter = seed == 0 ? own.monitor(cancelledAfter(2)) : own;
                runs.add(pool.submit(() -> {
                    together.await();
                    return filter.saveEvery(2).summarize(rows(0, ROWS));
                }));
            }
        }
        assertThatThrownBy(runs.getFirst()::get).hasCauseInstanceOf(CancellationException.class);
        for (int seed = 0; seed < count; seed++) {
            FilterSummary alone = shared.seed(seed).summarize(rows(0, ROWS));
            assertSame(
                    PLAIN.resume(Checkpoint.read(folder.resolve("seed" + seed))).summarize(rows(0, ROWS)), alone);
            if (seed > 0) {
                assertSame(runs.get(seed).get(), alone);
            }
        }
    }

    private static Monitor cancelledAfter(int questions) {
        AtomicLong asked = new AtomicLong();
        return new Monitor() {
            @Override
            public boolean isCancelled() {
                return asked.incrementAndGet() > questions;
            }
        };
    }

    private Path file() {
        return folder.resolve("state");
    }

    private ParticleFilter resumed(ParticleFilter filter) {
        return filter.resume(Checkpoint.read(file()));
    }

    private void assertRefused(ParticleFilter filter, Data data, String message) {
        byte[] before = assertThat(file()).binaryContent().actual();
        assertThatThrownBy(() -> filter.save(file()).saveEvery(1).summarize(data))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(file().toString())
                .hasMessageContaining(message);
        assertThat(file()).hasBinaryContent(before);
    }

    private static double time(int row) {
        return 10 + 2 * row;
    }

    private static double value(int row) {
        return row == 2 ? Double.NaN : 2 * StrictMath.sin(3 * row + 1);
    }

    private static Data rows(int from, int to) {
        return Data.of(
                        "t",
                        IntStream.range(from, to)
                                .mapToDouble(CheckpointTest::time)
                                .toArray())
                .with(
                        "y",
                        IntStream.range(from, to)
                                .mapToDouble(CheckpointTest::value)
                                .toArray());
    }

    private static Data changed(int count, int place) {
        double[] values =
                IntStream.range(0, count).mapToDouble(CheckpointTest::value).toArray();
        values[place] = Math.nextUp(values[place]);
        return Data.of(
                        "t",
                        IntStream.range(0, count)
                                .mapToDouble(CheckpointTest::time)
                                .toArray())
                .with("y", values);
    }

    private static void assertSame(FilterSummary actual, FilterSummary expected) {
        assertThat(actual.logLikelihood()).isEqualTo(expected.logLikelihood());
        assertThat(actual.logLikelihoodError()).isEqualTo(expected.logLikelihoodError());
        assertThat(actual.resamplings()).isEqualTo(expected.resamplings());
        assertThat(actual.lowestEss()).isEqualTo(expected.lowestEss());
        assertThat(actual.info().rows()).isEqualTo(expected.info().rows());
        assertSame(List.of(actual.last()), List.of(expected.last()));
    }

    private static void assertSame(List<Estimate> actual, List<Estimate> expected) {
        assertThat(actual.stream().map(CheckpointTest::spelled).toList())
                .isEqualTo(expected.stream().map(CheckpointTest::spelled).toList());
    }

    private static String spelled(Estimate row) {
        return Arrays.toString(new Object[] {
            row.time(), row.mean("x"), row.sd("x"), row.mean("level"), row.sd("level"),
            row.ess(), row.logPredictive(), row.resampled(), row.particles(), row.tune("width")
        });
    }
}
