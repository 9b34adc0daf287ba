package dev.mote.engine.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.mote.EngineException;
import dev.mote.EngineKind;
import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Jvm;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.cli.Console;
import dev.mote.data.Row;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.StreamIds;
import dev.mote.engine.reference.ReferenceEngine;
import dev.mote.filter.FilterBatch;
import dev.mote.filter.FilterLoop;
import dev.mote.filter.TestJobs;
import dev.mote.filter.system.FilterJob;
import dev.mote.program.TileLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jocl.CL;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Devices with limits and faults. Each gives the right answer or a clear message. */
class DeviceTest {
    private static final FilterJob JOB = TestJobs.of(
            TestJobs.VOLATILITY, Precision.FLOAT32, 2500, 1, Resampling.STRATIFIED, Double.POSITIVE_INFINITY);
    private static final double EXPECTED = TestJobs.run(JOB, new ReferenceEngine(), 5);
    private static final String[] NILE = {
        "filter", "examples/nile.mote", "examples/nile.csv", "--seed", "1", "-n", "2000", "-o", "-"
    };

    private OpenClDevice device;
    private OpenClContext context;

    @BeforeEach
    void findDevice() {
        Installed.require(EngineKind.OPENCL);
        device = OpenClPlatforms.get().devices().getFirst();
        context = OpenClContext.of(device);
    }

    @Test
    void aDeviceWithoutFloat64RunsFloat32AndSaysSo() {
        OpenClDevice narrow = like(device.memory(), device.floatFlags(), false);
        assertThat(TestJobs.run(JOB, new OpenClEngine(narrow), 5)).isEqualTo(EXPECTED);
        assertThat(narrow.described()).contains("no float64");
        FilterJob wide = TestJobs.of(TestJobs.VOLATILITY, Precision.FLOAT64, 100, 1, Resampling.STRATIFIED, 0.5);
        assertThatThrownBy(() -> TestJobs.run(wide, new OpenClEngine(narrow), 1))
                .isInstanceOf(EngineException.class)
                .hasMessageContaining("precision(Precision.FLOAT32)");
    }

    @Test
    void aDeviceWithoutDenormalsIsNotCalledExact() {
        OpenClDevice rough = like(device.memory(), device.floatFlags() & ~CL.CL_FP_DENORM, true);
        assertThat(rough.isExact(Precision.FLOAT32)).isFalse();
        assertThat(rough.described()).contains("only statistically");
    }

    @Test
    void aGpuIsFilledByTwoTilesForEachComputeUnit() {
        Engine gpu = new OpenClEngine(new OpenClDevice(
                device.platform(), device.id(), device.name(), true, 256, device.memory(), device.floatFlags(), true));
        assertThat(gpu.filtersToFill(100)).hasValue(2 * device.computeUnits());
        assertThat(gpu.filtersToFill(2048)).hasValue(device.computeUnits());
        assertThat(gpu.filtersToFill(1 << 30)).hasValue(1);
        assertThat(new OpenClEngine(device).filtersToFill(100).isPresent()).isEqualTo(device.isGpu());
    }

    @Test
    void aSmallLargestBufferSetsTheLargestNumberOfParticles() {
        Engine roomy = new OpenClEngine(like(new OpenClDevice.Memory(1L << 30, 16_384), device.floatFlags(), true));
        assertThat(TestJobs.run(JOB, roomy, 5)).isEqualTo(EXPECTED);
        Engine tight = new OpenClEngine(like(new OpenClDevice.Memory(1L << 30, 12_000), device.floatFlags(), true));
        assertThatThrownBy(() -> TestJobs.run(JOB, tight, 5))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("The largest N that fits is 2048");
    }

    @Test
    void aFailingBuildShowsTheDriversLog() {
        Engine engine =
                new OpenClEngine(device, DriverHooks.replacing("#define TILE 1024", "#error the compiler is unwell"));
        assertThatThrownBy(() -> TestJobs.run(JOB, engine, 1))
                .isInstanceOf(EngineException.class)
                .hasMessageContainingAll("could not build", "the compiler is unwell", "engine(EngineKind.SIMD)");
    }

