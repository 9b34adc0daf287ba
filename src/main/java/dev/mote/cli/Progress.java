package dev.mote.cli;

import dev.mote.Monitor;
import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Prints a run's notes, and on a screen shows a bar once the run has gone on for a while. */
final class Progress implements Monitor, AutoCloseable {
    private static final long QUIET_NANOS = 1_000_000_000;
    private static final int REFRESH_MILLIS = 200;
    private static final int WIDEST = 100;

    private final PrintWriter err;
    private final int width;
    private final String task;
    private long start;
    private @Nullable ProgressBar bar;
    private @Nullable Interrupts interrupts;

    /** Whether the bar may draw. Its thread reads this, so it is guarded by the stream. */
    private boolean drawing;

    /** A table on the same screen would break up the bar, so then there is none. */
    Progress(Terminal terminal, @Nullable String table) {
        this(terminal, table, "Rows");
    }

    /** One that names what it counts. */
    Progress(Terminal terminal, @Nullable String table, String task) {
        this.task = task;
        err = terminal.err();
        width = table != null && Destination.isStandardOutput(table) ? 0 : Math.min(terminal.columns() - 1, WIDEST);
    }

    /** The bar takes a total of -1, as live data has, to mean that it should only count. */
    @Override
    public void progress(long done, long rows) {
        if (interrupts != null) {
            interrupts.workBegins();
        }
        if (done == 0) {
            // Each part of a longer job gets a bar, and a time remaining, of its own.
            close();
            bar = null;
            start = System.nanoTime();
        } else if (bar != null) {
            bar.maxHint(rows);
            bar.stepTo(done);
        } else if (width > 0 && done != rows && System.nanoTime() - start > QUIET_NANOS) {
            setDrawing(true);
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(rows)
                    .startsFrom(done, Duration.ofNanos(System.nanoTime() - start))
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REFRESH_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, width))
                    .build();
        }
    }

    @Override
    public void note(String text) {
        say("Note: " + text);
    }

    @Override
    public boolean isCancelled() {
        return interrupts != null && interrupts.isRequested();
    }

    /** Has a signal cancel the run once it has begun, and wait for it. */
    void listenTo(Interrupts signals) {
        interrupts = signals;
    }

    /** Prints a line above the bar. */
    void say(String line) {
        synchronized (err) {
            erase();
            err.println(line);
        }
    }

    @Override
    public void close() {
        setDrawing(false);
        if (bar != null) {
            bar.close();
        }
    }

    private void setDrawing(boolean on) {
        synchronized (err) {
            erase();
            drawing = on;
        }
    }

    private void erase() {
        draw(" ".repeat(Math.max(width, 0)));
    }

    private void draw(String line) {
        synchronized (err) {
            if (drawing) {
                err.print(line + "\r");
                err.flush();
            }
        }
    }
}
