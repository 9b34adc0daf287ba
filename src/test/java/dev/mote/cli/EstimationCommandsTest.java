package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code profile}, {@code fit} and {@code sample}, and {@code --by}. */
class EstimationCommandsTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("m.mote"), """
            param chain = 1 ~ uniform(0.5, 2)
            param s = 1 ~ uniform(0.5, 2)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(x, chain) }
            observe { y ~ normal(x, s) }
            report wide = s > 1
            report level = x
            """);
        Files.writeString(folder.resolve("static.mote"), "param a ~ normal(0, 1)\nobserve { y ~ normal(a, 1) }");
        Files.writeString(folder.resolve("d.csv"), "t,y\n1,0.5\n2,1\n3,-1\n");
        Files.writeString(folder.resolve("long.csv"), "id,t,y\n=a,1,0.5\nb,1,oops\n=a,2,1\nc,1,2\n");
    }

    private String[] words(String line) {
        return Stream.of((line + " --seed 1").split(" "))
                .map(word ->
                        word.matches(".*\\.(mote|csv)") ? folder.resolve(word).toString() : word)
                .toArray(String[]::new);
    }

    private List<String> table() throws IOException {
        return Files.readAllLines(folder.resolve("out.csv"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        profile m.mote d.csv -n 50 --vary s=1:2:3                    | s,log_likelihood,log_likelihood_se           | "best":{"value"
        fit m.mote d.csv -n 50 --fix chain                           | start,iteration,log_likelihood,s             | "s":{"estimate":
        sample m.mote d.csv -n 8 --draws 9 --warm-up 9 --fix chain   | chain,s,wide,.chain,.iteration,.draw         | "rhat":
        sample m.mote d.csv -n 8 --draws 9 --warm-up 9               | chain_,chain,s,wide,.chain,.iteration,.draw  | "reports":{"wide":{"mean"
        sample static.mote d.csv --draws 99 --quantiles 0.025        | weight,a,.log_weight                         | "q2.5":
        """)
    void tablesAndSummariesHaveTheirNames(String line, String header, String json) throws IOException {
        assertThat(Console.run(words(line + " --json -o out.csv")).out()).contains(json);
        assertThat(table().getFirst()).isEqualTo(header);
        assertThat(table().getLast().split(",")).hasSameSizeAs(header.split(","));
        assertThat(Console.run(words(line)).out()).contains("seed 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        sample m.mote                            | needs a data file
        sample m.mote d.csv --method ibis        | These do: pmmh, gibbs, smc2, liu-west.
        sample static.mote d.csv --method pmmh   | These do: importance, tempering, ibis.
        sample m.mote d.csv --method gibbs -n 1  | from 2 to
        sample m.mote d.csv --draws 2e9          | do not fit in memory
        sample m.mote d.csv --quantiles 5,95     | from 0 to 1
        sample m.mote d.csv --fix sigma          | no parameter 'sigma'
        fit m.mote d.csv --fix s --fix chain     | nothing to estimate
        fit m.mote d.csv -n 1                    | at least 20
        fit static.mote d.csv                    | mote sample
        filter m.mote long.csv --by id --save c.csv | not with --by
        """)
    void mistakesAreRefusedWithoutATable(String line, String words) {
        Console console = Console.run(words(line + " -o out.csv"));
        assertThat(console.status()).isEqualTo(2);
        assertThat(console.err()).contains(words);
        assertThat(folder.resolve("out.csv")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        filter | id,t,x_mean,                                | 4
        fit    | id,log_likelihood,log_likelihood_se,chain,s | 3
        """)
    void aFailedSeriesIsReportedAndTheOthersAreWritten(String command, String header, int lines) throws IOException {
        Console console = Console.run(words(command + " m.mote long.csv -n 50 --by id --json -o out.csv"));
        assertThat(console.status()).isEqualTo(2);
        assertThat(console.err()).contains("id b: ", "line 3", "1 of 3 series failed");
        assertThat(console.out()).contains("\"failed\":1", "\"b\":{\"error\":", "\"c\":{\"rows\":1");
        assertThat(table()).hasSize(lines);
        assertThat(table().getFirst()).startsWith(header);
        assertThat(table().get(1)).startsWith("'=a,");
    }

    @Test
    void aFitShowsTheDigitsThatMatterAndNamesWhatItCannotTell() throws IOException {
        Files.writeString(
                folder.resolve("far.mote"),
                "param m = 4999990 ~ normal(5e6, 10); param idle = 1 ~ normal(0, 1); initial { x ~ normal(0, 1) };"
                        + " observe { y ~ normal(m, 0.1) }");
        Files.writeString(folder.resolve("far.csv"), "y\n4999996.5\n");
        Console console = Console.run(words("fit far.mote far.csv -n 500"));
        assertThat(console.out()).containsPattern("--set m=4999996\\.[45]");
        assertThat(console.err()).contains("does not change with idle");
    }

    /** The chain has no warm-up, so it has draws once the progress bar shows. */
    @Test
    void anInterruptedChainWritesItsDraws() throws IOException, InterruptedException {
        String[] words =
                words("sample m.mote d.csv -n 2000 --warm-up 0 --draws 1e6 --chains 1 --discount 1 -o out.csv");
        Process process = new ProcessBuilder(
                        Jvm.command(List.of("-Dmote.terminal.columns=80"), "dev.mote.cli.Main", words))
                .start();
        StringBuilder err = new StringBuilder();
        for (int next = 0;
                next >= 0 && err.indexOf("/1000000") < 0;
                next = process.getErrorStream().read()) {
            err.append((char) next);
        }
        process.toHandle().destroy();
        err.append(new String(process.getErrorStream().readAllBytes()));
        assertThat(process.waitFor()).isEqualTo(143);
        assertThat(err)
                .contains(
                        "has no use for --discount",
                        "each chain has " + (table().size() - 1) + " of its 1000000 draws");
    }
}
