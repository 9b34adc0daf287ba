package dev.mote.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** Data in a file or a stream. */
public final class TextSource extends Source {
    private final Bytes bytes;
    private final String name;
    private final Settings settings;

    private TextSource(Bytes bytes, String name, Settings settings) {
        this.bytes = bytes;
        this.name = name;
        this.settings = settings;
    }

    /** The data in a file, which may be a pipe. */
    public static TextSource of(Path path, Settings settings) {
        String name = Text.harmless(path.toString());
        try {
            return new TextSource(Bytes.of(path, name), name, settings);
        } catch (IOException failure) {
            throw Bytes.unreadable(name, failure);
        }
    }

    /** The data in a stream, which is read to its end and left open. */
    public static TextSource of(InputStream stream, String name, Settings settings) {
        String shown = Text.harmless(name);
        try {
            return new TextSource(Spool.copy(stream, shown), shown, settings);
        } catch (IOException failure) {
            throw Bytes.unreadable(shown, failure);
        }
    }

    @Override
    Table table(List<String> wanted, Mapping mapping, Collection<String> notes) {
        Document document = Document.of(bytes, name, settings.encoding(), wanted, notes);
        try (Lines lines = document.lines()) {
            Opening opening = new Opening(lines, name, settings.extent().headerLine(), () -> true);
            Header header = new HeaderSearch(opening, settings, wanted, mapping).find(notes);
            return new TextTable(document, header, settings);
        }
    }
}
