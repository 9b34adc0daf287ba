package dev.mote.cli;

import dev.mote.SimulatedRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Writes simulated rows as a data file that the same model reads back. */
final class SimulatedTable implements Consumer<SimulatedRow> {
    private final TableFile table;
    private boolean begun;

    SimulatedTable(TableFile table) {
        this.table = table;
    }

    @Override
    public void accept(SimulatedRow row) {
        // A model may read the time column as an input too.
        Map<String, Double> inputs = new LinkedHashMap<>(row.inputs());
        inputs.keySet().removeIf(row.timeName()::equalsIgnoreCase);
        if (!begun) {
            begun = true;
            header(row, inputs.keySet());
        }
        table.text(row.label());
        for (Map<String, Double> values : List.of(inputs, row.observations(), row.quantities())) {
            values.values().forEach(table::number);
        }
        table.endRow();
    }

    /** Headers match in any letter case, so a state that would pass for another column gets a suffix. */
    private void header(SimulatedRow row, Set<String> inputs) {
        List<String> names = new ArrayList<>(List.of(row.timeName()));
        names.addAll(inputs);
        names.addAll(row.observations().keySet());
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(names);
        for (String quantity : row.quantities().keySet()) {
            names.add(taken.contains(quantity) ? quantity + "_true" : quantity);
        }
        names.forEach(table::text);
        table.endRow();
    }
}
