package dev.mote.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** A file that is written under a temporary name beside its target, and takes the target's place in one move. */
final class StagedFile implements Destination {
    private final Path target;
    private final Remover remover;
    private final FileChannel channel;

    /** The length at which it was last published, or −1. */
    private long published = -1;

    private StagedFile(Path target, Remover remover, FileChannel channel) {
        this.target = target;
        this.remover = remover;
        this.channel = channel;
    }

    static StagedFile create(Path target) throws IOException {
        boolean exists = Files.exists(target);
        if (exists && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        if (!exists && !Files.notExists(target)) {
            // Neither answer means that the name itself is refused. Asking again gives the reason now, not at the end.
            Files.size(target);
        }
        // Files.createTempFile would make a private file, and a new table should have the usual permissions.
        String name = ".mote-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp";
        Remover remover = new Remover(target.resolveSibling(name));
        StagedFile file = new StagedFile(target, remover, remover.create());
        try {
            if (exists) {
                file.copyPermissions();
            }
            return file;
        } catch (IOException failure) {
            file.close();
            throw failure;
        }
    }

    private void copyPermissions() throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(remover.temporary, PosixFileAttributeView.class);
        // Some file systems show one mode for all files and refuse to set it, even to what it is.
        if (view != null && !view.readAttributes().permissions().equals(Files.getPosixFilePermissions(target))) {
            view.setPermissions(Files.getPosixFilePermissions(target));
        }
    }

    @Override
    public void write(String text) throws IOException {
        write(ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
    }

    void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Takes back all that was written. */
    void clear() throws IOException {
        channel.truncate(0);
    }

    /** Puts it in place as it is so far. What is written later goes straight there, and stays if it is published too. */
    void publish() throws IOException {
        channel.force(false);
        if (published < 0) {
            Files.move(remover.temporary, target, StandardCopyOption.ATOMIC_MOVE);
            try (FileChannel folder = FileChannel.open(target.resolveSibling("."))) {
                folder.force(true);
            } catch (IOException _) {
                // Some systems cannot open a folder, and then make the move last in their own time.
            }
        }
        published = channel.position();
    }

    @Override
    public void commit() throws IOException {
        // A full disk may show only when the bytes reach it, and by then the old file must still be there.
        channel.force(false);
        channel.close();
        Files.move(remover.temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (published >= 0 && channel.isOpen()) {
                channel.truncate(published);
            }
        } finally {
            Files.deleteIfExists(remover.temporary);
            remover.retire();
        }
    }

    /** Removes the temporary file on Ctrl-C or SIGTERM. Its lock keeps the file from being made after that. */
    private static final class Remover implements Runnable {
        private final Path temporary;
        private final Thread hook = new Thread(this);

        Remover(Path temporary) {
            this.temporary = temporary;
        }

        synchronized FileChannel create() throws IOException {
            try {
                Runtime.getRuntime().addShutdownHook(hook);
                return FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            } catch (IllegalStateException stopping) {
                throw new IOException("the program is stopping", stopping);
            } catch (IOException failure) {
                retire();
                throw failure;
            }
        }

        void retire() {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException stopping) {
                // Too late to withdraw the hook, which will find nothing to remove.
            }
        }

        @Override
        public void run() {
            Interrupts.awaitWork();
            remove();
        }

        private synchronized void remove() {
            try {
                Files.deleteIfExists(temporary);
            } catch (IOException failure) {
                System.err.println("Cannot remove " + temporary + ".");
            }
        }
    }
}
