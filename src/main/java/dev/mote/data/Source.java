package dev.mote.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** Where data comes from. Which line is the header, and which columns matter, is known only once a model asks. */
public abstract sealed class Source permits TextSource, ArraySource, LiveSource, PartSource {
    Source() {}

    /** Finds the columns that a model asks for, and checks them: to the last row, or in a live stream the first. */
    public final Series select(Request request, Mapping mapping) {
        return series(request, mapping, mapping.headersFor(names(request)), new LinkedHashSet<>());
    }

    /**
     * Cuts a long table into its series, which are held in memory, in the order of their first rows.
     *
     * @param header that of the column which names each row's series
     */
    public final Map<String, PartSource.Part> split(
            String header, Request request, Mapping mapping, Collection<String> notes) {
        List<String> wanted = mapping.headersFor(names(request));
        Table table = table(wanted, mapping, notes);
        int column = new ColumnChoice(table, mapping).series(header);
        return new Splitter(table, columns(table, request, mapping, wanted), column).split(notes);
    }

    Series series(Request request, Mapping mapping, List<String> wanted, Collection<String> notes) {
        Table table = table(wanted, mapping, notes);
        return new Survey(table, columns(table, request, mapping, wanted), request, notes).run();
    }

    /** The whole table, with the header that has the wanted columns. */
    abstract Table table(List<String> wanted, Mapping mapping, Collection<String> notes);

    static Columns columns(Table table, Request request, Mapping mapping, List<String> wanted) {
        return new ColumnChoice(table, mapping).choose(request, names(request), wanted);
    }

    private static List<String> names(Request request) {
        List<String> names = new ArrayList<>(request.observations());
        names.addAll(request.inputs());
        return names;
    }
}
