package dev.mote.data;

import dev.mote.DataFormat.DateOrder;
import dev.mote.DataFormat.Decimal;
import dev.mote.DataFormat.Separator;
import java.io.Serializable;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the user has said about a file. Whatever is null is worked out from the file. */
public record Settings(
        @Nullable Charset encoding,
        @Nullable Separator separator,
        @Nullable Decimal decimal,
        @Nullable DateOrder dateOrder,
        boolean reverse,
        Extent extent)
        implements Serializable {

    /** Nothing said. */
    public static final Settings NONE = new Settings(null, null, null, null, false, new Extent(0, 0, 0));

    /** Where the table lies, in physical lines from 1. A line that was not given is 0. */
    public record Extent(long headerLine, long firstLine, long lastLine) implements Serializable {}

    /** These settings with another encoding. */
    public Settings withEncoding(Charset chosen) {
        return new Settings(chosen, separator, decimal, dateOrder, reverse, extent);
    }

    /** These settings with another separator. */
    public Settings withSeparator(Separator chosen) {
        return new Settings(encoding, chosen, decimal, dateOrder, reverse, extent);
    }

    /** These settings with another decimal mark. */
    public Settings withDecimal(Decimal chosen) {
        return new Settings(encoding, separator, chosen, dateOrder, reverse, extent);
    }

    /** These settings with another order of dates. */
    public Settings withDateOrder(DateOrder chosen) {
        return new Settings(encoding, separator, decimal, chosen, reverse, extent);
    }

    /** These settings with another extent. */
    public Settings withExtent(Extent chosen) {
        return new Settings(encoding, separator, decimal, dateOrder, reverse, chosen);
    }

    /** These settings, reading from the last row. */
    public Settings reversed() {
        return new Settings(encoding, separator, decimal, dateOrder, true, extent);
    }
}
