package dev.mote.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.mote.Data;
import dev.mote.Fit;
import dev.mote.Fitter;
import dev.mote.Panel;
import dev.mote.ParticleFilter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mote fit}. */
@Command(
        description = "Finds the maximum likelihood estimates of the parameters that have a prior.",
        footer = {
            "  mote fit examples/nile.mote examples/nile.csv",
            "  mote fit examples/nile.mote examples/nile.csv --set noise=120 --fix noise -o trace.csv"
        })
final class FitCommand extends ModelCommand.WithData {
    private static final int LAST_STEPS = 4;
    private static final int MIN_DIGITS = 6;

    @Mixin
    private FixOptions held = new FixOptions();

    @Option(names = "--starts", paramLabel = "K", description = "The number of searches. Default: 4.")
    private @Nullable String starts;

    @Mixin
    private FilterOptions filterOptions = new FilterOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private ReportOptions report = new ReportOptions();

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Mixin
    private ByOptions by = new ByOptions();

    @Mixin
    private ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public void run() {
        ParticleFilter filter = engineOptions.applyTo(filterOptions.applyTo(modelOptions.filter(modelOptions.read())));
        if (by.column != null) {
            report.refuseMany();
        }
        Runnable summary;
        try (ReportOptions.ReportFile reportFile = report.open();
                TableFile table = output.open(terminal, modelOptions.file, dataFile);
                ClusterOptions.Connection cluster = clusterOptions.connect();
                Progress progress = new Progress(terminal, null, by.column == null ? "Fit" : "Series")) {
            Fitter fitter = Fitter.of(cluster.applyTo(filter).monitor(progress));
            fitter = starts == null ? fitter : fitter.starts(Arguments.count("--starts", starts));
            for (String name : held.names) {
                fitter = fitter.fix(name);
            }
            Data data = dataOptions.read(dataFile, terminal.in());
            summary = by.column == null
                    ? fit(fitter, data, table, reportFile)
                    : fitEach(by.column, fitter, data, table, progress);
            if (table != null) {
                table.commit();
            }
        }
        summary.run();
    }

    /** Returns what writes the summary. */
    private Runnable fit(Fitter fitter, Data data, @Nullable TableFile table, ReportOptions.ReportFile reportFile) {
        Fit fit = fitter.run(data);
        reportFile.write(fit::report, fit.info());
        if (table != null) {
            table.headers(List.of("start", "iteration", "log_likelihood"), fit.parameters());
            for (Fit.Step step : fit.trace()) {
                table.number(step.start());
                table.number(step.iteration());
                table.number(step.logLikelihood());
                step.values().values().forEach(table::number);
                table.endRow();
            }
        }
        return output.json
                ? () -> JsonSummary.write(fit.info(), terminal.out(), json -> write(fit, json))
                : () -> write(fit, OutputOptions.summaryStream(output.table, terminal));
    }

    private Runnable fitEach(String column, Fitter fitter, Data data, @Nullable TableFile table, Progress progress) {
        PanelSummary summary = new PanelSummary(column, progress);
        if (table != null) {
            table.headers(List.of(column, "log_likelihood", "log_likelihood_se"), fitter.parameters());
        }
        Panel.of(data, column)
                .fit(
                        fitter,
                        outcome -> summary.add(outcome, fit -> {
                            if (table != null) {
                                table.text(outcome.series());
                                table.number(fit.logLikelihood());
                                table.number(fit.logLikelihoodError().orElse(Double.NaN));
                                fit.parameters().forEach(name -> table.number(fit.estimate(name)));
                                table.endRow();
                            }
                            String line = "log-likelihood " + TextSummary.decimals(fit.logLikelihood(), 4) + " at "
                                    + settings(fit, "", " = ", ", ");
                            return new PanelSummary.SeriesSummary(
                                    fit.info(), fit.notes(), line, json -> write(fit, json));
                        }));
        summary.requireAny();
        return () -> summary.write(output.json, output.table, terminal);
    }

    private static void write(Fit fit, JsonGenerator json) throws IOException {
        json.writeNumberField("replicates", fit.info().replicates());
        JsonSummary.number(json, "log_likelihood", fit.logLikelihood());
        JsonSummary.number(json, "log_likelihood_se", fit.logLikelihoodError().orElse(Double.NaN));
        json.writeObjectFieldStart("parameters");
        for (String name : fit.parameters()) {
            json.writeObjectFieldStart(name);
            JsonSummary.number(json, "estimate", fit.estimate(name));
            json.writeEndObject();
        }
        json.writeEndObject();
        JsonSummary.notes(json, fit.notes());
    }

    private static void write(Fit fit, PrintWriter out) {
        String error = fit.logLikelihoodError().isEmpty()
                ? ""
                : TextSummary.error(
                        fit.logLikelihoodError(), ", from " + fit.info().replicates() + " replicates");
        TextSummary.line(out, "Log-likelihood", TextSummary.decimals(fit.logLikelihood(), 4) + error);
        List<Fit.Step> trace = fit.trace();
        TextSummary.line(
                out,
                "Estimates",
                "from " + TextSummary.counted(trace.getLast().start(), "start") + ", in up to "
                        + TextSummary.counted(
                                trace.stream()
                                        .mapToInt(Fit.Step::iteration)
                                        .max()
                                        .orElseThrow(),
                                "iteration"));
        TextSummary.quantities(out, fit.parameters(), name -> shown(fit, trace, name));
        TextSummary.line(out, "To use them", settings(fit, "--set ", "=", " "));
        TextSummary.engine(fit.info(), out);
        TextSummary.line(out, "Speed", TextSummary.speed(fit.info()));
    }

    private static String settings(Fit fit, String before, String sign, String between) {
        List<Fit.Step> trace = fit.trace();
        return fit.parameters().stream()
                .map(name -> before + name + sign + shown(fit, trace, name))
                .collect(Collectors.joining(between));
    }

    /** An estimate, with the digits that the last steps of a search still changed. */
    private static String shown(Fit fit, List<Fit.Step> trace, String name) {
        double scatter = trace.stream()
                .skip(Math.max(0, trace.size() - LAST_STEPS))
                .mapToDouble(step -> Math.abs(step.values().getOrDefault(name, 0.0) - fit.estimate(name)))
                .max()
                .orElseThrow();
        return TextSummary.rounded(
                fit.estimate(name), TextSummary.digits(new double[] {fit.estimate(name), scatter}, MIN_DIGITS));
    }
}
