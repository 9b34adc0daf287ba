package dev.mote.filter;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Notes the rows at which a few particles hold nearly all the weight. */
final class CollapseWatch {
    private static final double FEWEST = 20;
    private static final double SMALLEST_SHARE = 0.02;
    private static final int MOST_NAMED = 5;

    private final List<String> named = new ArrayList<>();
    private long rows;

    void check(Reading reading) {
        if (reading.ess()
                        < Math.min(
                                FEWEST, SMALLEST_SHARE * reading.diagnostics().particles())
                && rows++ < MOST_NAMED) {
            named.add(reading.row().label() + " (ESS " + Math.round(reading.ess()) + ")");
        }
    }

    void save(DataOutput out) throws IOException {
        out.writeLong(rows);
        for (String row : named) {
            Wire.write(out, row);
        }
    }

    void restore(DataInput in) throws IOException {
        rows = in.readLong();
        while (named.size() < Math.min(rows, MOST_NAMED)) {
            named.add(Wire.text(in));
        }
    }

    Optional<String> warning(Job job, String timeName) {
        if (rows == 0) {
            return Optional.empty();
        }
        String more = rows > MOST_NAMED ? ", and " + (rows - MOST_NAMED) + " more rows" : "";
        return Optional.of("The weights collapsed at " + timeName + " " + String.join(", ", named) + more
                + ", so the results are unreliable. Try "
                + job.model().structure().remedies(job.compiled().method()) + ".");
    }
}
