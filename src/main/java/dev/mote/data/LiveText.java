package dev.mote.data;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A live stream's lines as they arrive. Those that the search for the header has taken are kept for the rows. */
final class LiveText implements Pages {
    private final String name;
    private final Inflow inflow;
    private final Relay<String> relay;
    private final Queue<String> kept = new ArrayDeque<>();

    /** Starts to read. Notes are added before the first line comes. {@code atEnd} runs when reading is over. */
    LiveText(
            InputStream stream,
            String name,
            Settings settings,
            List<String> wanted,
            Collection<String> notes,
            Runnable atEnd) {
        this.name = name;
        this.inflow = new Inflow(stream);
        Supplier<Optional<String>> source = new Supplier<>() {
            private @Nullable Lines lines;

            @Override
            public Optional<String> get() {
                if (lines == null) {
                    lines = decoded(settings.encoding(), wanted, notes);
                }
                return Optional.ofNullable(lines.next());
            }
        };
        this.relay = new Relay<>(source, inflow::isWaiting, atEnd);
    }

    /** The encoding is judged by the first line, and by whatever more has already arrived. */
    private Lines decoded(@Nullable Charset given, List<String> wanted, Collection<String> notes) {
        try {
            InputStream stream = Document.unpacked(inflow);
            ByteArrayOutputStream sample = new ByteArrayOutputStream();
            byte[] block = new byte[Document.SAMPLE];
            boolean hasLine = false;
            while (sample.size() < block.length && (!hasLine || inflow.hasMore())) {
                int count = stream.read(block, 0, block.length - sample.size());
                if (count < 0) {
                    stream = InputStream.nullInputStream();
                    break;
                }
                sample.write(block, 0, count);
                hasLine |= Spool.hasLineEnd(block, count);
            }
            byte[] start = sample.toByteArray();
            InputStream whole = new SequenceInputStream(new ByteArrayInputStream(start), stream) {
                /** The decoder would otherwise read on, with whole lines in hand. */
                @Override
                public int available() {
                    return 0;
                }
            };
            return new Lines(new InputStreamReader(whole, Document.charset(start, name, given, wanted, notes)), name);
        } catch (IOException failure) {
            throw Bytes.unreadable(name, failure);
        }
    }

    @Override
    public String name() {
        return name;
    }

    /** The lines from the top, for the search for the header. */
    Lines opening() {
        return linesOf(() -> {
            Optional<String> line = relay.take();
            line.ifPresent(kept::add);
            return line;
        });
    }

    @Override
    public Lines lines() {
        return linesOf(() -> kept.isEmpty() ? relay.take() : Optional.of(kept.remove()));
    }

    @Override
    public void requireUnchanged() {
        // What has been read from a stream cannot change.
    }

    /** Whether another line, or the end, has come or is just behind. */
    boolean isReady() {
        return relay.isReady(patience());
    }

    BooleanSupplier patience() {
        return inflow.patience();
    }

    boolean isStarved() {
        return relay.isStarved();
    }

    void stop() {
        relay.stop();
    }

    /** Each read gives at most one line, so that no line is taken before it is asked for. */
    private Lines linesOf(Supplier<Optional<String>> source) {
        Reader reader = new Reader() {
            private String line = "";
            private int position;

            @Override
            public int read(char[] target, int offset, int length) {
                if (position == line.length()) {
                    line = source.get().map(text -> text + "\n").orElse("");
                    position = 0;
                }
                int count = Math.min(length, line.length() - position);
                line.getChars(position, position + count, target, offset);
                position += count;
                return line.isEmpty() ? -1 : count;
            }

            @Override
            public void close() {
                // The stream outlasts each reading of its lines.
            }
        };
        return new Lines(reader, name);
    }
}
