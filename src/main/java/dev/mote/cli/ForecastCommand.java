package dev.mote.cli;

import dev.mote.Data;
import dev.mote.FilterSummary;
import dev.mote.Forecast;
import dev.mote.ForecastRow;
import dev.mote.Forecaster;
import dev.mote.InputException;
import dev.mote.Panel;
import dev.mote.ParticleFilter;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code mote forecast}. */
@Command(
        description = "Forecasts the states and observations of the rows past the end.",
        footerHeading = "%nThe default quantiles are 0.05,0.25,0.5,0.75,0.95.%n%nExamples:%n",
        footer = {
            "  mote forecast examples/nile.mote examples/nile.csv --horizon 10 -o ahead.csv",
            "  mote forecast examples/sir.mote examples/sir.csv --horizon 14 --quantiles 0.1,0.9 -o -"
        })
final class ForecastCommand extends ModelCommand.WithData {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--horizon", paramLabel = "H", description = "The number of rows to forecast.")
    private @Nullable String horizon;

    @Option(names = "--future", paramLabel = "FILE", description = "The times and inputs of the rows to forecast.")
    private @Nullable String futureFile;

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

    @Override
    public void run() {
        checkpoints.run(terminal, this::forecast);
    }

    private void forecast() {
        ParticleFilter filter = engineOptions.applyTo(filterOptions.applyTo(
                modelOptions.filter(modelOptions.read()).quantiles(quantiles.probabilities(checkpoints.quantiles()))));
        if (by.column != null) {
            report.refuseMany();
            forecastEach(by.column, filter).write(output.json, output.table, terminal);
            return;
        }
        ShownStatistics statistics;
        Forecast forecast;
        try (ReportOptions.ReportFile reportFile = report.open();
                Progress progress = new Progress(terminal, output.table)) {
            Forecaster forecaster = forecaster(checkpoints.applyTo(report.applyTo(filter), progress));
            statistics = new ShownStatistics(forecaster.quantities(), forecaster.probabilities());
            forecast = run(forecaster, statistics);
            reportFile.write(forecast.filter()::report, forecast.filter().info());
        }
        if (output.json) {
            JsonSummary.write(forecast.filter().info(), terminal.out(), fields(forecast, statistics));
        } else {
            text(forecast, statistics, OutputOptions.summaryStream(output.table, terminal));
        }
    }

    private PanelSummary forecastEach(String column, ParticleFilter filter) {
        try (TableFile table = output.table == null ? null : open(output.table);
                Progress progress = new Progress(terminal, output.table, "Series")) {
            Forecaster forecaster = forecaster(checkpoints.applyTo(filter, progress));
            ShownStatistics statistics = new ShownStatistics(forecaster.quantities(), forecaster.probabilities());
            RowTable<ForecastRow> rows = table == null ? null : RowTable.ofForecast(table, statistics);
            PanelSummary summary = new PanelSummary(column, progress);
            Panel.of(dataOptions.read(dataFile, terminal.in()), column)
                    .forecast(
                            forecaster,
                            outcome -> summary.add(outcome, result -> {
                                if (rows != null) {
                                    result.rows().forEach(row -> rows.write(Map.of(column, outcome.series()), row));
                                }
                                return PanelSummary.SeriesSummary.of(result.filter(), fields(result, statistics));
                            }));
            summary.requireAny();
            if (table != null) {
                table.commit();
            }
            return summary;
        }
    }

    private Forecaster forecaster(ParticleFilter filter) {
        Forecaster forecaster = Forecaster.of(filter);
        forecaster = horizon == null
                ? forecaster
                : forecaster.horizon((int) Arguments.whole("--horizon", horizon, 1, Forecaster.LONGEST_HORIZON));
        return futureFile == null ? forecaster : forecaster.future(future(futureFile, forecaster.inputs()));
    }

    /** It shares the data's names for its columns. Options about lines and order are for the data's file alone. */
    private Data future(String file, List<String> inputs) {
        if (file.equals("-")) {
            throw new InputException("--future takes a file. Only the data can come from standard input.");
        }
        Data future = Data.read(Arguments.path(file, "future"));
        List<String> columns = spec.findOption("--column").getValue();
        for (String column : columns) {
            String[] sides = column.split("=", 2);
            if (sides.length == 2 && inputs.contains(sides[0].strip())) {
                future = future.column(sides[0].strip(), sides[1]);
            }
        }
        String time = spec.findOption("--time").getValue();
        return time == null ? future : future.time(time);
    }

    private Forecast run(Forecaster forecaster, ShownStatistics statistics) {
        if (output.table == null) {
            return forecaster.run(dataOptions.read(dataFile, terminal.in(), checkpoints.isLive()));
        }
        try (TableFile table = open(output.table)) {
            Forecast forecast = forecaster.run(dataOptions.read(dataFile, terminal.in(), checkpoints.isLive()));
            forecast.rows().forEach(RowTable.ofForecast(table, statistics)::write);
            table.commit();
            return forecast;
        }
    }

    /** Each forecast's table is whole. Unlike a filter's, it never continues an earlier one. */
    private TableFile open(String target) {
        checkpoints.refuseOverwrite(target);
        String resumed = spec.findOption("--resume").getValue();
        String[] inputs = Stream.of(modelOptions.file, dataFile, futureFile, resumed)
                .filter(Objects::nonNull)
                .toArray(String[]::new);
        return output.open(target, terminal, inputs);
    }

    private static JsonSummary.Fields fields(Forecast forecast, ShownStatistics statistics) {
        FilterSummary filter = forecast.filter();
        return json -> {
            JsonSummary.number(json, "log_likelihood", filter.logLikelihood());
            json.writeNumberField("horizon", forecast.rows().size());
            json.writeArrayFieldStart("forecast");
            for (ForecastRow row : forecast.rows()) {
                json.writeStartObject();
                json.writeStringField("time", row.label());
                JsonSummary.estimates(
                        json, statistics.quantities(), name -> statistics.columns(name, statistics.values(row, name)));
                json.writeEndObject();
            }
            json.writeEndArray();
            JsonSummary.notes(json, filter.notes());
        };
    }

    private static void text(Forecast forecast, ShownStatistics statistics, PrintWriter out) {
        FilterSummary filter = forecast.filter();
        List<ForecastRow> rows = forecast.rows();
        TextSummary.line(
                out,
                "Forecast",
                TextSummary.counted(rows.size(), "row") + " after "
                        + filter.last().timeName() + " " + filter.last().label());
        text("Next row", rows.getFirst(), statistics, out);
        if (rows.size() > 1) {
            text("Last row", rows.getLast(), statistics, out);
        }
        TextSummary.line(out, "Log-likelihood", TextSummary.decimals(filter.logLikelihood(), 4));
        TextSummary.engine(filter.info(), out);
    }

    private static void text(String label, ForecastRow row, ShownStatistics statistics, PrintWriter out) {
        TextSummary.line(out, label, row.timeName() + " " + row.label());
        TextSummary.quantities(
                out,
                statistics.quantities(),
                name -> TextSummary.described(statistics.names(), statistics.values(row, name)));
    }
}
