package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Checkpoint;
import dev.mote.Data;
import dev.mote.Estimate;
import dev.mote.Model;
import dev.mote.OnlineFilter;
import dev.mote.ParticleFilter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checkpoints that release 0.1.0 wrote go on to the output of that release's unbroken run. The filter's own numbers agree byte for
 * byte. Those of the collectors agree as far as fixed-point weights allow, since the release summed theirs in float64.
 */
class ReleasedCheckpointsTest {
    private static final Path FIXTURES = Path.of("src/test/resources/released/checkpoints");
    private static final int SAVED_ROWS = 9;

    /** Each of a tile's 1024 weights is rounded by up to 2^-31 of their sum, and the values here are near 1. */
    private static final double FIXED_POINT_ERROR = 0x1p-21;

    /**
     * A smoother's ESS is 1 / ΣV², which is not near 1. Each V is a difference of cumulative weights in units of 2^-20 / N, so ΣV²
     * is off by up to 2ΣV = 2 such units, and it is at least 1 / N.
     */
    private static final double RELATIVE_ESS_ERROR = 0x1p-19;

    private static final Pattern COLLECTED =
            Pattern.compile(".*(se|pit|predicted.*|q[0-9.]+|quantiles.*|autocorrelation)");

    @TempDir
    private Path folder;

    /** A line of {@code cases.txt}, less its options: a resumed run must find those in the checkpoint. */
    record Fixture(String name, String command, String model, String data) {
        Path file(String ending) {
            return FIXTURES.resolve(name + ending);
        }

        Map<String, String> unbrokenSummary() throws IOException {
            return results(Files.readString(file(".unbroken.json")));
        }

        Console resume(Path checkpoint, String... more) {
            List<String> words = new ArrayList<>(List.of(command, fixture(model), fixture(data)));
            words.addAll(List.of("--resume", checkpoint.toString()));
            words.addAll(List.of(more));
            return Console.run(words.toArray(String[]::new));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Fixture> fixtures() throws IOException {
        return Files.readAllLines(FIXTURES.resolve("cases.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split("[ |]+"))
                .map(words -> new Fixture(words[0], words[1], words[2], words[3]));
    }

    /** The options of the other two, a parameter and a data format, are not the filter's. */
    static Stream<Fixture> filterFixtures() throws IOException {
        return fixtures().filter(f -> !List.of("parameters", "data-format").contains(f.name()));
    }

    /** It also saves, since only a run that saves is refused if it has no use for a collector's section. */
    @ParameterizedTest
    @MethodSource("fixtures")
    void theCommandLineContinuesTheTableAndTheSummary(Fixture fixture) throws IOException {
        Path table = Files.copy(fixture.file(".unbroken.csv"), folder.resolve("table.csv"));
        Files.writeString(table, "A run that resumes cuts the table at the saved row.\n", StandardOpenOption.APPEND);
        Console run = fixture.resume(
                fixture.file(".checkpoint"), "-o", table.toString(), "--json", "--save", folder + "/next");
        assertThat(run.status()).as(run.err()).isZero();
        List<String> lines = Files.readAllLines(table);
        List<String> unbroken = Files.readAllLines(fixture.file(".unbroken.csv"));
        assertThat(lines).hasSameSizeAs(unbroken).startsWith(unbroken.getFirst());
        String[] headers = unbroken.getFirst().split(",");
        for (int row = 1; row < lines.size(); row++) {
            String[] cells = lines.get(row).split(",", -1);
            String[] expected = unbroken.get(row).split(",", -1);
            assertThat(cells).hasSameSizeAs(expected);
            for (int column = 0; column < cells.length; column++) {
                assertAgrees(fixture, headers[Math.min(column, headers.length - 1)], cells[column], expected[column]);
            }
        }
        Map<String, String> summary = results(run.out());
        assertThat(summary.keySet()).containsAll(fixture.unbrokenSummary().keySet());
        fixture.unbrokenSummary().forEach((key, expected) -> assertAgrees(fixture, key, summary.get(key), expected));
    }

    /** The library does not read the memo's flags, so this tests the section {@code options}. */
    @ParameterizedTest
    @MethodSource("filterFixtures")
    void theLibraryReachesTheSameLikelihood(Fixture fixture) throws IOException {
        var summary = ParticleFilter.of(Model.read(FIXTURES.resolve(fixture.model())))
                .resume(Checkpoint.read(fixture.file(".checkpoint")))
                .summarize(Data.read(FIXTURES.resolve(fixture.data())));
        assertThat(summary.info().resumedRows()).isEqualTo(SAVED_ROWS);
        assertThat(summary.logLikelihood())
                .isEqualTo(Double.parseDouble(fixture.unbrokenSummary().get("log_likelihood")));
    }

    @Test
    void anOnlineFilterGoesOnFromItsOwnCheckpoint() throws IOException {
        List<String> rows = Files.readAllLines(FIXTURES.resolve("series.csv"));
        List<String> unbroken = Files.readAllLines(FIXTURES.resolve("online.unbroken.txt"));
        try (OnlineFilter online = ParticleFilter.of(Model.read(FIXTURES.resolve("level.mote")))
                .resume(Checkpoint.read(FIXTURES.resolve("online.checkpoint")))
                .start()) {
            for (int row = SAVED_ROWS; row < unbroken.size(); row++) {
                String[] cells = rows.get(1 + row).split(",");
                Estimate estimate = online.update(cells.length == 1 ? Map.of() : Map.of("y", Double.valueOf(cells[1])));
                double[] expected = Stream.of(unbroken.get(row)
                                .replace("OptionalDouble.empty", "-1")
                                .replaceAll("OptionalDouble|[\\[\\]]", "")
                                .split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
                assertThat(new double[] {
                            estimate.time(),
                            estimate.mean("level"),
                            estimate.quantile("level", 0.5),
                            online.logLikelihood()
                        })
                        .containsExactly(expected[0], expected[1], expected[2], expected[5]);
                assertThat(new double[] {
                            estimate.meanError("level").orElse(-1),
                            estimate.prediction("y").pit().orElse(-1)
                        })
                        .containsExactly(new double[] {expected[3], expected[4]}, within(FIXED_POINT_ERROR));
            }
        }
    }

    @Test
    void theFixturesHoldEveryReleasedCollector() throws IOException {
        assertThat(Files.readString(FIXTURES.resolve("collectors.checkpoint"), StandardCharsets.ISO_8859_1))
                .contains("collector/ErrorBars", "collector/Predictor");
        assertThat(Files.readString(FIXTURES.resolve("fixed-lag.checkpoint"), StandardCharsets.ISO_8859_1))
                .contains("collector/fixed-lag");
    }

    private static void assertAgrees(Fixture fixture, String name, String found, String expected) {
        boolean isCollected =
                !fixture.command().equals("filter") || COLLECTED.matcher(name).matches();
        if (isCollected && !expected.equals(found)) {
            double value = Double.parseDouble(expected);
            double bound = name.endsWith("ess") ? value * RELATIVE_ESS_ERROR : FIXED_POINT_ERROR;
            assertThat(Double.parseDouble(found)).as(name).isCloseTo(value, within(bound));
        } else {
            assertThat(found).as(name).isEqualTo(expected);
        }
    }

    private static String fixture(String name) {
        return FIXTURES.resolve(name).toString();
    }

    /** A summary's values, less those that describe one run and not its result. */
    private static Map<String, String> results(String json) throws IOException {
        Map<String, String> values = JsonLeaves.of(json);
        values.keySet().removeIf(path -> path.matches("engine|device|seconds|notes.*"));
        return values;
    }
}
