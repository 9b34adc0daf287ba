package dev.mote.cli;

import dev.mote.Data;
import dev.mote.Estimate;
import dev.mote.FilterResult;
import dev.mote.FilterSummary;
import dev.mote.Model;
import dev.mote.Panel;
import dev.mote.ParticleFilter;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code mote filter}. */
@Command(
        description = "Estimates the state at each row, and the log-likelihood.",
        footer = {
            "  mote filter examples/nile.mote examples/nile.csv",
            "  mote filter examples/nile.mote examples/nile.csv -n 1e6 --quantiles 0.05,0.95 -o level.csv",
            "  mote filter examples/nile.mote examples/nile.csv --set drift=20 --replicates 16 --json",
            "  mote filter examples/volatility.mote examples/gdp.csv --proposal auto"
        })
final class FilterCommand extends ModelCommand.WithData {
    @Mixin
    private FilterOptions filterOptions = new FilterOptions();

    @Mixin
    private QuantileOptions quantiles = new QuantileOptions();

    @Mixin
    private ExtraOptions extras = new ExtraOptions();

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

    @Mixin
    private ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public void run() {
        checkpoints.run(terminal, this::filter);
    }

    private void filter() {
        Model model = modelOptions.read();
        double[] probabilities = quantiles.probabilities(checkpoints.quantiles());
        ParticleFilter filter = modelOptions.filter(model).quantiles(probabilities);
        filter = engineOptions.applyTo(filterOptions.applyTo(extras.applyTo(filter, output.table != null)));
        ShownStatistics statistics = new ShownStatistics(model.quantities(), probabilities);
        if (by.column != null) {
            report.refuseMany();
            filterEach(by.column, filter, statistics.quantities());
            return;
        }
        FilterSummary summary;
        try (ReportOptions.ReportFile reportFile = report.open();
                ClusterOptions.Connection cluster = clusterOptions.connect();
                Progress progress = new Progress(terminal, output.table)) {
            summary = run(checkpoints.applyTo(cluster.applyTo(report.applyTo(filter)), progress));
            reportFile.write(summary::report, summary.info());
        }
        if (output.json) {
            JsonSummary.write(summary.info(), terminal.out(), JsonSummary.fields(summary, model.quantities()));
        } else {
            TextSummary.write(summary, statistics, OutputOptions.summaryStream(output.table, terminal));
        }
    }

    private FilterSummary run(ParticleFilter filter) {
        if (output.table == null) {
            return filter.summarize(data());
        }
        try (CheckpointOptions.Table table =
                checkpoints.open(output, output.table, terminal, modelOptions.file, dataFile)) {
            RowTable<Estimate> rows = rows(table.file(), filter.model());
            FilterSummary summary = filter.run(data(), rows::write);
            table.commit();
            return summary;
        }
    }

    private void filterEach(String column, ParticleFilter given, List<String> quantities) {
        Function<FilterSummary, PanelSummary.SeriesSummary> summarizer = result -> PanelSummary.SeriesSummary.of(
                result,
                JsonSummary.fields(result instanceof FilterResult whole ? whole.summary() : result, quantities));
        PanelSummary summary;
        try (TableFile table = output.open(terminal, modelOptions.file, dataFile);
                ClusterOptions.Connection cluster = clusterOptions.connect();
                Progress progress = new Progress(terminal, output.table, "Series")) {
            ParticleFilter filter = checkpoints.applyTo(cluster.applyTo(given), progress);
            Panel panel = Panel.of(dataOptions.read(dataFile, terminal.in()), column);
            summary = new PanelSummary(column, progress);
            if (table == null) {
                panel.summarize(filter, outcome -> summary.add(outcome, summarizer));
                summary.requireAny();
            } else {
                RowTable<Estimate> rows = rows(table, filter.model());
                panel.filter(
                        filter,
                        outcome -> summary.add(outcome, result -> {
                            result.estimates()
                                    .forEach(estimate -> rows.write(Map.of(column, outcome.series()), estimate));
                            return summarizer.apply(result);
                        }));
                summary.requireAny();
                table.commit();
            }
        }
        summary.write(output.json, output.table, terminal);
    }

    private RowTable<Estimate> rows(TableFile table, Model model) {
        List<String> tunes = model.tunes();
        return RowTable.ofEstimates(
                table,
                column -> tunes.contains(column.header()) || extras.shows(column, filterOptions.method.hasTargetEss()));
    }

    private Data data() {
        return dataOptions.read(dataFile, terminal.in(), checkpoints.isLive());
    }
}
