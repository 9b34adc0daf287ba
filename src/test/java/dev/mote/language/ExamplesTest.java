package dev.mote.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.FilterResult;
import dev.mote.FilterSummary;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Posterior;
import dev.mote.Precision;
import dev.mote.Sampler;
import dev.mote.cli.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples run, their page is true, and their filters find what they should. */
class ExamplesTest {
    private static final Path FOLDER = Path.of("examples");
    private static final Pattern LISTED = Pattern.compile("(?m)^\\| `(\\w+\\.mote)` \\| `(\\w+\\.csv)` \\|");
    private static final Pattern SIMULATED = Pattern.compile("(?m)^\\./mote (simulate examples/(\\w+)\\.mote .*)$");

    private static List<MatchResult> onThePage(Pattern pattern) throws IOException {
        return pattern.matcher(Files.readString(FOLDER.resolve("README.md")))
                .results()
                .toList();
    }

    private static ParticleFilter filter(String model) {
        return Installed.filter(Model.read(FOLDER.resolve(model)), EngineKind.SIMD);
    }

    private static double[] column(String file, String header) throws IOException {
        List<String> lines = Files.readAllLines(FOLDER.resolve(file));
        int column = List.of(lines.getFirst().split(",")).indexOf(header);
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[column]))
                .toArray();
    }

    @Test
    void everyFileIsListedAndEveryModelRunsWithoutAWarning() throws IOException {
        Set<String> listed = new HashSet<>(Set.of("README.md", "experiments"));
        for (MatchResult example : onThePage(LISTED)) {
            listed.addAll(List.of(example.group(1), example.group(2)));
            Model model = Model.read(FOLDER.resolve(example.group(1)));
            Data data = Data.read(FOLDER.resolve(example.group(2)));
            for (Precision precision : Precision.values()) {
                if (model.isStatic()) {
                    Posterior posterior = Sampler.of(model)
                            .draws(1000)
                            .seed(1)
                            .precision(precision)
                            .run(data);
                    assertThat(posterior.logEvidence().orElseThrow()).isFinite();
                    assertThat(posterior.notes()).as(example.group(1)).isEmpty();
                } else {
                    FilterResult result =
                            filter(example.group(1)).precision(precision).run(data);
                    assertThat(result.logLikelihood()).isFinite();
                    assertThat(result.notes()).as(example.group(1)).isEmpty();
                }
            }
        }
        assertThat(FOLDER.toFile().list()).containsExactlyInAnyOrderElementsOf(listed);
    }

    @Test
    void commandsOnThePagePrintTheSimulatedFiles() throws IOException {
        assertThat(onThePage(SIMULATED))
                .hasSize(2)
                .allSatisfy(command -> assertThat(FOLDER.resolve(command.group(2) + ".csv"))
                        .hasContent(Console.run(command.group(1).split(" ")).out()));
    }

    /**
     * A right filter's errors, in its own sds, have a mean square of 1. Even if all rows shared one normal error, that
     * would pass 9 for only 0.3% of data sets. The data must also halve the sds that the model alone gives.
     */
    @ParameterizedTest
    @CsvSource({"sir, cases, susceptible", "sir, cases, infected", "bearings, bearing, distance"})
    void filterTracksTheSimulatedTruth(String example, String observation, String quantity) throws IOException {
        String file = example + ".csv";
        ParticleFilter filter = filter(example + ".mote").particles(4000);
        FilterResult result = filter.run(Data.read(FOLDER.resolve(file)));
        double[] truth = column(file, quantity);
        double[] mean = result.mean(quantity);
        double[] sd = result.sd(quantity);
        double squares = IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.pow((truth[i] - mean[i]) / sd[i], 2))
                .sum();
        assertThat(squares / truth.length).isLessThan(9);

        String blanked = Files.readAllLines(FOLDER.resolve(file)).stream()
                .map(line -> line + (line.contains(observation) ? ",blank" : ",NA"))
                .collect(Collectors.joining("\n"));
        double[] blind =
                filter.run(Models.csv(blanked).column(observation, "blank")).sd(quantity);
        assertThat(Arrays.stream(sd).sum()).isLessThan(Arrays.stream(blind).sum() / 2);
    }

    /** Five standard errors, from 20 replicates: Student's t gives 8e-5 false alarms. */
    @Test
    void regimesMatchTheForwardAlgorithm() throws IOException {
        double recession = 0.05 / (0.05 + 0.25);
        double logLikelihood = 0;
        for (double growth : column("gdp.csv", "growth")) {
            double low = recession * Math.exp(Models.logNormalDensity(growth, -1, 3));
            double high = (1 - recession) * Math.exp(Models.logNormalDensity(growth, 4, 3));
            logLikelihood += Math.log(low + high);
            recession = (0.75 * low + 0.05 * high) / (low + high);
        }
        FilterSummary summary =
                filter("regimes.mote").particles(2000).replicates(20).summarize(Data.read(FOLDER.resolve("gdp.csv")));
        double error = summary.logLikelihoodError().orElseThrow();
        assertThat(error).isLessThan(0.1);
        assertThat(summary.logLikelihood()).isCloseTo(logLikelihood, within(5 * error));
    }
}
