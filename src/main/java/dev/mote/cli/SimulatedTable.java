package dev.mote.cli;

import dev.mote.SimulatedRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Writes simulated rows as a data file that the same model reads back. */
final class SimulatedTable implements Consumer<SimulatedRow> {
    /** The headers that a reader takes for the time, in preference to a first column of another name. */
    private static final List<String> TIME_NAMES = List.of("t", "time", "date", "year", "day");

    private final TableFile table;
    private boolean begun;

    SimulatedTable(TableFile table) {
        this.table = table;
    }

    @Override
    public void accept(SimulatedRow row) {
        if (!begun) {
            begun = true;
            header(row);
        }
        table.text(row.label());
        for (Map<String, Double> values : List.of(row.inputs(), row.observations(), row.quantities())) {
            values.values().forEach(table::number);
        }
        table.endRow();
    }

    /** Headers match in any letter case, so a state that would pass for another column gets a suffix. */
    private void header(SimulatedRow row) {
        List<String> names = new ArrayList<>(List.of(row.timeName()));
        names.addAll(row.inputs().keySet());
        names.addAll(row.observations().keySet());
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(names);
        if (TIME_NAMES.stream().noneMatch(row.timeName()::equalsIgnoreCase)) {
            taken.addAll(TIME_NAMES);
        }
        for (String quantity : row.quantities().keySet()) {
            String name = quantity;
            while (taken.contains(name) || names.contains(name)) {
                name += "_true";
            }
            names.add(name);
        }
        names.forEach(table::text);
        table.endRow();
    }
}
