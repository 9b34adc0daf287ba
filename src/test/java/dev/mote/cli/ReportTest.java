package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Browser;
import dev.mote.Data;
import dev.mote.Jvm;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Smoother;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --report}: what a page holds, and that a browser draws it. */
class ReportTest {
    private static final String HOSTILE = "</script><img src=x onerror=console.log(1)>";

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("m.mote"), """
            # </pre>%s
            param s = 1 ~ uniform(0.5, 2)
            param r = 1 ~ uniform(0.5, 2)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(x, r) }
            observe { y ~ normal(x, s) }
            """.formatted(HOSTILE));
        Files.writeString(folder.resolve("d.csv"), HOSTILE + ",y\n2020-01-01,0.5\n2020-01-02,\n2020-01-03,-1\n");
    }

    private Console run(String line) {
        return Console.run(Stream.of(line.split(" "))
                .map(word -> word.matches(".*\\.(mote|csv|html|saved)")
                        ? folder.resolve(word).toString()
                        : word)
                .toArray(String[]::new));
    }

    private String page() throws IOException {
        return Files.readString(folder.resolve("r.html"));
    }

    /** The columns of the first layer of some kind and name. */
    private static List<double[]> layer(String page, String kind, String name) {
        String columns = Pattern.compile("\"kind\":\"" + kind + "\",\"name\":\"" + name + "\",[^\\[]*\\[\\[(.*?)\\]\\]")
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        return Stream.of(columns.replace("null", "NaN").split("\\],\\["))
                .map(column -> Stream.of(column.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    @Tag("browser")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        filter                         | 1280 | 9
        smooth                         | 390  | 10
        forecast --horizon 1           | 1280 | 11
        profile --vary s=1:2:3         | 390  | 1
        fit                            | 1280 | 3
        sample --draws 50 --warm-up 50 | 390  | 5
        """)
    void chromiumDrawsEveryChartAndRunsNothingOfTheUsers(String command, int width, int charts) {
        assertThat(run(command + " m.mote d.csv -n 50 --report r.html").status())
                .isZero();
        Jvm shown = Browser.find()
                .orElseThrow(() -> new AssertionError("Install chromium."))
                .open(folder.resolve("r.html"), width, 900, "--dump-dom");
        assertThat(shown.err()).doesNotContain("CONSOLE");
        assertThat(shown.out().split("<figure data-drawn=\"yes\">", -1).length - 1)
                .isEqualTo(charts);
        assertThat(shown.out().split("<canvas data-zr-dom-id", -1).length - 1).isGreaterThanOrEqualTo(charts);
        assertThat(shown.out().contains("<img src=x")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "filter --marginalize",
                "smooth --replicates 2",
                "forecast --horizon 2 --target-ess 20 --max-particles 500"
            })
    void thePageRepeatsTheRunAndChangesNothing(String command) throws IOException {
        String table = run(command + " m.mote d.csv -n 50 -o - --report r.html").out();
        String seed = Pattern.compile("r.html --seed (\\d+)</pre>")
                .matcher(page())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        assertThat(run(command + " m.mote d.csv -n 50 -o - --seed " + seed).out())
                .isNotEmpty()
                .isEqualTo(table);
        assertThat(page().contains(HOSTILE)).isFalse();
        assertThat(page().contains("# &lt;/pre&gt;&lt;/script&gt;")).isTrue();
        assertThat(layer(page(), "points", "data").getFirst())
                .containsExactly(1577836800e3, 1577923200e3, 1578009600e3);
    }

    /** The error of a 5% quantile is 2.1 sds over the root of the ESS, which is above 20,000 here. */
    @Test
    void theBandsAreTheKalmanFilters() {
        Kalman kalman = new Kalman(0, 1, 0.9, 1, 1);
        double[] y = {0.4, -0.3, 1.1};
        String page = ParticleFilter.of(kalman.model())
                .particles(100_000)
                .seed(1)
                .reporting()
                .summarize(Data.of("y", y))
                .report()
                .html();
        List<Kalman.Step> exact = kalman.filter(y);
        assertThat(layer(page, "band", "50% and 90%").get(1))
                .containsExactly(
                        exact.stream()
                                .mapToDouble(step -> step.mean() - 1.6449 * step.sd())
                                .toArray(),
                        within(4 * 2.1 / Math.sqrt(20_000)));
        assertThat(layer(page, "line", "predicted mean").get(1))
                .containsExactly(
                        new double[] {
                            0.9 * exact.get(0).mean(), 0.9 * exact.get(1).mean()
                        },
                        within(4 * 1.6 / Math.sqrt(20_000)));
    }

    @Test
    void aLongWideRunStaysSmallAndShowsItsOneBadRow() {
        Model model = Model.parse("""
            initial { for i in 1..14 { x[i] ~ normal(1e6, 1) } }
            transition { for i in 1..14 { x[i] ~ normal(1e6, 1) } }
            observe { for i in 1..14 { y[i] ~ normal(x[i], 10) } }
            """);
        double[] y = IntStream.range(0, 4000)
                .mapToDouble(row -> 1e6 + Math.sin(row) + (row == 2345 ? 1000 : 0))
                .toArray();
        Data data = Data.of(
                "t",
                IntStream.range(0, y.length)
                        .mapToDouble(row -> 1.6e12 + 1000.0 * row)
                        .toArray());
        for (String name : model.observations()) {
            data = data.with(name, y);
        }
        String page = Smoother.of(ParticleFilter.of(model).particles(8).seed(1).reporting())
                .lag(1)
                .run(data)
                .filter()
                .report()
                .html();
        assertThat(page.getBytes(StandardCharsets.UTF_8).length).isLessThan(5_000_000);
        assertThat(page.contains("The first 12 of 14 are shown.")).isTrue();
        assertThat(Arrays.stream(layer(page, "line", "").get(1)).min().orElseThrow())
                .isLessThan(-60_000);
    }

    @Test
    void aStreamIsThinnedAsItGrows() throws IOException {
        String[] words = {
            "filter",
            folder.resolve("m.mote").toString(),
            "-",
            "-n",
            "8",
            "-o",
            "-",
            "--report",
            folder.resolve("r.html").toString()
        };
        assertThat(Console.withInput("y\n" + "0.5\n".repeat(2500), words).status())
                .isZero();
        assertThat(layer(page(), "line", "mean").getFirst())
                .hasSize(626)
                .startsWith(1, 5, 9)
                .endsWith(2497, 2500);
    }

    @Test
    void aResumedRunDrawsItsNewRowsOrNone() throws IOException {
        run("filter m.mote d.csv --save c.saved --last-line 2");
        assertThat(run("filter m.mote d.csv --save c.saved --resume c.saved --report r.html")
                        .status())
                .isZero();
        assertThat(layer(page(), "line", "predicted mean").getFirst()).hasSize(2);
        assertThat(run("forecast m.mote d.csv --horizon 2 --resume c.saved --report r.html")
                        .status())
                .isZero();
        assertThat(layer(page(), "line", "forecast mean").getFirst()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --report d.csv                | would overwrite
        --report r.html -o r.html     | would overwrite
        --report no/such.html         | folder does not exist
        --report -                    | takes a file
        --report r.html --by y        | cannot go with --by
        --report r.html --set s=-1    | must be positive
        """)
    void aFailedRunLeavesNoPage(String options, String words) {
        assertThat(run("filter m.mote d.csv " + options).err()).contains(words);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("m.mote", "d.csv");
    }

    @ParameterizedTest
    @CsvSource({"--report", "-o"})
    void anInputIsKnownByItsOtherNames(String option) throws IOException {
        Files.createLink(folder.resolve("hard.csv"), folder.resolve("d.csv"));
        Files.createSymbolicLink(folder.resolve("soft.csv"), folder.resolve("d.csv"));
        for (String name : List.of("hard.csv", "soft.csv")) {
            assertThat(run("filter m.mote d.csv " + option + " " + name).err()).contains("would overwrite");
        }
    }
}
