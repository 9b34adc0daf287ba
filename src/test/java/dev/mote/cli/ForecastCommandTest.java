package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code mote forecast}, and the predictions and error bars of {@code mote filter}. An @ marks a scratch file. */
class ForecastCommandTest {
    private static final List<String> DAYS = List.of(
            "2024-02-20,0.3",
            "2024-02-21,1.9",
            "2024-02-22,",
            "2024-02-23,-0.8",
            "2024-02-24,0.4",
            "2024-02-25,2.5",
            "2024-02-26,1.1",
            "2024-02-27,-0.2");

    @TempDir
    private Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        write(
                "walk",
                "initial { x ~ normal(0, 2) }",
                "transition { x ~ normal(0.9 * x, sqrt(dt)) }",
                "observe { y ~ normal(x, 1) }",
                "report clock = t");
        write("driven", "input u", "initial { x = 0 }", "transition { x = x + u }", "observe { y ~ normal(x, 1) }");
        write("scored", "input u", "initial { x ~ normal(0, 1) }", "observe { factor -(u - x)^2 }");
        write("pushes", "t,u,y", "1,0,0", "2,1,1");
        writeDays("all", 0, DAYS.size());
        writeDays("early", 0, 5);
        writeDays("late", 5, DAYS.size());
    }

    @Test
    void theTableHoldsOnlyTheRowsAheadInTheDataOwnDates() {
        List<String> table = succeed("forecast @walk @all --horizon 3 --quantiles 0.1 -o -")
                .lines()
                .toList();
        assertThat(table.getFirst())
                .isEqualTo("date,x_mean,x_sd,x_q10,clock_mean,clock_sd,clock_q10,y_mean,y_sd,y_q10");
        assertThat(cells(table, "date")).containsExactly("2024-02-28", "2024-02-29", "2024-03-01");
        assertThat(cells(table, "clock_q10")).map(Double::parseDouble).containsExactly(8.0, 9.0, 10.0);
    }

    @Test
    void theSummariesShowTheUsualQuantiles() {
        assertThat(succeed("forecast @walk @all --horizon 2"))
                .contains("2 rows after date 2024-02-27", "Last row        date 2024-02-29", "q25");
        assertThat(succeed("forecast @walk @all --horizon 2 --json"))
                .contains("\"horizon\":2", "\"forecast\":[{\"time\":\"2024-02-28\",\"estimates\":{\"x\":", "\"q95\":");
    }

    @Test
    void theFutureSharesTheDataColumnNames() throws IOException {
        write("past", "week,push,y", "1,0,0", "2,1,1");
        write("plan", "push;week", "1;2", "10;3", "100;4");
        List<String> table = succeed("forecast @driven @past --future @plan --column u=push --time week -o -")
                .lines()
                .toList();
        assertThat(cells(table, "week")).containsExactly("3", "4");
        assertThat(cells(table, "x_q50")).map(Double::parseDouble).containsExactly(11.0, 111.0);
    }

    @Test
    void aForecastFromACheckpointHasTheBitsOfAnUnbrokenOne() throws IOException {
        write("plan", "date", "2024-03-05");
        succeed("filter @walk @early --precision 32 --save @saved");
        for (String ahead : List.of("--horizon 2", "--future @plan")) {
            String unbroken = succeed("forecast @walk @all --precision 32 -o - " + ahead);
            assertThat(succeed("forecast @walk @all --resume @saved -o - " + ahead))
                    .isEqualTo(unbroken);
            assertThat(succeed("forecast @walk @late --resume @saved -o - " + ahead))
                    .isEqualTo(unbroken);
        }
        assertThat(succeed("forecast @walk @early --resume @saved --horizon 2 -o -"))
                .isEqualTo(succeed("forecast @walk @early --precision 32 --horizon 2 -o -"));
    }

    @Test
    void rowsWithoutTimesAreNumberedOnFromACheckpoint() throws IOException {
        write("first", "y", "3", "1", "2");
        write("second", "y", "0.5");
        succeed("forecast @walk @first --horizon 1 --save @saved");
        List<String> table = succeed("forecast @walk @second --resume @saved --new-rows -o -")
                .lines()
                .toList();
        assertThat(cells(table, "row")).containsExactly("5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--errors --quantiles 0.2",
                "--error-lag 2 --resample-when always --precision 32",
                "--errors --proposal optimal --auxiliary optimal --resample-when always",
                "--errors --replicates 2 --priority 0.5",
                "--errors --target-ess 400 --max-particles 3000",
                "--errors --marginalize"
            })
    void predictionsAndErrorBarsResumeWithTheSameBits(String options) throws IOException {
        String unbroken = succeed("filter @walk @all --predictions --json -o @whole " + options);
        succeed("filter @walk @early --predictions --save @saved -o @parts " + options);
        String resumed = succeed("filter @walk @all --resume @saved --save @saved --json -o @parts");
        assertThat(folder.resolve("parts")).hasSameBinaryContentAs(folder.resolve("whole"));
        assertThat(findings(resumed)).isEqualTo(findings(unbroken)).contains("\"se\":", "\"calibration\":");
        assertThat(findings(succeed("filter @walk @all --resume @saved --json")))
                .isEqualTo(findings(unbroken));
    }

    @Test
    void whatCannotBeToldIsBlankOrNullAndSaidInWords() throws IOException {
        Console run = run("filter @walk @all --errors --predictions -n 2 -o @table");
        assertThat(run.out()).contains("too few ancestors survive to tell the standard error");
        assertThat(run.err()).contains("At date 2024-02-20, too few ancestors");
        List<String> table = Files.readAllLines(folder.resolve("table"));
        assertThat(cells(table, "x_se")).containsOnly("");
        assertThat(cells(table, "y_pit"))
                .map(String::isEmpty)
                .containsOnlyOnce(true)
                .element(2)
                .isEqualTo(true);
        assertThat(succeed("filter @walk @all --errors -n 2 --json"))
                .contains("\"log_likelihood_se\":null", "\"se\":null");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    forecast @walk @all                                   | --horizon H, or list them with --future
                    forecast @walk @all --horizon 0                       | --horizon takes a whole number from 1 to 1000000
                    forecast @walk @all --horizon 2e6                     | --horizon takes a whole number from 1 to 1000000
                    forecast @walk @all --future -                        | --future takes a file
                    forecast @walk @all --future @absent                  | absent
                    forecast @walk @all --future @early                   | has 0 rows after date 2024-02-27
                    forecast @walk @early --future @late --horizon 4      | has 3 rows after date 2024-02-24
                    forecast @walk @all --future @pushes                  | plain numbers
                    forecast @walk @early --future @late -o @late         | would overwrite the input
                    forecast @walk @all --horizon 1 --save @new -o @new   | would overwrite the checkpoint
                    forecast @driven @pushes --horizon 1                  | reads the inputs u
                    forecast @driven @pushes --future @late               | 'u'
                    filter @walk @all --error-lag 0                       | --error-lag takes a whole number
                    filter @scored @pushes --predictions                  | --predictions needs to draw the observations
                    """)
    void badInputIsRefused(String command, String words) {
        Console run = run(command);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words);
        assertThat(run.out()).isEmpty();
    }

    /** A summary without its seconds and its notes. */
    private static String findings(String json) {
        return json.substring(json.indexOf("\"log_likelihood\""), json.indexOf("\"notes\""));
    }

    private static List<String> cells(List<String> table, String header) {
        int place = List.of(table.getFirst().split(",", -1)).indexOf(header);
        return table.stream().skip(1).map(line -> line.split(",", -1)[place]).toList();
    }

    private String succeed(String command) {
        Console run = run(command);
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    /** A later option overrides these. */
    private Console run(String command) {
        return Console.run(Arrays.stream(command.replaceFirst(" ", " --seed 1 -n 300 --engine simd ")
                        .split(" "))
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new));
    }

    private void writeDays(String name, int from, int to) throws IOException {
        write(name, "date,y", String.join("\n", DAYS.subList(from, to)));
    }

    private void write(String name, String... lines) throws IOException {
        Files.write(folder.resolve(name), List.of(lines));
    }
}
