package dev.mote.data.table;

import dev.mote.data.ColumnMapping;
import dev.mote.data.ReadOptions;
import dev.mote.data.Series;
import dev.mote.data.SeriesRequest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A format of data. It is parsed only when a model names its columns, since those identify the header. */
public interface TableSource {
    /** The whole table, under the header that has the wanted columns. */
    RawTable table(List<String> wanted, ColumnMapping mapping, Collection<String> notes);

    /** Finds the requested columns, and validates every row, or the first row of a live stream. */
    default Series select(SeriesRequest request, ColumnMapping mapping) {
        Collection<String> notes = new LinkedHashSet<>();
        RawTable table = table(mapping.headersFor(request.names()), mapping, notes);
        return new TableValidator(table, request, mapping, notes).run();
    }

    /** Groups a long table by one column into series, which are held in memory in order of first appearance. */
    default Map<String, GroupSource.Group> split(
            String header, SeriesRequest request, ColumnMapping mapping, Collection<String> notes) {
        RawTable table = table(mapping.headersFor(request.names()), mapping, notes);
        ColumnSelector selector = new ColumnSelector(table, mapping);
        RawColumn key = new RawColumn(table, selector.keyColumn(header), notes);
        return new LongTableSplitter(key, selector.select(request)).split();
    }

    /** The rows that go with each series of another table: those with its name, or all of them if there is no such column. */
    default Function<String, Optional<GroupSource.Group>> bySeries(
            String header, SeriesRequest request, ColumnMapping mapping, Collection<String> notes) {
        RawTable table = table(mapping.headersFor(request.names()), mapping, notes);
        ColumnSelector selector = new ColumnSelector(table, mapping);
        if (selector.has(header)) {
            Map<String, GroupSource.Group> groups = new HashMap<>();
            new LongTableSplitter(new RawColumn(table, selector.keyColumn(header), notes), selector.select(request))
                    .split()
                    .forEach((name, group) -> groups.put(LongTableSplitter.normalForm(name), group));
            return name -> Optional.ofNullable(groups.get(LongTableSplitter.normalForm(name)));
        }
        List<RawRow> rows = new ArrayList<>();
        try (RawTable.Cursor cursor = table.rows(selector.select(request), notes)) {
            for (RawRow row = cursor.next(); row != null; row = cursor.next()) {
                rows.add(row);
            }
        }
        ReadOptions given = table.options();
        ReadOptions options = new ReadOptions(
                null, given.separator(), given.decimal(), given.dateOrder(), given.reverse(), given.range());
        GroupSource.Group whole =
                new GroupSource.Group(table.name(), table.unit(), table.headers(), table.separator(), options, rows);
        return _ -> Optional.of(whole);
    }
}
