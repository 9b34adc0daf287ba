package dev.mote.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * All that a smoother or a forecast gave for one series, in a form that a cluster can send.
 *
 * @param outcome how the run went
 */
public record SeriesRows<O extends Serializable, R extends Serializable>(O outcome, ResultNames names, List<R> rows)
        implements Serializable {
    /** Gathers the rows of a run, which gives at least one. */
    static <O extends Serializable, R extends Serializable> SeriesRows<O, R> of(
            Function<BiConsumer<ResultNames, R>, O> run) {
        List<ResultNames> names = new ArrayList<>();
        List<R> rows = new ArrayList<>();
        O outcome = run.apply((own, row) -> {
            if (names.isEmpty()) {
                names.add(own);
            }
            rows.add(row);
        });
        return new SeriesRows<>(outcome, names.getFirst(), rows);
    }
}
