package dev.mote.cli;

import dev.mote.FilterSummary;
import dev.mote.InputException;
import dev.mote.Model;
import dev.mote.Panel;
import dev.mote.ParticleFilter;
import dev.mote.RunInfo;
import dev.mote.SmoothSummary;
import dev.mote.SmoothedRow;
import dev.mote.Smoother;
import dev.mote.Smoothing;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mote smooth}. */
@Command(
        description = "Estimates the state at each row from later rows too.",
        footer = {
            "  mote smooth examples/nile.mote examples/nile.csv --quantiles 0.05,0.95 -o level.csv",
            "  mote smooth examples/nile.mote examples/nile.csv --paths 100 --write-paths paths.csv",
            "  mote smooth examples/sir.mote examples/sir.csv --lag 10 -o smoothed.csv",
            "  tail -n +1 -f gauge.csv | mote smooth level.mote - --lag 10 -o -"
        })
final class SmoothCommand extends ModelCommand.WithData {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "ffbs, two-filter, fixed-lag or paths. Default: the best that the model allows.")
    private @Nullable String method;

    @Option(names = "--paths", paramLabel = "M", description = "The paths to sample. Default: N, from 1000 to 10000.")
    private @Nullable String paths;

    @Option(names = "--lag", paramLabel = "L", description = "The later rows that fixed-lag waits for. Default: 20.")
    private @Nullable String lag;

    @Option(names = "--write-paths", paramLabel = "FILE", description = "Writes the sampled paths as CSV.")
    private @Nullable String pathsFile;

    @Mixin
    private FilterOptions filterOptions = new FilterOptions();

    @Mixin
    private QuantileOptions quantiles = new QuantileOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private ReportOptions report = new ReportOptions();

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Mixin
    private CheckpointOptions checkpoints = new CheckpointOptions();

    @Mixin
    private ByOptions by = new ByOptions();

    private @Nullable SmoothedRow first;

    @Override
    public void run() {
        checkpoints.run(terminal, this::smooth);
    }

    private void smooth() {
        Model model = modelOptions.read();
        ShownStatistics statistics =
                new ShownStatistics(model.quantities(), quantiles.probabilities(checkpoints.quantiles()));
        ParticleFilter filter = engineOptions.applyTo(
                filterOptions.applyTo(modelOptions.filter(model).quantiles(statistics.probabilities())));
        if (output.json && pathsFile != null && Destination.isStandardOutput(pathsFile)) {
            throw new InputException("--json and --write-paths " + pathsFile
                    + " would both write to standard output. Give --write-paths a file.");
        }
        String onScreen = pathsFile != null && Destination.isStandardOutput(pathsFile) ? pathsFile : output.table;
        if (by.column != null) {
            report.refuseMany();
            smoothEach(by.column, filter, statistics, onScreen).write(output.json, onScreen, terminal);
            return;
        }
        SmoothSummary summary;
        try (ReportOptions.ReportFile reportFile = report.open();
                Progress progress = new Progress(terminal, onScreen)) {
            summary = run(smoother(checkpoints.applyTo(report.applyTo(filter), progress)), statistics);
            reportFile.write(summary.filter()::report, summary.filter().info());
        }
        if (output.json) {
            JsonSummary.write(summary.filter().info(), terminal.out(), fields(summary));
        } else {
            text(summary, statistics, OutputOptions.summaryStream(onScreen, terminal));
        }
    }

    private Smoother smoother(ParticleFilter filter) {
        Smoother smoother = Smoother.of(filter);
        smoother =
                method == null ? smoother : smoother.method(Arguments.choice("--method", method, Smoothing.values()));
        smoother = paths == null ? smoother : smoother.paths(Arguments.count("--paths", paths));
        smoother = lag == null ? smoother : smoother.lag((int) Arguments.whole("--lag", lag, 0, Integer.MAX_VALUE));
        return pathsFile == null ? smoother : smoother.keepPaths();
    }

    private SmoothSummary run(Smoother smoother, ShownStatistics statistics) {
        try (CheckpointOptions.Table table = output.table == null
                        ? null
                        : checkpoints.open(output, output.table, terminal, modelOptions.file, dataFile);
                TableFile pathTable = openPaths()) {
            Consumer<SmoothedRow> eachRow = row -> first = first == null ? row : first;
            eachRow = table == null ? eachRow : eachRow.andThen(RowTable.ofSmoothed(table.file(), statistics)::write);
            eachRow = pathTable == null
                    ? eachRow
                    : eachRow.andThen(RowTable.ofPaths(pathTable, statistics.quantities())::write);
            SmoothSummary summary =
                    smoother.run(dataOptions.read(dataFile, terminal.in(), checkpoints.isLive()), eachRow);
            if (table != null) {
                table.commit();
            }
            if (pathTable != null) {
                pathTable.commit();
            }
            return summary;
        }
    }

    private PanelSummary smoothEach(
            String column, ParticleFilter filter, ShownStatistics statistics, @Nullable String onScreen) {
        try (TableFile table = output.open(terminal, modelOptions.file, dataFile);
                TableFile pathTable = openPaths();
                Progress progress = new Progress(terminal, onScreen, "Series")) {
            List<RowTable<SmoothedRow>> tables = Stream.concat(
                            Stream.ofNullable(table).map(own -> RowTable.ofSmoothed(own, statistics)),
                            Stream.ofNullable(pathTable).map(own -> RowTable.ofPaths(own, statistics.quantities())))
                    .toList();
            PanelSummary summary = new PanelSummary(column, progress);
            Panel.of(dataOptions.read(dataFile, terminal.in()), column)
                    .smooth(
                            smoother(checkpoints.applyTo(filter, progress)),
                            outcome -> summary.add(outcome, result -> {
                                tables.forEach(own ->
                                        result.rows().forEach(row -> own.write(Map.of(column, outcome.series()), row)));
                                return PanelSummary.SeriesSummary.of(result.filter(), fields(result));
                            }));
            summary.requireAny();
            Stream.of(table, pathTable).filter(Objects::nonNull).forEach(TableFile::commit);
            return summary;
        }
    }

    private @Nullable TableFile openPaths() {
        if (output.table != null && pathsFile != null && Arguments.isSameFile(output.table, pathsFile)) {
            throw new InputException("-o and --write-paths both name " + pathsFile + ". Give each its own file.");
        }
        return pathsFile == null ? null : output.open(pathsFile, terminal, modelOptions.file, dataFile);
    }

    private static JsonSummary.Fields fields(SmoothSummary whole) {
        // A panel keeps these until its end, so they must not hold a series' rows.
        Smoothing chosen = whole.method();
        FilterSummary filter = whole.filter();
        double lowestEss = whole.lowestEss();
        return json -> {
            json.writeStringField("method", chosen.toString());
            JsonSummary.number(json, "log_likelihood", filter.logLikelihood());
            JsonSummary.number(json, "lowest_ess", lowestEss);
            JsonSummary.notes(json, filter.notes());
        };
    }

    /** The last row is the filter's, so the first shows what smoothing does. */
    private void text(SmoothSummary summary, ShownStatistics statistics, PrintWriter out) {
        RunInfo info = summary.filter().info();
        TextSummary.line(out, "Method", summary.method() + ", over " + TextSummary.counted(info.rows(), "row"));
        TextSummary.line(
                out, "Log-likelihood", TextSummary.decimals(summary.filter().logLikelihood(), 4));
        SmoothedRow row = first;
        if (row != null) {
            TextSummary.line(out, "First row", row.timeName() + " " + row.label());
            TextSummary.quantities(
                    out,
                    statistics.quantities(),
                    "-o gives",
                    quantity -> TextSummary.described(statistics.names(), statistics.values(row, quantity)));
            TextSummary.line(
                    out,
                    "ESS",
                    TextSummary.decimals(row.ess(), 0) + " at the first row, "
                            + TextSummary.decimals(summary.lowestEss(), 0) + " at the lowest");
        }
        TextSummary.engine(info, out);
        TextSummary.line(out, "Speed", TextSummary.speed(info));
    }
}
