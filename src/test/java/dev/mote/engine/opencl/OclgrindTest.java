package dev.mote.engine.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernels on a simulated GPU, which sees the data races and stray accesses that a CPU device hides. It is slow,
 * so these run only when asked for: {@code ./test -Dgroups=simulator -Dmote.test.without=none}.
 */
@Tag("simulator")
class OclgrindTest {
    static final int COUNTED_PARTICLES = 4096;

    private static final Path LIBRARY = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");

    @TempDir
    Path vendors;

    @BeforeEach
    void install() throws IOException {
        if (!Files.exists(LIBRARY)) {
            assertThat(System.getenv("CI")).as("Oclgrind is missing").isNotEqualTo("true");
            System.err.println("Skipping the Oclgrind tests. Debian and Ubuntu: apt install oclgrind.");
            Assumptions.abort();
        }
        Files.writeString(vendors.resolve("oclgrind.icd"), LIBRARY + "\n");
    }

    @Test
    void everyKernelIsCleanAndGivesTheReferencesBits() {
        Jvm jvm = simulate("OCLGRIND_DATA_RACES", "compare");
        assertThat(jvm.err()).isEmpty();
        assertThat(jvm.out()).isEqualToNormalizingNewlines("Oclgrind Simulator (Oclgrind)\n" + "identical\n".repeat(7));
    }

    @Test
    void rowsThatShareALaunchAreCleanAndGiveTheReferencesBits() {
        Jvm jvm = simulate("OCLGRIND_DATA_RACES", "batches");
        assertThat(jvm.err()).isEmpty();
        assertThat(jvm.out().lines().skip(1)).hasSize(6).containsOnly("identical");
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrays", "merged"})
    void workOnArraysAndMergedLaunchesAreCleanAndGiveTheReferencesBits(String work) {
        Jvm jvm = simulate("OCLGRIND_DATA_RACES", work);
        assertThat(jvm.err()).isEmpty();
        assertThat(jvm.out().lines().skip(1)).containsExactly("identical", "identical");
    }

    @Test
    void collectorsAndSmoothersAreCleanAndGiveTheReferencesBits() {
        Jvm jvm = simulate("OCLGRIND_DATA_RACES", "collectors");
        assertThat(jvm.err()).isEmpty();
        assertThat(jvm.out().lines().skip(1)).hasSize(6).containsOnly("identical");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 64})
    void aGpuGetsNoLargerWorkGroupsThanItAllows(int limit) {
        assertThat(simulate("OCLGRIND_MAX_WGSIZE=" + limit, "limited").out().lines())
                .endsWith("groups of " + limit, "identical");
    }

    @Test
    void aMissingBarrierWouldBeSeen() {
        assertThat(simulate("OCLGRIND_DATA_RACES", "race").err()).contains("data race");
    }

    /** Float32 runs take moments at their first two rows, so it counts the fourth. */
    @Test
    void aParticleStepMovesAtMost40BytesOfGlobalMemory() {
        double bytes = (double) (globalBytes(4) - globalBytes(3)) / COUNTED_PARTICLES;
        System.out.println("Global memory traffic: " + bytes + " bytes for each particle-step");
        // A state and a cumulative weight must be written and read, at the least.
        assertThat(bytes).isBetween(16.0, 40.0);
    }

    private long globalBytes(int rows) {
        String counts = simulate("OCLGRIND_INST_COUNTS", "count", Integer.toString(rows))
                .out();
        return Pattern.compile("(?:load|store) (?:global|constant) \\(([\\d,]+) bytes\\)")
                .matcher(counts)
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1).replace(",", "")))
                .sum();
    }

    private Jvm simulate(String setting, String... arguments) {
        String[] parts = (setting + "=1").split("=");
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS",
                vendors.toString(),
                "OCLGRIND_BUILD_OPTIONS",
                "-cl-opt-disable -DINLINE=static",
                "OCLGRIND_CHECK_API",
                "1",
                "OCLGRIND_UNIFORM_WRITES",
                "1",
                "OCLGRIND_MAX_ERRORS",
                "10",
                parts[0],
                parts[1]);
        Jvm jvm = Jvm.run(List.of(), environment, OclgrindRuns.class.getName(), arguments);
        assertThat(jvm.status()).as(jvm.err()).isZero();
        return jvm;
    }
}
