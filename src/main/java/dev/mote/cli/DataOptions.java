package dev.mote.cli;

import dev.mote.Data;
import dev.mote.DataFormat;
import dev.mote.DataFormat.DateOrder;
import dev.mote.DataFormat.Decimal;
import dev.mote.DataFormat.Separator;
import dev.mote.InputException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a data file. */
final class DataOptions {
    private static final String STANDARD_INPUT = "standard input";

    @Option(
            names = "--column",
            paramLabel = "NAME=HEADER",
            description = "Reads the model's NAME from the column HEADER. May be repeated.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--time", paramLabel = "HEADER", description = "The time column, or 'row' to number the rows.")
    private @Nullable String time;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The data's encoding, such as windows-1250.")
    private @Nullable String encoding;

    @Option(names = "--separator", paramLabel = "NAME", description = "comma, semicolon, tab, bar or space.")
    private @Nullable String separator;

    @Option(names = "--decimal", paramLabel = "MARK", description = "The decimal mark: point or comma.")
    private @Nullable String decimal;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd, for dates like 01/02/03.")
    private @Nullable String dateOrder;

    @Option(names = "--reverse", description = "Reads the rows from the last, for a file with the newest first.")
    private boolean reverse;

    @Option(names = "--header-line", paramLabel = "N", description = "The line of the header.")
    private @Nullable Long headerLine;

    @Option(names = "--first-line", paramLabel = "N", description = "The first line of data, as below a row of units.")
    private @Nullable Long firstLine;

    @Option(names = "--last-line", paramLabel = "N", description = "The last line of data, as above a row of totals.")
    private @Nullable Long lastLine;

    /** The data that a command's argument names, where {@code -} is standard input. */
    Data read(String argument, InputStream stdin) {
        return read(argument, stdin, false);
    }

    /** The same, where {@code live} asks for the rows of standard input or a pipe as they arrive. */
    Data read(String argument, InputStream stdin, boolean live) {
        DataFormat format = format();
        Data data;
        if (argument.equals("-")) {
            data = live ? Data.live(stdin, STANDARD_INPUT, format) : Data.read(stdin, STANDARD_INPUT, format);
        } else {
            Path path = Arguments.path(argument, "data");
            data = live ? Data.live(path, format) : Data.read(path, format);
        }
        Set<String> mapped = new HashSet<>();
        for (String column : columns) {
            int equals = column.indexOf('=');
            String name = column.substring(0, Math.max(equals, 0)).strip();
            if (name.isEmpty() || column.substring(equals + 1).isBlank()) {
                throw new InputException("--column takes NAME=HEADER, such as y=Close, not '" + column + "'.");
            }
            if (!mapped.add(name)) {
                throw new InputException("--column maps '" + name + "' twice.");
            }
            data = data.column(name, column.substring(equals + 1));
        }
        return time == null ? data : data.time(time);
    }

    private DataFormat format() {
        DataFormat format = DataFormat.detect();
        if (encoding != null) {
            format = format.encoding(charset(encoding));
        }
        if (separator != null) {
            format = format.separator(separator(separator));
        }
        if (decimal != null) {
            format = format.decimal(decimal(decimal));
        }
        if (dateOrder != null) {
            format = format.dateOrder(dateOrder(dateOrder));
        }
        if (headerLine != null) {
            format = format.headerLine(headerLine);
        }
        if (firstLine != null) {
            format = format.firstLine(firstLine);
        }
        if (lastLine != null) {
            format = format.lastLine(lastLine);
        }
        return reverse ? format.reverse() : format;
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw Arguments.wrong("--encoding", "a name such as utf-8, utf-16, windows-1252 or shift_jis", name);
        }
    }

    private static Separator separator(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "comma", "," -> Separator.COMMA;
            case "semicolon", ";" -> Separator.SEMICOLON;
            case "tab", "\t", "\\t" -> Separator.TAB;
            case "bar", "pipe", "|" -> Separator.BAR;
            case "space", "spaces", " " -> Separator.SPACE;
            default -> throw Arguments.wrong("--separator", "comma, semicolon, tab, bar or space", word);
        };
    }

    private static Decimal decimal(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "point", "dot", "." -> Decimal.POINT;
            case "comma", "," -> Decimal.COMMA;
            default -> throw Arguments.wrong("--decimal", "point or comma", word);
        };
    }

    private static DateOrder dateOrder(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "dmy" -> DateOrder.DMY;
            case "mdy" -> DateOrder.MDY;
            case "ymd" -> DateOrder.YMD;
            default -> throw Arguments.wrong("--date-order", "dmy, mdy or ymd", word);
        };
    }
}
