package dev.mote.data;

import dev.mote.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Data in a stream whose rows are handed over as they arrive. It can be read once. */
public final class LiveSource extends Source {
    private final InputStream stream;
    private final boolean owned;
    private final String name;
    private final Settings settings;
    private final AtomicBoolean used = new AtomicBoolean();

    private LiveSource(InputStream stream, boolean owned, String name, Settings settings) {
        this.stream = stream;
        this.owned = owned;
        this.name = Text.harmless(name);
        this.settings = settings;
    }

    /** The data in a stream, which is left open. Rows that are read from the last cannot be live. */
    public static Source of(InputStream stream, String name, Settings settings) {
        return settings.reverse()
                ? TextSource.of(stream, name, settings)
                : new LiveSource(stream, false, name, settings);
    }

    /** The data in a pipe or a device. A regular file has all its rows already, and is read as usual. */
    public static Source of(Path path, Settings settings) {
        if (settings.reverse() || Files.isRegularFile(path) || Files.isDirectory(path)) {
            return TextSource.of(path, settings);
        }
        try {
            return new LiveSource(Files.newInputStream(path), true, path.toString(), settings);
        } catch (IOException failure) {
            throw Bytes.unreadable(Text.harmless(path.toString()), failure);
        }
    }

    @Override
    Series series(Request request, Mapping mapping, List<String> wanted, Collection<String> notes) {
        if (used.getAndSet(true)) {
            throw LiveSeries.readTwice(name);
        }
        LiveText text = new LiveText(stream, name, settings, wanted, notes, this::release);
        try {
            Opening opening =
                    new Opening(text.opening(), name, settings.extent().headerLine(), text::isReady);
            Table table =
                    new TextTable(text, new HeaderSearch(opening, settings, wanted, mapping).find(notes), settings);
            return new LiveSeries(text, table, columns(table, request, mapping, wanted), request, notes);
        } catch (RuntimeException failure) {
            text.stop();
            throw failure;
        }
    }

    @Override
    Table table(List<String> wanted, Mapping mapping, Collection<String> notes) {
        throw new InputException(name + " is live, and a table must be whole before it can be cut into series.");
    }

    private void release() {
        try {
            if (owned) {
                stream.close();
            }
        } catch (IOException failure) {
            throw new InputException("Cannot close " + name + ".", failure);
        }
    }
}
