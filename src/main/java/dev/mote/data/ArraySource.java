package dev.mote.data;

import dev.mote.DataFormat.Decimal;
import dev.mote.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Data in arrays. The values pass through their exact text, so that they meet the same rules as a file's. */
public final class ArraySource extends Source {
    /** No columns yet. */
    public static final ArraySource EMPTY = new ArraySource(List.of(), List.of());

    private static final Settings SETTINGS = Settings.NONE.withDecimal(Decimal.POINT);

    /** Up to here, a whole number is held exactly by both a long and a double. */
    private static final double LARGEST_WHOLE = 0x1p53;

    private final List<String> headers;
    private final List<double[]> values;

    private ArraySource(List<String> headers, List<double[]> values) {
        this.headers = headers;
        this.values = values;
    }

    /** These columns, and a copy of one more. */
    public ArraySource with(String column, double[] added) {
        String header = Text.trim(column);
        if (headers.contains(header)) {
            throw new InputException("The data already has a column " + Text.quote(header) + ".");
        }
        if (!values.isEmpty() && added.length != values.getFirst().length) {
            throw new InputException("The column " + Text.quote(header) + " has " + added.length + " values, but "
                    + Text.quote(headers.getFirst()) + " has " + values.getFirst().length + ".");
        }
        List<String> moreHeaders = new ArrayList<>(headers);
        moreHeaders.add(header);
        List<double[]> moreValues = new ArrayList<>(values);
        moreValues.add(added.clone());
        return new ArraySource(List.copyOf(moreHeaders), List.copyOf(moreValues));
    }

    @Override
    Table table(List<String> wanted, Mapping mapping, Collection<String> notes) {
        return new ArrayTable();
    }

    private static String text(double value) {
        if (Math.abs(value) > LARGEST_WHOLE || value != Math.rint(value)) {
            return Double.toString(value);
        }
        return Double.compare(value, -0.0) == 0 ? "-0" : Long.toString((long) value);
    }

    private final class ArrayTable implements Table {
        @Override
        public String name() {
            return "The data";
        }

        @Override
        public List<String> headers() {
            return headers;
        }

        @Override
        public Delimiter delimiter() {
            return Delimiter.NONE;
        }

        @Override
        public Settings settings() {
            return SETTINGS;
        }

        @Override
        public String unit() {
            return "row";
        }

        @Override
        public String extentAdvice(long line, boolean firstRow) {
            return "";
        }

        @Override
        public Cursor rows(Columns columns, Collection<String> notes) {
            return new ArrayCursor();
        }
    }

    private final class ArrayCursor implements Table.Cursor {
        private int row;

        @Override
        public @Nullable Cells next() {
            if (row == values.getFirst().length) {
                return null;
            }
            String[] texts = new String[values.size()];
            for (int column = 0; column < texts.length; column++) {
                texts[column] = text(values.get(column)[row]);
            }
            row++;
            return new Cells(row, texts, false);
        }

        @Override
        public void close() {
            row = values.getFirst().length;
        }
    }
}
