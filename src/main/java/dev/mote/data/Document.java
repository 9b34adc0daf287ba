package dev.mote.data;

import dev.mote.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Bytes as text: unpacked, decoded, and the same each time they are read. */
record Document(Bytes bytes, String name, Charset charset, long stamp) {
    private static final int SAMPLE = 1 << 18;
    private static final int GZIP_BUFFER = 1 << 16;

    /** What a file declares about itself outranks the encoding that the user gave, which may be for other files. */
    static Document of(
            Bytes bytes, String name, @Nullable Charset given, List<String> wanted, Collection<String> notes) {
        try (InputStream stream = unpacked(bytes)) {
            byte[] start = stream.readNBytes(SAMPLE);
            Charset charset = Signatures.unicodeForm(start);
            if (given == null || !given.name().startsWith("UTF-32")) {
                Signatures.requireText(start, name);
            }
            if (charset == null) {
                charset = given;
            }
            if (charset == null) {
                charset = CodePages.choose(start, wanted);
                if (!charset.equals(StandardCharsets.UTF_8)) {
                    notes.add(name + " is not UTF-8, and was read as " + charset + ". --encoding chooses another.");
                }
            }
            return new Document(bytes, name, charset, bytes.stamp());
        } catch (IOException failure) {
            throw Bytes.unreadable(name, failure);
        }
    }

    /** Bytes that do not decode become U+FFFD, which is an error only in a cell that the model reads. */
    Lines lines() {
        requireUnchanged();
        try {
            return new Lines(new InputStreamReader(unpacked(bytes), charset), name);
        } catch (IOException failure) {
            throw Bytes.unreadable(name, failure);
        }
    }

    void requireUnchanged() {
        try {
            if (bytes.stamp() != stamp) {
                throw changed(name);
            }
        } catch (IOException failure) {
            throw Bytes.unreadable(name, failure);
        }
    }

    static InputException changed(String name) {
        return new InputException(name + " changed while it was being read. Run again, or use a copy of it.");
    }

    private static InputStream unpacked(Bytes bytes) throws IOException {
        PushbackInputStream stream = new PushbackInputStream(bytes.open(), 2);
        try {
            byte[] start = stream.readNBytes(2);
            stream.unread(start);
            return Signatures.isGzip(start) ? new GZIPInputStream(stream, GZIP_BUFFER) : stream;
        } catch (IOException failure) {
            stream.close();
            throw failure;
        }
    }
}
