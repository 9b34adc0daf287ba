package dev.mote.cli;

import dev.mote.Estimate;
import java.util.List;
import java.util.function.Consumer;

/** Writes a filter's table, one row for each estimate. */
final class EstimateTable implements Consumer<Estimate> {
    private final TableFile table;
    private final Statistics statistics;
    private boolean begun;

    EstimateTable(TableFile table, Statistics statistics) {
        this.table = table;
        this.statistics = statistics;
    }

    @Override
    public void accept(Estimate estimate) {
        if (!begun) {
            begun = true;
            header(estimate.timeName());
        }
        table.text(estimate.label());
        for (String quantity : statistics.quantities()) {
            for (double value : statistics.values(estimate, quantity)) {
                table.number(value);
            }
        }
        table.number(estimate.ess());
        table.number(estimate.resampled() ? 1 : 0);
        table.number(estimate.logPredictive());
        table.endRow();
    }

    private void header(String timeName) {
        table.text(timeName);
        for (String quantity : statistics.quantities()) {
            statistics.names().forEach(name -> table.text(quantity + "_" + name));
        }
        List.of("ess", "resampled", "log_predictive").forEach(table::text);
        table.endRow();
    }
}
