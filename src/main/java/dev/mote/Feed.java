package dev.mote;

import dev.mote.data.Row;
import dev.mote.data.Series;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Hands a series' rows to the calling thread. Nothing can wake a thread that waits for a stream's bytes, so a live one
 * is read by another thread, and the caller can still be cancelled.
 */
final class Feed {
    private static final int ROWS_AHEAD = 256;
    private static final int POLL_MILLIS = 50;

    private final BlockingQueue<Runnable> events = new ArrayBlockingQueue<>(ROWS_AHEAD);
    private volatile boolean isOver;

    private Feed() {}

    /**
     * Goes through the rows and the later notes, in order.
     *
     * @throws CancellationException if that is asked for during a wait
     */
    static void forEach(Series series, Cancellation cancellation, Consumer<Row> action, Consumer<String> notes) {
        if (series.rows() != Series.UNKNOWN) {
            series.forEach(action, notes);
            return;
        }
        Feed feed = new Feed();
        Thread.ofPlatform().daemon().name("mote-reader").start(() -> feed.read(series, action, notes));
        try {
            feed.deliver(cancellation);
        } finally {
            feed.isOver = true;
            feed.events.clear();
        }
    }

    private void deliver(Cancellation cancellation) {
        while (!isOver) {
            try {
                Runnable event = events.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (event != null) {
                    event.run();
                    continue;
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            cancellation.stopIfRequested();
        }
    }

    private void read(Series series, Consumer<Row> action, Consumer<String> notes) {
        try {
            series.forEach(row -> sendOrStop(() -> action.accept(row)), note -> sendOrStop(() -> notes.accept(note)));
            send(() -> isOver = true);
        } catch (RuntimeException | Error e) {
            send(() -> {
                throw e;
            });
        }
    }

    private void sendOrStop(Runnable event) {
        send(event);
        if (isOver) {
            throw new CancellationException();
        }
    }

    private void send(Runnable event) {
        try {
            if (!isOver) {
                events.put(event);
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException("Nothing interrupts this thread", e);
        }
    }
}