    @ParameterizedTest
    @CsvSource({"ALLOCATE, 1", "LAUNCH, 300", "OUTCOME, 300", "READ, 1", "WRITE, 3", "WAIT, 2"})
    void aFailureInMidRunIsReportedAndFreesTheDevice(DriverHook.Call call, int after) {
        assertThat(TestJobs.run(JOB, new OpenClEngine(device), 5)).isEqualTo(EXPECTED);
        long held = objectsHeld();
        Engine engine = new OpenClEngine(device, DriverHooks.failing(call, after, CL.CL_OUT_OF_RESOURCES));
        assertThatThrownBy(() -> TestJobs.run(JOB, engine, 200))
                .isInstanceOf(EngineException.class)
                .hasMessageContainingAll("CL_OUT_OF_RESOURCES", "engine(EngineKind.SIMD)");
        awaitObjectsHeld(held);
        assertThat(OpenClContext.of(device) != context).as("a new context").isEqualTo(call == DriverHook.Call.OUTCOME);
        assertThat(TestJobs.run(JOB, new OpenClEngine(device), 5)).isEqualTo(EXPECTED);
    }

    @Test
    @Tag("long")
    void aThousandFiltersLeakNothing() {
        Engine engine = new OpenClEngine(device);
        TestJobs.run(JOB, engine, 1);
        long held = objectsHeld();
        try (Cloud _ = engine.open(new BatchShape(Precision.FLOAT32, new TileLayout(2500), 1, 1), List.of())) {
            assertThat(objectsHeld())
                    .as("the count sees an open filter's buffers")
                    .isGreaterThan(held + 2);
        }
        for (int filter = 0; filter < 1000; filter++) {
            TestJobs.run(JOB, engine, 1);
        }
        awaitObjectsHeld(held);
    }

    @ParameterizedTest
    @CsvSource({"2500, 4", "1048577, 6"})
    void aRowTakesAFewLaunchesAndNoBlockingCall(int particles, int launchesPerRow) {
        FilterJob job = TestJobs.of(
                TestJobs.VOLATILITY, Precision.FLOAT32, particles, 1, Resampling.STRATIFIED, Double.POSITIVE_INFINITY);
        List<DriverHook.Call> few = new ArrayList<>();
        List<DriverHook.Call> many = new ArrayList<>();
        TestJobs.run(job, new OpenClEngine(device, DriverHooks.listing(few)), 2);
        TestJobs.run(job, new OpenClEngine(device, DriverHooks.listing(many)), 62);
        ToIntFunction<DriverHook.Call> more =
                call -> Collections.frequency(many, call) - Collections.frequency(few, call);
        assertThat(more.applyAsInt(DriverHook.Call.LAUNCH)).isEqualTo(60 * launchesPerRow);
        assertThat(Stream.of(
                                DriverHook.Call.READ,
                                DriverHook.Call.WRITE,
                                DriverHook.Call.WAIT,
                                DriverHook.Call.ALLOCATE)
                        .mapToInt(more))
                .containsOnly(0);
    }

    @Test
    @Tag("long")
    void aBatchOfSmallFiltersTakesOneLaunchForABlockOfRows() {
        FilterJob job = TestJobs.of(TestJobs.VOLATILITY, Precision.FLOAT32, 50, 3, Resampling.STRATIFIED, 0.9);
        List<DriverHook.Call> calls = new ArrayList<>();
        assertThat(TestJobs.run(job, new OpenClEngine(device.withGroup(16), DriverHooks.listing(calls)), 3 * 256))
                .isEqualTo(TestJobs.run(job, new ReferenceEngine(), 3 * 256));
        // Opening takes one to clear the memory, one to write its tables, and one that has the driver finish its build.
        assertThat(Collections.frequency(calls, DriverHook.Call.LAUNCH)).isEqualTo(3 + 3);
    }

    @Test
    @Tag("long")
    void aDriverThatRefusesTheFusedKernelRunsTheSeparateOnes() {
        FilterJob job = TestJobs.of(TestJobs.VOLATILITY, Precision.FLOAT32, 50, 3, Resampling.STRATIFIED, 0.9);
        Engine engine =
                new OpenClEngine(device.withGroup(16), DriverHooks.replacing("#define FUSED 1", "#error too large"));
        assertThat(TestJobs.run(job, engine, 5)).isEqualTo(TestJobs.run(job, new ReferenceEngine(), 5));
    }

    @Test
    void theHostDoesNotWaitForABlockThatItHasJustStarted() {
        List<DriverHook.Call> calls = new ArrayList<>();
        try (FilterLoop loop =
                new FilterLoop(JOB, new OpenClEngine(device, DriverHooks.listing(calls)), "t", _ -> {})) {
            calls.clear();
            IntStream.rangeClosed(1, 64).forEach(time -> loop.add(TestJobs.row(time, Math.sin(time)), false));
            assertThat(calls).contains(DriverHook.Call.LAUNCH).doesNotContain(DriverHook.Call.WAIT);
            IntStream.rangeClosed(65, 130).forEach(time -> loop.add(TestJobs.row(time, Math.sin(time)), false));
            loop.flush();
            assertThat(loop.logLikelihood()).isEqualTo(TestJobs.run(JOB, new ReferenceEngine(), 130));
        }
    }

