package dev.mote.data;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One series of a long table. */
public final class PartSource extends Source {
    private final Part part;

    /** Its cells, with all that their reading needs of the whole table. A cluster can send it to another machine. */
    public static final class Part implements Serializable {
        private static final long serialVersionUID = 1;

        private final Rows rows;

        Part(Rows rows) {
            this.rows = rows;
        }
    }

    /** A table in memory. Its settings have no encoding. */
    record Rows(
            String name, String unit, List<String> headers, Delimiter delimiter, Settings settings, List<Cells> cells)
            implements Table, Serializable {
        @Override
        public String extentAdvice(long line, boolean firstRow) {
            return "";
        }

        @Override
        public Cursor rows(Columns columns, Collection<String> notes) {
            Iterator<Cells> remaining = cells.iterator();
            return new Cursor() {
                @Override
                public @Nullable Cells next() {
                    return remaining.hasNext() ? remaining.next() : null;
                }

                @Override
                public void close() {
                    // It holds nothing open.
                }
            };
        }
    }

    public PartSource(Part part) {
        this.part = part;
    }

    @Override
    Table table(List<String> wanted, Mapping mapping, Collection<String> notes) {
        return part.rows;
    }
}
