package dev.mote.experiments;

import dev.mote.Browser;
import dev.mote.report.Page;
import dev.mote.report.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs the textbook experiments, writes a page for each, and fails if a figure is not as it should be. See {@code ./experiments}. */
public final class Experiments {
    private static final int PICTURE_WIDTH = 1000;
    private static final int ROW_HEIGHT = 336;

    private record Experiment(String title, Consumer<Findings> work) {}

    private static final List<Experiment> ALL = List.of(
            new Experiment("Importance sampling", TwoProposals::run),
            new Experiment("Weights that collapse", Collapse::run),
            new Experiment("The Kalman filter", LinearFilter::run),
            new Experiment("Paths that merge", LinearSmoothers::run),
            new Experiment("The likelihood's error", LikelihoodError::run),
            new Experiment("Resampling schemes", Offspring::run),
            new Experiment("Outliers and adaptive proposals", Outliers::run),
            new Experiment("Maximum likelihood", ShortFit::run),
            new Experiment("Rao-Blackwellisation", Switching::run),
            new Experiment("Self-avoiding walks", Walks::run));

    private Experiments() {}

    /** Takes the folder for the pages, then perhaps {@code --pictures}, and then any experiments' numbers. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        List<String> numbers = new ArrayList<>(List.of(arguments).subList(1, arguments.length));
        boolean takesPictures = numbers.remove("--pictures");
        if (!numbers.stream().allMatch(word -> word.matches("[1-9]|10"))) {
            System.err.println("Usage: ./experiments [--pictures] [NUMBER...], with numbers from 1 to 10.");
            System.exit(2);
        }
        boolean holds = true;
        for (int number = 1; number <= ALL.size(); number++) {
            if (numbers.isEmpty() || numbers.contains(Integer.toString(number))) {
                holds &= run(number, folder.resolve(number + ".html"), takesPictures);
            }
        }
        System.out.println((holds ? "Every check holds." : "SOME CHECKS FAIL.") + " The plots are in " + folder + ".");
        System.exit(holds ? 0 : 1);
    }

    private static boolean run(int number, Path file, boolean takesPictures) throws IOException {
        Experiment experiment = ALL.get(number - 1);
        Findings findings = new Findings();
        experiment.work.accept(findings);
        String title = number + ". " + experiment.title;
        System.out.println("## " + title + "\n\n" + findings.table());
        List<Section> sections = List.of(new Section("Plots", "", findings.charts));
        if (takesPictures) {
            Files.writeString(
                    file,
                    new Page(title, Map.of(), List.of(), sections, Map.of()).html()
                            + "<style>h1, h2, dl, p { display: none }</style>");
            Browser.find()
                    .orElseThrow(() -> new IllegalStateException("--pictures needs chromium on the path."))
                    .open(
                            file,
                            PICTURE_WIDTH,
                            8 + ROW_HEIGHT * Math.ceilDiv(findings.charts.size(), 2),
                            "--screenshot=docs/pictures/experiment-" + number + ".png");
        }
        Files.writeString(file, new Page(title, findings.facts(), List.of(), sections, Map.of()).html());
        return findings.allHold();
    }
}