    @Test
    void aThousandFiltersUniformsGoInOneTransferForABlock() {
        FilterJob job = TestJobs.of(TestJobs.VOLATILITY, Precision.FLOAT32, 10, 1, Resampling.STRATIFIED, 0.5);
        List<DriverHook.Call> calls = new ArrayList<>();
        Engine engine = new OpenClEngine(device, DriverHooks.listing(calls));
        try (FilterBatch batch = new FilterBatch(job, engine, 1000, StreamIds.OWN, "t", _ -> {})) {
            calls.clear();
            IntStream.rangeClosed(1, 64).forEach(time -> batch.add(TestJobs.row(time, 0.3)));
            assertThat(batch.logLikelihoods()).hasSize(1000);
        }
        assertThat(calls).containsOnlyOnce(DriverHook.Call.WRITE, DriverHook.Call.READ, DriverHook.Call.WAIT);
    }

    @Test
    void aBatchStartsAgainAfterAFaultInABlockThatWasLeftRunning() {
        String model =
                "param s = 1\ninitial { x = 0 }\ntransition { x ~ normal(x, s - t / 50) }\nobserve { y ~ normal(x, 1) }";
        FilterJob job = TestJobs.of(model, Precision.FLOAT32, 10, 1, Resampling.STRATIFIED, 0.5);
        List<Row> rows = IntStream.rangeClosed(1, 600)
                .mapToObj(time -> TestJobs.row(time, 0.3))
                .toList();
        List<double[]> found = new ArrayList<>();
        for (Engine engine : List.of(new ReferenceEngine(), new OpenClEngine(device))) {
            try (FilterBatch batch = new FilterBatch(job, engine, 2, StreamIds.OWN, "t", _ -> {})) {
                assertThatThrownBy(() -> batch.logLikelihoods(List.of(new double[] {20}, new double[] {1.01}), 1, rows))
                        .isInstanceOf(FilterException.class)
                        .hasMessageStartingWith("At t 51,");
                found.add(batch.logLikelihoods(List.of(new double[] {20}, new double[] {19}), 1, rows));
            }
        }
        assertThat(found.get(1)).isEqualTo(found.get(0));
    }

    @Test
    @Tag("long")
    void aGermanLocaleChangesNoKernel() {
        Jvm german = Jvm.mote(
                List.of("-Duser.language=de", "-Duser.country=DE"), Map.of("LC_ALL", "de_DE.UTF-8"), on("opencl"));
        assertThat(german.out()).isEqualTo(Console.run(on("reference")).out()).isNotEmpty();
    }

    @Test
    void aMissingLoaderIsNoDevice(@TempDir Path folder) throws IOException {
        // The system's search stops at these, and cannot load them.
        Files.createFile(folder.resolve("libOpenCL.so.1"));
        Files.createFile(folder.resolve("libOpenCL.so"));
        Jvm jvm = Jvm.mote(List.of(), Map.of("LD_LIBRARY_PATH", folder.toString()), on("opencl"));
        assertThat(jvm.out()).isEmpty();
        assertThat(jvm.status()).isEqualTo(4);
        assertThat(jvm.err())
                .contains("No OpenCL library could be loaded", "pocl-opencl-icd")
                .doesNotContain("\tat ");
    }

    private static String[] on(String engine) {
        return Stream.concat(Stream.of(NILE), Stream.of("--engine", engine)).toArray(String[]::new);
    }

    private OpenClDevice like(OpenClDevice.Memory memory, long floatFlags, boolean hasDoubles) {
        return new OpenClDevice(
                device.platform(),
                device.id(),
                device.name(),
                device.isGpu(),
                device.group(),
                memory,
                floatFlags,
                hasDoubles);
    }

    /** In PoCL, each buffer, queue, event and program holds one reference to its context. */
    private long objectsHeld() {
        assumeTrue(device.name().contains("Portable Computing Language"), "Only PoCL is known to count so");
        ClStatus.Query count = (size, value, returned) ->
                CL.clGetContextInfo(context.handle, CL.CL_CONTEXT_REFERENCE_COUNT, size, value, returned);
        return count.number(Integer.BYTES);
    }

    /** The driver's own threads let go of their last references a moment after the queue has finished. */
    private void awaitObjectsHeld(long most) {
        for (int look = 0; look < 1000 && objectsHeld() > most; look++) {
            LockSupport.parkNanos(10_000_000);
        }
        assertThat(objectsHeld()).isLessThanOrEqualTo(most);
    }
}
