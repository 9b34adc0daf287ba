package dev.mote.data;

import dev.mote.DataFormat.Decimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table that has been checked, with all that is needed to read it again as numbers.
 *
 * @param decimals the decimal mark of each value column
 * @param scale null if the rows are numbered
 */
record TableSeries(
        Table table,
        Columns columns,
        Request request,
        List<Decimal> decimals,
        @Nullable TimeScale scale,
        long rows,
        List<String> notes)
        implements Series {

    @Override
    public String timeName() {
        String header = scale == null ? "" : table.headers().get(columns.time());
        return header.isEmpty() ? ColumnChoice.ROW : header;
    }

    @Override
    public Origin origin() {
        return scale == null ? Origin.ROWS : scale.origin();
    }

    @Override
    public Following following(int count) {
        TimeScale known = scale;
        if (known == null) {
            return Rhythm.counted(request.rowsBefore() + rows, count);
        }
        Rhythm rhythm = new Rhythm();
        forEach(row -> rhythm.add(row, known));
        return rhythm.following(count, known);
    }

    @Override
    public void forEach(Consumer<Row> action) {
        boolean reverse = table.settings().reverse();
        List<Row> held = new ArrayList<>();
        long count = 0;
        // The notes that this pass makes again are already among those of the first.
        try (Table.Cursor cursor = table.rows(columns, new ArrayList<>())) {
            for (Cells cells = cursor.next(); cells != null; cells = cursor.next()) {
                count++;
                requireUnchanged(count <= rows);
                if (reverse) {
                    held.add(row(cells, rows + 1 - count));
                } else {
                    action.accept(row(cells, count));
                }
            }
        }
        requireUnchanged(count == rows);
        held.reversed().forEach(action);
    }

    /** The values in the cells, for the row with this number from 1. */
    Row row(Cells cells, long number) {
        double[] observed = values(cells, 0, observations());
        double[] inputs = values(cells, observations(), decimals.size());
        if (scale == null) {
            long counted = request.rowsBefore() + number;
            return new Row(Long.toString(counted), (double) counted, observed, inputs);
        }
        String label = cells.texts()[columns.time()];
        double time = scale.time(label);
        requireUnchanged(!Double.isNaN(time));
        return new Row(label, time, observed, inputs);
    }

    private int observations() {
        return request.observations().size();
    }

    private double[] values(Cells cells, int from, int to) {
        double[] values = new double[to - from];
        for (int i = from; i < to; i++) {
            String text = cells.texts()[columns.values().get(i)];
            double value = Numbers.parse(text, decimals.get(i));
            requireUnchanged(!Double.isNaN(value) || (i < observations() && Numbers.isMissing(text)));
            values[i - from] = value;
        }
        return values;
    }

    /** The first pass found all well, so anything wrong now was written since. */
    private void requireUnchanged(boolean asChecked) {
        if (!asChecked) {
            throw Document.changed(table.name());
        }
    }
}
