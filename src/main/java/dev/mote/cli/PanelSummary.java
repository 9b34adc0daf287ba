package dev.mote.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.mote.FilterException;
import dev.mote.FilterSummary;
import dev.mote.InputException;
import dev.mote.MoteException;
import dev.mote.Outcome;
import dev.mote.RunInfo;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The summary of a command that ran on many series. Each failure is reported as it comes. */
final class PanelSummary {
    private static final int MAX_LINES = 50;

    /** So that a remark on every one of a thousand series does not bury the failures. JSON has them all. */
    private static final int MAX_NOTES = 10;

    private final String column;
    private final Progress progress;
    private final List<Entry> entries = new ArrayList<>();
    private final List<MoteException> failures = new ArrayList<>();
    private final long start = System.nanoTime();
    private long end;
    private int notes;

    /** What is kept of a series that finished. */
    record SeriesSummary(RunInfo info, List<String> notes, String line, JsonSummary.Fields fields) {
        /** One whose line gives a filter's likelihood. */
        static SeriesSummary of(FilterSummary filter, JsonSummary.Fields fields) {
            return new SeriesSummary(
                    filter.info(),
                    filter.notes(),
                    "log-likelihood " + TextSummary.decimals(filter.logLikelihood(), 4) + ", "
                            + TextSummary.counted(filter.info().rows(), "row"),
                    fields);
        }
    }

    private record Entry(String name, @Nullable SeriesSummary summary, String failure) {}

    PanelSummary(String column, Progress progress) {
        this.column = column;
        this.progress = progress;
    }

    <T> void add(Outcome<T> outcome, Function<T, SeriesSummary> summarizer) {
        end = System.nanoTime();
        String series = column + " " + shown(outcome.series()) + ": ";
        outcome.failure()
                .ifPresentOrElse(
                        failure -> {
                            failures.add(failure);
                            entries.add(new Entry(outcome.series(), null, String.valueOf(failure.getMessage())));
                            progress.say("mote: " + series + failure.getMessage());
                        },
                        () -> {
                            SeriesSummary found = summarizer.apply(outcome.result());
                            entries.add(new Entry(outcome.series(), found, ""));
                            found.notes.forEach(note -> {
                                if (++notes <= MAX_NOTES + 1) {
                                    progress.note(
                                            notes > MAX_NOTES
                                                    ? "There are more notes, which --json gives."
                                                    : series + note);
                                }
                            });
                        });
    }

    /** Fails if no series finished, when there is nothing to write. */
    void requireAny() {
        if (failures.size() == entries.size()) {
            throw failure("Every series failed.");
        }
    }

    /** Writes it, and then fails if any series did. It takes a table's target, which may be standard output. */
    void write(boolean asJson, @Nullable String table, Terminal terminal) {
        List<RunInfo> runs = entries.stream()
                .map(Entry::summary)
                .filter(Objects::nonNull)
                .map(SeriesSummary::info)
                .toList();
        long rows = runs.stream().mapToLong(RunInfo::rows).sum();
        // Series run side by side, so their times overlap.
        double seconds = Math.min(runs.stream().mapToDouble(RunInfo::seconds).sum(), (end - start) / 1e9);
        if (asJson) {
            JsonSummary.write(runs.getFirst(), rows, seconds, terminal.out(), this::write);
        } else {
            PrintWriter out = OutputOptions.summaryStream(table, terminal);
            TextSummary.line(
                    out,
                    "Series",
                    runs.size() + " of " + entries.size() + " finished, with " + TextSummary.counted(rows, "row"));
            entries.stream()
                    .limit(MAX_LINES)
                    .forEach(entry -> TextSummary.line(
                            out, "  " + shown(entry.name), entry.summary == null ? "failed" : entry.summary.line));
            if (entries.size() > MAX_LINES) {
                TextSummary.line(out, "  ...", entries.size() - MAX_LINES + " more, which -o and --json give");
            }
            TextSummary.engine(runs.getFirst(), out);
        }
        if (!failures.isEmpty()) {
            throw failure(
                    failures.size() + " of " + entries.size() + " series failed. The results are those of the others.");
        }
    }

    private void write(JsonGenerator json) throws IOException {
        json.writeStringField("by", column);
        json.writeNumberField("failed", failures.size());
        json.writeObjectFieldStart("series");
        for (Entry entry : entries) {
            json.writeObjectFieldStart(entry.name);
            if (entry.summary == null) {
                json.writeStringField("error", entry.failure);
            } else {
                json.writeNumberField("rows", entry.summary.info.rows());
                entry.summary.fields.write(json);
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private MoteException failure(String message) {
        return failures.stream().anyMatch(FilterException.class::isInstance)
                ? new FilterException(message)
                : new InputException(message);
    }

    /** A name from a file must not steer the terminal. */
    private static String shown(String name) {
        return name.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }
}
