package dev.mote.cli;

import dev.mote.Estimate;
import dev.mote.ForecastRow;
import dev.mote.SmoothedRow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes lines under a header that comes from the first row. With many series, each line opens with its series' name. */
final class RowTable<R> {
    private final TableFile table;
    private final Function<R, List<String>> headers;
    private final BiConsumer<R, Runnable> lines;
    private boolean begun;

    /** Takes what writes a row's lines, and gets what must open each. */
    private RowTable(TableFile table, Function<R, List<String>> headers, BiConsumer<R, Runnable> lines) {
        this.table = table;
        this.headers = headers;
        this.lines = lines;
    }

    /** A filter's, with one line for each row. */
    static RowTable<Estimate> ofEstimates(TableFile table, Predicate<Estimate.Column> isShown) {
        return new RowTable<>(
                table,
                first -> joined(
                        first.timeName(),
                        first.columns().stream()
                                .filter(isShown)
                                .map(Estimate.Column::header)
                                .toList()),
                (row, open) -> line(
                        table,
                        open,
                        row.label(),
                        row.columns().stream().filter(isShown).mapToDouble(Estimate.Column::value)));
    }

    static RowTable<SmoothedRow> ofSmoothed(TableFile table, ShownStatistics statistics) {
        return new RowTable<>(
                table,
                first -> joined(
                        first.timeName(),
                        Stream.concat(statistics.headers().stream(), Stream.of("ess"))
                                .toList()),
                (row, open) -> line(
                        table,
                        open,
                        row.label(),
                        DoubleStream.concat(
                                statistics.quantities().stream()
                                        .flatMapToDouble(name -> Arrays.stream(statistics.values(row, name))),
                                DoubleStream.of(row.ess()))));
    }

    /** One line for each row and path. */
    static RowTable<SmoothedRow> ofPaths(TableFile table, List<String> quantities) {
        return new RowTable<>(
                table,
                first -> joined(
                        first.timeName(), joined(quantities.contains("path") ? "path_number" : "path", quantities)),
                (row, open) -> {
                    List<double[]> values = quantities.stream().map(row::paths).toList();
                    IntStream.range(0, values.getFirst().length)
                            .forEach(path -> line(
                                    table,
                                    open,
                                    row.label(),
                                    DoubleStream.concat(
                                            DoubleStream.of(path + 1),
                                            values.stream().mapToDouble(own -> own[path]))));
                });
    }

    static RowTable<ForecastRow> ofForecast(TableFile table, ShownStatistics statistics) {
        return new RowTable<>(
                table,
                first -> joined(first.timeName(), statistics.headers()),
                (row, open) -> line(
                        table,
                        open,
                        row.label(),
                        statistics.quantities().stream()
                                .flatMapToDouble(name -> Arrays.stream(statistics.values(row, name)))));
    }

    void write(R row) {
        write(Map.of(), row);
    }

    /** Writes a row whose lines open with some cells, which are given by their headers. */
    void write(Map<String, String> opening, R row) {
        if (!begun) {
            begun = true;
            opening.keySet().forEach(table::text);
            headers.apply(row).forEach(table::text);
            table.endRow();
        }
        lines.accept(row, () -> opening.values().forEach(table::text));
    }

    private static void line(TableFile table, Runnable open, String label, DoubleStream numbers) {
        open.run();
        table.text(label);
        numbers.forEachOrdered(table::number);
        table.endRow();
    }

    private static List<String> joined(String first, List<String> rest) {
        return Stream.concat(Stream.of(first), rest.stream()).toList();
    }
}
