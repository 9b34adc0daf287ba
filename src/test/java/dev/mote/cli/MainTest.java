package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @TempDir
    Path folder;

    @Test
    void helpAndVersion() {
        assertThat(Console.run("--version").out()).matches("mote \\d+\\.\\d+\\.\\d+\\s*");
        assertThat(Console.run("--help").out()).contains("filter", "simulate", "explain", "devices", "Exit status");
        assertThat(Console.run().status()).isEqualTo(2);
        assertThat(Console.run("fliter").err()).contains("filter");
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "profile", "fit", "sample", "simulate", "check", "explain", "devices"})
    @Tag("long")
    void theExamplesInTheHelpRun(String command) {
        List<String> examples = Console.run(command, "--help")
                .out()
                .lines()
                .filter(line -> line.startsWith("  mote "))
                .toList();
        assertThat(examples).isNotEmpty();
        for (String example : examples) {
            String[] words = example.strip()
                    .replace("mote " + command, command)
                    .replace("1e6", "100")
                    .split(" ");
            for (int i = 1; i < words.length; i++) {
                words[i] = words[i - 1].equals("-o") ? folder.resolve(words[i]).toString() : words[i];
            }
            Console console = Console.run(words);
            assertThat(console.status()).as(example + "\n" + console.err()).isZero();
        }
    }

    @Test
    void aStaticModelHasKernelsToShow() {
        assertThat(Console.run("explain", "examples/growth.mote", "--kernels").out())
                .contains("// ==== draw", "// ==== score");
    }

    @Test
    void float32KernelsHoldNoDoubleAndNoneOfTheUsersText() {
        String source = Console.run("explain", "examples/nile.mote", "--kernels", "--precision", "32")
                .out();
        assertThat(source).contains("step_particles", "resample(").doesNotContain("drift", "volume");
        assertThat(source.replaceAll("(?s)#if BITS == 64.*?#else|//[^\n]*", "")).doesNotContain("double");
    }

    @Test
    @Tag("long")
    void withoutOpenClOrTheVectorModuleTheMainJobGivesTheSameBits() {
        Map<String, String> noDrivers = Map.of("OCL_ICD_VENDORS", folder.toString());
        String[] job = {"filter", "examples/nile.mote", "examples/nile.csv", "--seed", "1", "-o", "-"};
        Jvm plain =
                Jvm.mote(List.of("-XX:MaxVectorSize=16", "-Duser.language=de", "-Duser.country=DE"), noDrivers, job);
        assertThat(plain.out()).isEqualTo(Console.run(job).out());
        assertThat(plain.err()).startsWith("Log-likelihood  -640.");

        Jvm refused = Jvm.mote(
                List.of(), noDrivers, "filter", "examples/nile.mote", "examples/nile.csv", "--engine", "opencl");
        assertThat(refused.status()).isEqualTo(4);
        assertThat(refused.err()).contains("pocl-opencl-icd").doesNotContain("\tat ");
        assertThat(Jvm.mote(List.of("-XX:MaxVectorSize=16"), noDrivers, "devices")
                        .out())
                .containsPattern("opencl +none +No OpenCL")
                .contains("--add-modules");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--engine simd", "--engine simd --precision 32 --quantiles 0.5", "--engine reference"})
    @Tag("long")
    void theLargestNumberOfParticlesThatARefusalNamesDoesFit(String options) throws IOException {
        Path data = Files.writeString(folder.resolve("two.csv"), "volume\n1000\n900\n");
        Function<String, Jvm> run = particles -> {
            List<String> words =
                    new ArrayList<>(List.of("filter", "examples/nile.mote", data.toString(), "-n", particles));
            words.addAll(List.of(options.split(" ")));
            return Jvm.mote(List.of("-Xmx64m", "-Xmn4m"), Map.of(), words.toArray(String[]::new));
        };
        Jvm largest = run.apply(run.apply("1e9").err().replaceAll("(?s).*fits is (\\d+).*", "$1"));
        assertThat(largest.status()).as(largest.err()).isZero();
        assertThat(largest.out()).containsPattern(" of \\d{6,} at the last row");
    }

    @Test
    @Tag("long")
    void aMillionRowsRunInASmallHeap() throws IOException {
        Path data = folder.resolve("long.csv");
        Files.write(data, (Iterable<String>) IntStream.rangeClosed(0, 1_000_000)
                .mapToObj(i -> i == 0 ? "t,volume" : i + "," + (900 + i % 200))::iterator);
        Path table = folder.resolve("out.csv");
        Jvm jvm = Jvm.mote(
                List.of("-Xmx24m"),
                Map.of(),
                "filter",
                "examples/nile.mote",
                data.toString(),
                "-n",
                "4",
                "-o",
                table.toString());
        assertThat(jvm.status()).as(jvm.err()).isZero();
        try (Stream<String> lines = Files.lines(table)) {
            assertThat(lines.count()).isEqualTo(1_000_001);
        }
    }

    @Test
    void theLauncherSaysHowToGetAJdk() throws IOException {
        Path tools = Files.createDirectory(folder.resolve("bin"));
        Path readlink = Stream.of("/usr/bin/readlink", "/bin/readlink")
                .map(Path::of)
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
        Files.createSymbolicLink(tools.resolve("readlink"), readlink);
        ProcessBuilder launcher = new ProcessBuilder("./mote", "--version");
        launcher.environment()
                .putAll(Map.of("JAVA_HOME", "", "PATH", tools.toString(), "MOTE_JDK_FOLDER", folder.toString()));
        Jvm jvm = Jvm.of(launcher);
        assertThat(jvm.status()).isEqualTo(4);
        assertThat(jvm.err()).contains("no JDK 25", "adoptium.net");
    }
}
