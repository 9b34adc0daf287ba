package dev.mote.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.mote.Estimate;
import dev.mote.FilterSummary;
import dev.mote.RunInfo;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes a run's summary as one JSON object. JSON has no infinity or NaN, so those are null. */
final class JsonSummary {
    private JsonSummary() {}

    /** The keys of one command. */
    interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    static void write(RunInfo info, PrintWriter out) {
        write(info, out, _ -> {});
    }

    static void write(FilterSummary summary, Statistics statistics, PrintWriter out) {
        write(summary.info(), out, json -> {
            json.writeNumberField("replicates", summary.info().replicates());
            number(json, "log_likelihood", summary.logLikelihood());
            if (summary.logLikelihoodError().isPresent()) {
                number(json, "log_likelihood_se", summary.logLikelihoodError().getAsDouble());
            }
            json.writeNumberField("resamplings", summary.resamplings());
            number(json, "lowest_ess", summary.lowestEss());
            last(json, summary.last(), statistics);
            json.writeArrayFieldStart("notes");
            for (String note : summary.notes()) {
                json.writeString(note);
            }
            json.writeEndArray();
        });
    }

    private static void last(JsonGenerator json, Estimate last, Statistics statistics) throws IOException {
        json.writeObjectFieldStart("last");
        json.writeStringField("time", last.label());
        number(json, "ess", last.ess());
        json.writeObjectFieldStart("estimates");
        List<String> names = statistics.names();
        for (String quantity : statistics.quantities()) {
            double[] values = statistics.values(last, quantity);
            json.writeObjectFieldStart(quantity);
            for (int i = 0; i < values.length; i++) {
                number(json, names.get(i), values[i]);
            }
            json.writeEndObject();
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    static void write(RunInfo info, PrintWriter out, Fields fields) {
        try (JsonGenerator json =
                new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
            json.writeStartObject();
            json.writeStringField("engine", info.engine().toString());
            json.writeStringField("device", info.device());
            json.writeNumberField("precision", info.precision().bits());
            json.writeNumberField("seed", info.seed());
            json.writeNumberField("particles", info.particles());
            json.writeNumberField("rows", info.rows());
            number(json, "seconds", info.seconds());
            fields.write(json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.println();
    }

    static void number(JsonGenerator json, String name, double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumberField(name, value);
        } else {
            json.writeNullField(name);
        }
    }
}
