package dev.mote.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Where data comes from. Which line is the header, and which columns matter, is known only once a model asks. */
public abstract sealed class Source permits TextSource, ArraySource {
    Source() {}

    /** Finds the columns that a model asks for, and checks them from the first row to the last. */
    public final Series select(Request request, Mapping mapping) {
        List<String> names = new ArrayList<>(request.observations());
        names.addAll(request.inputs());
        List<String> wanted = mapping.headersFor(names);
        Set<String> notes = new LinkedHashSet<>();
        Table table = table(wanted, mapping, notes);
        Columns columns = new ColumnChoice(table, mapping).choose(request, names, wanted);
        return new Survey(table, columns, request, notes).run();
    }

    abstract Table table(List<String> wanted, Mapping mapping, Collection<String> notes);
}
