package dev.mote.bench;

import dev.mote.Jvm;
import dev.mote.Model;
import dev.mote.filter.TestJobs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints what each option costs on {@code simd}, as a multiple of the plain filter's time. Each run is a new process, as a user's is. */
final class OptionCost {
    private static final int PARTICLES = 1 << 18;
    private static final int ROWS = 750;
    private static final int ROUNDS = 5;
    private static final List<String> JOBS = List.of(
            "filter --quantiles 0.05,0.5,0.95",
            "filter --errors",
            "filter --predictions",
            "filter --report report.html",
            "smooth --method fixed-lag --lag 10");

    private OptionCost() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("mote-options");
        try {
            Files.writeString(folder.resolve("model.mote"), TestJobs.VOLATILITY);
            double[] data = BenchmarkSettings.simulate(Model.parse(TestJobs.VOLATILITY), ROWS);
            Files.write(
                    folder.resolve("data.csv"),
                    Stream.concat(Stream.of("y"), Arrays.stream(data).mapToObj(Double::toString))
                            .toList());
            for (String job : JOBS) {
                double[] ratios = IntStream.range(0, ROUNDS)
                        .mapToDouble(_ -> seconds(folder, job) / seconds(folder, "filter"))
                        .sorted()
                        .toArray();
                System.out.printf(
                        Locale.ROOT,
                        "%s: median ratio %.2f, from %.2f to %.2f%n",
                        job,
                        ratios[ROUNDS / 2],
                        ratios[0],
                        ratios[ROUNDS - 1]);
            }
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        }
    }

    private static double seconds(Path folder, String job) {
        String[] words =
                (job + " model.mote data.csv -o out.csv --json --engine simd --seed 1 -n " + PARTICLES).split(" ");
        Jvm run = Jvm.of(new ProcessBuilder(Jvm.command(Jvm.ownOptions(), "dev.mote.cli.Main", words))
                .directory(folder.toFile()));
        Matcher found = Pattern.compile("\"seconds\": *([0-9.eE-]+)").matcher(run.out());
        if (!found.find()) {
            throw new IllegalStateException(job + " failed: " + run.err());
        }
        return Double.parseDouble(found.group(1));
    }
}
