package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Data;
import dev.mote.Estimate;
import dev.mote.FilterResult;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.Trigger;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterCommandTest {
    private static final String MODEL = "examples/nile.mote";
    private static final String DATA = "examples/nile.csv";

    /** From a Kalman filter. */
    private static final double EXACT = -640.3805;

    @TempDir
    Path folder;

    @Test
    void theSummaryGivesTheLikelihoodTheStateTheEssTheEngineAndTheSpeed() {
        Console console = filter();
        assertThat(console.status()).isZero();
        assertThat(console.err()).isEmpty();
        assertThat(console.out())
                .containsPattern("Log-likelihood +-64[01]\\.")
                .contains("year 1970", "level", "ESS", "simd", "seed 1", "particle-steps");
    }

    @Test
    void jsonHasTheKeysThatProgramsRelyOn() {
        String json = filter("--json", "--replicates", "16", "-n", "2e3").out();
        assertThat(json)
                .contains(
                        "\"engine\":\"simd\"",
                        "\"device\":",
                        "\"precision\":64",
                        "\"seed\":1,",
                        "\"particles\":2000",
                        "\"rows\":100",
                        "\"seconds\":");
        assertThat(number(json, "log_likelihood")).isCloseTo(EXACT, within(5 * number(json, "log_likelihood_se")));
    }

    @Test
    void theTableReadsBackAsExactlyWhatTheApiGives() throws IOException {
        Path table = folder.resolve("out.csv");
        filter(
                "-o",
                table.toString(),
                "--quantiles",
                "0.025,0.5",
                "--set",
                "drift=20",
                "--precision",
                "32",
                "--resample",
                "systematic",
                "--resample-when",
                "ess:0.8");
        FilterResult result = ParticleFilter.of(Model.read(Path.of(MODEL)).with("drift", 20))
                .seed(1)
                .quantiles(0.025, 0.5)
                .precision(Precision.FLOAT32)
                .resample(Resampling.SYSTEMATIC)
                .resampleWhen(Trigger.ess(0.8))
                .run(Data.read(Path.of(DATA)));
        List<String> lines = Files.readAllLines(table);
        assertThat(lines)
                .hasSize(101)
                .first()
                .isEqualTo("year,level_mean,level_sd,level_q2.5,level_q50,ess,resampled,log_predictive");
        Estimate last = result.last();
        assertThat(Arrays.stream(lines.getLast().split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(
                        1970,
                        last.mean("level"),
                        last.sd("level"),
                        last.quantile("level", 0.025),
                        last.quantile("level", 0.5),
                        last.ess(),
                        last.resampled() ? 1 : 0,
                        last.logPredictive());
    }

    @Test
    void diagnosticsAndSizesAddColumns() {
        List<String> lines = filter("-o", "-", "--diagnostics", "--target-ess", "100", "--max-particles", "5000")
                .out()
                .lines()
                .toList();
        assertThat(lines.getFirst()).endsWith("log_predictive,cv2,entropy,particles");
        assertThat(lines.getLast()).matches(".*,(128|256|512)");
    }

    @Test
    void standardInputAndOutputCarryOnlyTheData() {
        Console console = Console.withInput(
                "when,flow\n2024-01-30,1000\n2024-01-31,NA\n",
                "filter",
                MODEL,
                "-",
                "-o",
                "-",
                "--time",
                "when",
                "--column",
                "volume=flow");
        assertThat(console.out().lines().map(line -> line.split(",")[0]))
                .containsExactly("when", "2024-01-30", "2024-01-31");
        assertThat(console.err()).contains("Log-likelihood");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-n 0 | 2 | --particles takes a whole number from 1",
                "-n 1.5 | 2 | not '1.5'",
                "-n 1e12 | 2 | The largest N that fits is",
                "--replicates 2e9 | 2 | replicates fit",
                "--precision 16 | 2 | 64 or 32",
                "--resample nearest | 2 | stratified",
                "--resample-when ess:2 | 2 | from 0 to 1",
                "--resample-when sometimes | 2 | always or never",
                "--quantiles 95 | 2 | such as 0.95",
                "--set drfit=1 | 2 | Did you mean 'drift'",
                "--set drift | 2 | NAME=VALUE",
                "--set drift=-1 | 3 | nile.mote:7",
                "--column volume=flow | 2 | flow",
                "--time month | 2 | month",
                "--engine cuda | 2 | opencl",
                "--engine simd --device 3 | 4 | only device 0",
                "--engine opencl --device 99 | 4 | OpenCL",
                "--resample-when every:0 | 2 | every: takes a whole number",
                "--resample-when cv:-1 | 2 | 0 or more",
                "--priority 2 | 2 | from 0 to 1",
                "--proposal model | 2 | no 'propose' block",
                "--auxiliary model | 2 | These do: none, predicted, optimal",
                "--adapt kl | 2 | no 'tune' number",
                "--marginalize --proposal ekf | 2 | cannot go with",
                "--marginalize --auxiliary optimal | 2 | Kalman mean",
                "--target-ess 100 | 2 | go together",
                "--target-ess 100 --max-particles 10 | 2 | from 1 to the most",
                "--threads 0 | 2 | --threads",
                "--partcles 5 | 2 | --particles"
            })
    void aMistakeGetsItsStatusAndLeavesTheOldTable(String options, int status, String words) throws IOException {
        Path table = Files.writeString(folder.resolve("out.csv"), "old");
        Console console = filter(Stream.concat(Stream.of(options.split(" ")), Stream.of("-o", table.toString()))
                .toArray(String[]::new));
        assertThat(console.err()).contains(words).doesNotContain("\tat ");
        assertThat(console.status()).isEqualTo(status);
        assertThat(console.out()).isEmpty();
        assertThat(table).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.csv");
    }

    @Test
    void theTableNeverReplacesAnInput() throws IOException {
        String data = Files.copy(Path.of(DATA), folder.resolve("nile.csv")).toString();
        assertThat(Console.run("filter", MODEL, data, "-o", data).err()).contains("would overwrite the input");
        assertThat(Path.of(data)).hasSameBinaryContentAs(Path.of(DATA));
    }

    static double number(String json, String key) {
        Matcher matcher = Pattern.compile("\"" + key + "\":([^,}]+)").matcher(json);
        assertThat(matcher.find()).as("%s in %s", key, json).isTrue();
        return Double.parseDouble(matcher.group(1));
    }

    private static Console filter(String... options) {
        return Console.run(Stream.concat(Stream.of("filter", MODEL, DATA, "--seed", "1"), Stream.of(options))
                .toArray(String[]::new));
    }
}
