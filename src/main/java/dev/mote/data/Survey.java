package dev.mote.data;

import dev.mote.DataFormat.Decimal;
import dev.mote.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The first pass over a table. It finds every mistake before any filtering, and settles how each column is read. */
final class Survey {
    private final Table table;
    private final Columns columns;
    private final Request request;
    private final Collection<String> notes;
    private final List<NumberColumn> values = new ArrayList<>();
    private final TimeColumn time;
    private final Totals totals;
    private long rows;

    Survey(Table table, Columns columns, Request request, Collection<String> notes) {
        this.table = table;
        this.columns = columns;
        this.request = request;
        this.notes = notes;
        this.time = new TimeColumn(table, columns, request, notes);
        this.totals = new Totals(table, columns);
        for (int column : columns.values()) {
            values.add(new NumberColumn(table, column));
        }
    }

    Series run() {
        try (Table.Cursor cursor = table.rows(columns, notes)) {
            for (Cells row = cursor.next(); row != null; row = cursor.next()) {
                add(row);
                rows++;
            }
        }
        if (rows == 0) {
            Settings.Extent extent = table.settings().extent();
            boolean bounded = extent.firstLine() > 0 || extent.lastLine() > 0;
            throw new InputException(
                    table.name() + " has no rows" + (bounded ? " from --first-line to --last-line." : " of data."));
        }
        List<Decimal> decimals = new ArrayList<>();
        for (NumberColumn column : values) {
            decimals.add(column.settle(values, notes));
        }
        TimeScale scale = time.settle(values);
        if (scale == null) {
            totals.check(notes);
        }
        return new TableSeries(table, columns, request, decimals, scale, rows, List.copyOf(notes));
    }

    private void add(Cells row) {
        time.add(row);
        double firstValue = Double.NaN;
        for (int i = 0; i < values.size(); i++) {
            boolean present = addValue(row, i);
            if (present && i == 0) {
                double withPoint = values.getFirst().latest(Decimal.POINT);
                firstValue = Double.isNaN(withPoint) ? values.getFirst().latest(Decimal.COMMA) : withPoint;
            }
        }
        if (!time.isCertain()) {
            totals.add(row, firstValue);
        }
    }

    /** Checks one of the row's values, and says whether it is present. */
    private boolean addValue(Cells row, int index) {
        int column = columns.values().get(index);
        Cell cell = row.get(column);
        if (Numbers.isMissing(cell.text())) {
            if (index >= request.observations().size()) {
                throw new InputException(
                        table.describe(cell, column) + " is a missing value, but an input needs one in every row.");
            }
            return false;
        }
        String fault = values.get(index).add(cell);
        if (fault != null) {
            throw new InputException(fault + (row.hasValue() ? "" : table.extentAdvice(row.line(), rows == 0)));
        }
        return true;
    }
}
