package dev.mote.data.table;

import dev.mote.DataFormat.DateOrder;
import dev.mote.DataFormat.Decimal;
import dev.mote.InputException;
import dev.mote.data.Cell;
import dev.mote.data.CellText;
import dev.mote.data.NumberParser;
import dev.mote.data.ReadOptions;
import dev.mote.data.Series;
import dev.mote.data.table.GroupSource.Group;
import dev.mote.data.time.DateParser;
import dev.mote.data.time.ParsedTime;
import dev.mote.option.Options;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Groups a long table's rows into series. Cells are validated later, so that an error fails only its own series. A
 * decimal mark or date order that any series proves holds for all, unless another contradicts it.
 */
final class LongTableSplitter {
    private final RawTable table;
    private final RawColumn column;
    private final ColumnSelection read;

    /** The columns that a series keeps. Without the key, the next one can be the time. */
    private final int[] kept;

    private final List<Integer> values;
    private final int time;
    private final Map<String, String> byText = new HashMap<>();
    private final Map<String, String> byNormalForm = new HashMap<>();
    private final Map<String, String> byLowerCase = new HashMap<>();
    private final Disambiguator<Decimal> marks = new Disambiguator<>(Decimal.POINT, Decimal.COMMA);
    private final Disambiguator<DateOrder> orders = new Disambiguator<>(DateOrder.DMY, DateOrder.MDY);

    LongTableSplitter(RawColumn column, ColumnSelection columns) {
        this.table = column.table();
        this.column = column;
        int key = column.index();
        values = columns.values();
        List<Integer> needed = new ArrayList<>(values);
        needed.add(key);
        read = new ColumnSelection(needed, columns.time(), columns.tentative(), false);
        if (columns.time() == key && !columns.tentative()) {
            throw new InputException(Options.BY + " names the time column of " + table.name() + ". Give " + Options.TIME
                    + " another, or " + Options.TIME.with(Series.ROW) + ".");
        }
        kept = IntStream.range(0, table.headers().size())
                .filter(own -> own != key || values.contains(own))
                .toArray();
        time = columns.time() == key && kept.length > 0 ? kept[0] : columns.time();
    }

    Map<String, Group> split() {
        Map<String, List<RawRow>> series = new LinkedHashMap<>();
        try (RawTable.Cursor cursor = table.rows(read, column.notes())) {
            for (RawRow row = cursor.next(); row != null; row = cursor.next()) {
                Cell name = row.get(column.index());
                if (name.text().isEmpty()) {
                    String advice = table.rangeAdvice(row.line(), series.isEmpty());
                    throw column.error(name, " names no series, and every row needs one." + advice);
                }
                inferFormats(row);
                series.computeIfAbsent(seriesOf(name), _ -> new ArrayList<>()).add(project(row));
            }
        }
        if (series.isEmpty()) {
            throw new InputException(table.name() + " has no rows of data.");
        }
        ReadOptions given = table.options();
        ReadOptions options = new ReadOptions(
                null,
                given.separator(),
                marks.orProven(given.decimal()),
                orders.orProven(given.dateOrder()),
                given.reverse(),
                given.range());
        List<String> headers =
                Arrays.stream(kept).mapToObj(table.headers()::get).toList();
        Map<String, Group> groups = new LinkedHashMap<>();
        series.forEach((name, rows) ->
                groups.put(name, new Group(table.name(), table.unit(), headers, table.separator(), options, rows)));
        return groups;
    }

    static String normalForm(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).replaceAll("(?U)\\s+", " ");
    }

    /** Names that differ only in white space or Unicode form are one series, under its first spelling. */
    private String seriesOf(Cell name) {
        return byText.computeIfAbsent(name.text(), text -> {
            if (text.indexOf('\uFFFD') >= 0) {
                throw column.error(name, " cannot be read as a name." + CellText.encodingAdvice(text));
            }
            String plain = normalForm(text);
            String own = byNormalForm.computeIfAbsent(plain, _ -> text);
            String like = byLowerCase.computeIfAbsent(plain.toLowerCase(Locale.ROOT), _ -> own);
            if (!like.equals(own)) {
                column.note(
                        name,
                        " differs from " + CellText.quote(like)
                                + " only in letter case, and is taken for another series.");
            }
            return own;
        });
    }

    private RawRow project(RawRow row) {
        return new RawRow(
                row.line(),
                Arrays.stream(kept).mapToObj(own -> row.get(own).text()).toArray(String[]::new),
                row.quoted());
    }

    private void inferFormats(RawRow row) {
        values.forEach(own -> inferMark(row.get(own)));
        Cell cell = row.get(time);
        if (NumberParser.isNumber(cell.text())) {
            inferMark(cell);
        } else {
            orders.add(cell, date(cell, DateOrder.DMY), date(cell, DateOrder.MDY));
        }
    }

    private void inferMark(Cell cell) {
        marks.add(cell, NumberParser.parse(cell.text(), Decimal.POINT), NumberParser.parse(cell.text(), Decimal.COMMA));
    }

    /** A two-digit year proves no order, since it could stand first as well. */
    private static double date(Cell cell, DateOrder order) {
        ParsedTime date = DateParser.parse(cell.text(), order);
        return date == null || date.ambiguity() == ParsedTime.Ambiguity.YEAR ? Double.NaN : (double) date.seconds();
    }
}
