package dev.mote.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;

/** Where data comes from. Which line is the header, and which columns matter, is known only once a model asks. */
public abstract sealed class Source permits TextSource, ArraySource, LiveSource {
    Source() {}

    /** Finds the columns that a model asks for, and checks them: to the last row, or in a live stream the first. */
    public final Series select(Request request, Mapping mapping) {
        return series(request, mapping, mapping.headersFor(names(request)), new LinkedHashSet<>());
    }

    abstract Series series(Request request, Mapping mapping, List<String> wanted, Collection<String> notes);

    static Columns columns(Table table, Request request, Mapping mapping, List<String> wanted) {
        return new ColumnChoice(table, mapping).choose(request, names(request), wanted);
    }

    private static List<String> names(Request request) {
        List<String> names = new ArrayList<>(request.observations());
        names.addAll(request.inputs());
        return names;
    }
}
