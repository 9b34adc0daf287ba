package dev.mote;

import dev.mote.checkpoint.SaveFile;
import dev.mote.checkpoint.Sections;
import dev.mote.checkpoint.SeenRows;
import dev.mote.data.Origin;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.Reading;
import dev.mote.filter.Run;
import dev.mote.filter.Wire;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A filter's record of all its rows, in this run and in any that it resumes. It writes and reads the checkpoints. */
final class Ledger {
    private static final String COLLECTOR = "collector/";

    private final Model model;
    private final Options options;
    private final Job job;
    private final SeenRows seen;
    private final Map<String, Collector> stateful = new LinkedHashMap<>();
    private Origin origin = Origin.NUMBERS;
    private long resamplings;
    private double lowestEss = Double.POSITIVE_INFINITY;
    private @Nullable Reading last;

    /** Takes {@linkplain Settings#settle settled} options. */
    Ledger(Model model, Options options, Job job) {
        this.model = model;
        this.options = options;
        this.job = job;
        Checkpoint resumed = options.resumed;
        seen = resumed == null ? new SeenRows() : resumed.sections().read(Checkpoint.ROWS, SeenRows::read);
        if (resumed != null) {
            origin = resumed.sections().read(Checkpoint.TOTALS, in -> {
                resamplings = in.readLong();
                lowestEss = in.readDouble();
                return Origin.parse(Wire.text(in));
            });
        }
    }

    long rows() {
        return seen.count();
    }

    long resamplings() {
        return resamplings;
    }

    double lowestEss() {
        return lowestEss;
    }

    Reading last() {
        return Objects.requireNonNull(last);
    }

    /** What the times count from. */
    Origin origin() {
        return origin;
    }

    void countFrom(Origin first) {
        origin = first;
    }

    /** Takes a new run, and brings it to where any checkpoint left off. */
    void open(Run run, List<Collector> collectors) {
        collectors.stream()
                .filter(Ledger::hasState)
                .forEach(collector -> stateful.put(COLLECTOR + collector.tag(), collector));
        Checkpoint resumed = options.resumed;
        if (resumed == null) {
            return;
        }
        Sections sections = resumed.sections();
        List<String> saved = new ArrayList<>(sections.tags());
        saved.removeIf(tag -> !tag.startsWith(COLLECTOR));
        // A run may look at more than it needs, but must not save less than it found.
        if (!saved.containsAll(stateful.keySet())
                || (options.saveFile != null && !stateful.keySet().containsAll(saved))) {
            throw new InputException("The checkpoint " + resumed.name() + " was saved by another kind of run: it holds "
                    + described(saved) + ", and this one keeps " + described(List.copyOf(stateful.keySet()))
                    + ". Resume it with the command that saved it.");
        }
        Reading reading = sections.read(Checkpoint.FILTER, run::restore);
        stateful.forEach((tag, collector) -> sections.read(tag, in -> {
            collector.restore(in);
            return collector;
        }));
        for (Collector collector : collectors) {
            reading = collector.recall(run.particles(), reading);
        }
        last = reading;
    }

    void enter(Reading reading) {
        last = reading;
        seen.add(reading.row());
        resamplings += reading.resampled() ? 1 : 0;
        lowestEss = Math.min(lowestEss, reading.ess());
    }

    /** Saves a run that has been flushed, and whose last row has its estimates. */
    void save(Run run, SaveFile file) {
        Map<String, String> memo = new TreeMap<>(options.monitor.beforeSave(rows()));
        Map<String, Sections.Content> sections = new LinkedHashMap<>();
        sections.put(Checkpoint.OPTIONS, out -> Checkpoint.writePairs(out, Settings.of(options, job)));
        sections.put(Checkpoint.MODEL, out -> Checkpoint.writePairs(out, Settings.of(model)));
        sections.put(Checkpoint.MEMO, out -> Checkpoint.writePairs(out, memo));
        sections.put(Checkpoint.ROWS, seen::write);
        sections.put(Checkpoint.TOTALS, out -> {
            out.writeLong(resamplings);
            out.writeDouble(lowestEss);
            Wire.write(out, origin.text());
        });
        sections.put(Checkpoint.FILTER, out -> run.save(out, last()));
        stateful.forEach((tag, collector) -> sections.put(tag, collector::save));
        file.replace(sections);
    }

    private static boolean hasState(Collector fresh) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            fresh.save(new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.size() > 0;
    }

    private static String described(List<String> tags) {
        return tags.isEmpty()
                ? "the filter alone"
                : "the filter with " + String.join(" and ", tags).replace(COLLECTOR, "");
    }
}
