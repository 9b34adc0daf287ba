package dev.mote.data.table;

import static dev.mote.data.table.ColumnSelection.NONE;

import dev.mote.InputException;
import dev.mote.data.CellText;
import dev.mote.data.ColumnMapping;
import dev.mote.data.Series;
import dev.mote.data.SeriesRequest;
import dev.mote.option.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Matches the model's names to headers, and picks the time column. */
final class ColumnSelector {

    private final RawTable table;
    private final ColumnMapping mapping;
    private final List<String> headers;
    private final List<String> keys;

    ColumnSelector(RawTable table, ColumnMapping mapping) {
        this.table = table;
        this.mapping = mapping;
        this.headers = table.headers();
        this.keys = CellText.keys(headers);
    }

    ColumnSelection select(SeriesRequest request) {
        List<Integer> values = findValues(request.names());
        List<Integer> observed = values.subList(0, request.observations().size());
        String chosen = mapping.time();
        int time = chosen == null ? namedTime(observed, values) : chosenTime(chosen);
        // An input named like a time, such as a year in a regression, is free to repeat.
        boolean tentative = chosen == null && (time == NONE || values.contains(time));
        if (chosen == null && time == NONE && !values.contains(0)) {
            time = 0;
        }
        int width = ColumnSelection.namedWidth(headers);
        boolean allObserved = time == NONE && Set.copyOf(observed).size() == width;
        return new ColumnSelection(values, time, tentative, allObserved || (width == 1 && !values.isEmpty()));
    }

    boolean has(String header) {
        return find(header) != NONE;
    }

    int keyColumn(String header) {
        int column = find(header);
        if (column == NONE) {
            throw missing(header, "Give one of them to " + Options.BY + ".");
        }
        return column;
    }

    private List<Integer> findValues(List<String> names) {
        List<String> wanted = mapping.headersFor(names);
        List<Integer> values = new ArrayList<>();
        Map<Integer, String> readers = new HashMap<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            int column = find(wanted.get(i));
            if (column == NONE) {
                throw missing(
                        wanted.get(i), "To read one of them as " + name + ", give " + ColumnMapping.usage(name) + ".");
            }
            String other = mapping.headers().containsKey(name) ? null : readers.put(column, name);
            if (other != null && !other.equals(name)) {
                throw new InputException(table.name() + " has only the column " + CellText.quote(headers.get(column))
                        + " for both " + other + " and " + name + ". Give each its own with "
                        + ColumnMapping.usage("NAME") + ".");
            }
            values.add(column);
        }
        return values;
    }

    private int chosenTime(String header) {
        int column = find(header);
        if (column == NONE && !CellText.key(header).equals(Series.ROW)) {
            String none = Options.TIME.with(Series.ROW);
            throw missing(header, "Give one of them to " + Options.TIME + ", or " + none + " to number the rows.");
        }
        return column;
    }

    /** An observation is never the time, and an input only if no other column is. */
    private int namedTime(List<Integer> observed, List<Integer> values) {
        int input = NONE;
        for (int column = 0; column < keys.size(); column++) {
            if (Series.TIME_NAMES.contains(keys.get(column)) && !observed.contains(column)) {
                if (!values.contains(column)) {
                    return column;
                }
                input = input == NONE ? column : input;
            }
        }
        return input;
    }

    /** An exact match comes first, so that a file may have both {@code t} and {@code T}. */
    private int find(String header) {
        boolean exact = headers.contains(header);
        List<String> among = exact ? headers : keys;
        String sought = exact ? header : CellText.key(header);
        int first = among.indexOf(sought);
        int last = among.lastIndexOf(sought);
        if (first != last) {
            throw new InputException(table.name() + " has more than one column " + CellText.quote(header) + ": columns "
                    + (first + 1) + " and " + (last + 1) + ". Rename one of them.");
        }
        return first;
    }

    private InputException missing(String header, String advice) {
        String found = CellText.list(headers);
        return new InputException(table.name() + " has no column " + CellText.quote(header) + ". Its headers are "
                + found + ". " + advice + CellText.encodingAdvice(found));
    }
}
