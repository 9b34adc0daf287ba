package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.mote.cli.Console;
import dev.mote.engine.opencl.DriverHook;
import dev.mote.engine.opencl.DriverHooks;
import dev.mote.engine.opencl.OpenClDevice;
import dev.mote.engine.opencl.OpenClEngine;
import dev.mote.engine.opencl.OpenClPlatforms;
import dev.mote.filter.TestJobs;
import dev.mote.run.EngineCheck;
import dev.mote.run.EngineSelector;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jocl.CL;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckTest {
    private static final Model MODEL = Model.parse(TestJobs.VOLATILITY);
    private static final Data DATA = Data.of("y", 0.3, -2.5, 0.1, 1.2, -0.4);
    private static final ParticleFilter FILTER = ParticleFilter.of(MODEL)
            .particles(2500)
            .precision(Precision.FLOAT32)
            .resampleWhen(Trigger.always())
            .seed(1);

    @OnEveryEngine
    void aSoundEngineIsIdentical(EngineKind engine) {
        List<Comparison> found = Installed.filter(MODEL, engine)
                .particles(2500)
                .replicates(2)
                .precision(Precision.FLOAT32)
                .check(DATA);
        assertThat(found.getFirst().device().engine()).isEqualTo(EngineKind.REFERENCE);
        assertThat(found.getLast().device().engine()).isEqualTo(engine);
        assertThat(found).allSatisfy(comparison -> {
            assertThat(comparison.verdict()).isEqualTo(Comparison.Verdict.IDENTICAL);
            assertThat(comparison.info().orElseThrow().seconds()).isPositive();
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "after[column * stride + slot] = columns[column]; | after[column * stride + slot] = columns[column] +"
                        + " (slot == 1500); | row 1 (row 1), in the proposal: x of particle 1501",
                "log_weights[slot] = move( | log_weights[slot] = (slot == 6) + move( | row 1 (row 1), in the weights:"
                        + " the log-weight of particle 7",
                "record[SQUARED_SUM * record_stride] = squared_sum; | record[SQUARED_SUM * record_stride] = squared_sum * 1.000001f; |"
                        + " row 1 (row 1), in the sums: the sum of the weights' squares",
                "ancestors[i] = marks[i]; | ancestors[i] = row == 2 && i == 40 ?"
                        + " 2499 : marks[i]; | row 4 (row 4), in the resampling: x of particle 41"
            })
    @Tag("long")
    void aBrokenKernelIsCaughtWhereItFirstGoesWrong(String right, String wrong, String finding) {
        Comparison comparison = check(true, DriverHooks.replacing(right, wrong));
        assertThat(comparison.description()).startsWith("differs at " + finding);
        assertThat(comparison.verdict()).isEqualTo(Comparison.Verdict.DIFFERS);
    }

    @Test
    @Tag("long")
    void aDeviceThatCannotGiveTheSameBitsIsComparedStatistically() {
        assertThat(check(false, DriverHook.NONE).verdict()).isEqualTo(Comparison.Verdict.AGREES);
        Comparison biased =
                check(false, DriverHooks.replacing("log_weights[slot] = move(", "log_weights[slot] = 1.02f * move("));
        assertThat(biased.verdict()).isEqualTo(Comparison.Verdict.DIFFERS);
        assertThat(biased.description()).contains("standard errors, in the log-likelihood");
    }

    @Test
    void aFailingDeviceIsReportedBesideTheOthers() {
        Comparison comparison = check(true, DriverHooks.failing(DriverHook.Call.LAUNCH, 12, CL.CL_OUT_OF_RESOURCES));
        assertThat(comparison.verdict()).isEqualTo(Comparison.Verdict.FAILED);
        assertThat(comparison.description()).contains("CL_OUT_OF_RESOURCES");
    }

    @Test
    @Tag("long")
    void theCommandExitsWith1WhenADriverTakesLiberties() {
        Installed.require(EngineKind.OPENCL);
        assumeTrue(OpenClPlatforms.get().devices().getFirst().name().contains("Portable Computing Language"));
        String[] command = {
            "check",
            "examples/nile.mote",
            "examples/nile.csv",
            "-n",
            "60",
            "--seed",
            "1",
            "--engine",
            "opencl",
            "--device",
            "0"
        };
        Console sound = Console.run(command);
        assertThat(sound.out())
                .contains("seed 1", "opencl 0", "identical", "particle-steps")
                .doesNotContain("simd");
        assertThat(sound.status()).isZero();
        Jvm broken = Jvm.mote(List.of(), Map.of("POCL_EXTRA_BUILD_FLAGS", "-cl-unsafe-math-optimizations"), command);
        assertThat(broken.out()).containsPattern("differs at row \\d+ \\(year \\d+\\), in the ");
        assertThat(broken.status()).isEqualTo(1);
    }

    private static Comparison check(boolean isExact, DriverHook tap) {
        Installed.require(EngineKind.OPENCL);
        OpenClDevice real = OpenClPlatforms.get().devices().getFirst();
        long flags = isExact ? real.floatFlags() : real.floatFlags() & ~CL.CL_FP_DENORM;
        OpenClDevice device = new OpenClDevice(
                real.platform(),
                real.id(),
                real.name(),
                real.isGpu(),
                real.group(),
                real.memory(),
                flags,
                real.hasDoubles());
        EngineSelector.Listing listed = new EngineSelector.Listing(EngineKind.OPENCL, OptionalInt.of(0), device.name());
        return new Comparison(new EngineCheck(FILTER.spec(), DATA.mapped())
                .run(List.of(new EngineCheck.Candidate(listed, () -> new OpenClEngine(device, tap))))
                .getLast());
    }
}
