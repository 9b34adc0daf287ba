package dev.mote.run;

import dev.mote.EngineException;
import dev.mote.Monitor;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineGroup;
import dev.mote.filter.system.FilterJob;
import dev.mote.option.Options;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs some series side by side, each on a thread of its own, and hands their results on in order on the caller's thread.
 *
 * <p>It starts with one thread. When a series first asks for an engine, its job stands for them all: the engine is chosen for the
 * whole of the work, and says how many threads there should be. If memory then runs out, the rest are run again, fewer at a time.
 */
final class SeriesPool<T extends Serializable> {
    /** The results that wait for an earlier series are at most so many for each thread. */
    private static final int AHEAD_PER_THREAD = 4;

    private static final int NARROWING = 4;
    private static final long CANCELLATION_POLL_MILLIS = 20;

    private final FilterSpec spec;
    private final List<Work<T>> series;
    private final GroupChoice choice;
    private final int widest;
    private final List<Thread> threads = new ArrayList<>();
    private final Map<Integer, Ended<T>> ended = new HashMap<>();
    private volatile boolean isOver;
    private @Nullable EngineGroup group;
    private int width = 1;
    private int started;
    private int handedOn;

    /** Picks the engine for runs of a job with so many rows in all, of which up to so many may go on at once. */
    interface GroupChoice {
        EngineGroup choose(FilterJob job, long rows, int runs);
    }

    /** One series, and what is done with it. */
    record Work<T extends Serializable>(long rows, Function<FilterSpec, TaskResult<T>> body) {}

    /** A series' result, or what it threw instead. */
    private record Ended<T extends Serializable>(
            @Nullable TaskResult<T> result, @Nullable Throwable thrown) {
        /** Whether the other series may be the cause. A device reports a lack of memory in many ways. */
        boolean mayLackMemory() {
            Throwable cause = result == null ? thrown : result.failure();
            while (cause != null && !(cause instanceof EngineException || cause instanceof OutOfMemoryError)) {
                cause = cause.getCause();
            }
            return cause != null;
        }

        TaskResult<T> get() {
            if (result != null) {
                return result;
            }
            if (thrown instanceof Error error) {
                throw error;
            }
            throw thrown instanceof RuntimeException failure ? failure : new IllegalStateException(thrown);
        }
    }

    private SeriesPool(FilterSpec given, List<Work<T>> series, GroupChoice choice, int widest) {
        this.choice = choice;
        this.series = series;
        this.widest = widest;
        spec = given.portable().with(Options.MONITOR, new Monitor() {
            @Override
            public boolean isCancelled() {
                return isOver;
            }
        });
    }

    /** Takes a specification whose monitor may cancel the run. A series has a monitor of its own. */
    static <T extends Serializable> void run(
            FilterSpec spec, List<Work<T>> series, GroupChoice choice, Consumer<TaskResult<T>> eachResult) {
        Cancellation cancellation = new Cancellation(spec.get(Options.MONITOR));
        int widest = Integer.MAX_VALUE;
        for (int done = 0; done < series.size(); ) {
            SeriesPool<T> pool = new SeriesPool<>(spec, series.subList(done, series.size()), choice, widest);
            try {
                done += pool.handOn(cancellation, eachResult);
            } finally {
                pool.stop();
            }
            widest = Math.max(1, pool.width / NARROWING);
        }
    }

    /** Returns how many results it has handed on: all, unless it is too wide. */
    private int handOn(Cancellation cancellation, Consumer<TaskResult<T>> eachResult) {
        startThread();
        int done = 0;
        while (done < series.size()) {
            cancellation.stopIfRequested();
            Ended<T> next = poll();
            if (next != null) {
                if (next.mayLackMemory() && isShared()) {
                    break;
                }
                eachResult.accept(next.get());
                done++;
            }
        }
        return done;
    }

    private synchronized boolean isShared() {
        return width > 1;
    }

    /** The next result in order, if it comes soon. */
    @SuppressWarnings("WaitNotInLoop") // The caller's loop also looks for a cancellation.
    private synchronized @Nullable Ended<T> poll() {
        if (!ended.containsKey(handedOn)) {
            try {
                wait(CANCELLATION_POLL_MILLIS);
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
            return null;
        }
        notifyAll();
        return ended.remove(handedOn++);
    }

    private synchronized void startThread() {
        threads.add(Thread.ofPlatform()
                .daemon()
                .name("mote-series-" + threads.size())
                .start(this::serve));
    }

    private void serve() {
        try {
            for (int index = take(); index >= 0; index = take()) {
                Ended<T> outcome = attempt(series.get(index));
                synchronized (this) {
                    ended.put(index, outcome);
                    notifyAll();
                }
            }
        } finally {
            withGroup(EngineGroup::leave);
        }
    }

    private Ended<T> attempt(Work<T> work) {
        try {
            return new Ended<>(
                    EngineSelector.choosingBy((job, rows) -> engineFor(job, rows, work), () -> work.body.apply(spec)),
                    null);
        } catch (RuntimeException | Error e) {
            return new Ended<>(null, e);
        }
    }

    /** The number of a series that no thread has taken, or −1. */
    private synchronized int take() {
        if (isTooFarAhead()) {
            withGroup(EngineGroup::leave);
            while (isTooFarAhead()) {
                try {
                    wait();
                } catch (InterruptedException _) {
                    // The caller alone decides when these threads stop.
                }
            }
            withGroup(EngineGroup::rejoin);
        }
        return isOver || started == series.size() ? -1 : started++;
    }

    private boolean isTooFarAhead() {
        return !isOver && started < series.size() && started - handedOn >= AHEAD_PER_THREAD * width;
    }

    private synchronized Engine engineFor(FilterJob job, long rows, Work<T> work) {
        EngineGroup own = group;
        if (own == null) {
            double allRows = series.stream().mapToLong(Work::rows).sum();
            int runs = isOver ? 1 : Math.min(widest, series.size() - started + 1);
            own = choice.choose(job, (long) (rows * allRows / work.rows), runs);
            group = own;
            width = own.width();
            try {
                while (threads.size() < width) {
                    startThread();
                }
            } finally {
                // The system may refuse a thread.
                for (int missing = threads.size(); missing < width; missing++) {
                    own.leave();
                }
            }
        }
        return own.engine();
    }

    private synchronized void withGroup(Consumer<EngineGroup> action) {
        if (group != null) {
            action.accept(group);
        }
    }

    /** Cancels the series that are under way, and waits for their threads. */
    private void stop() {
        List<Thread> all;
        synchronized (this) {
            isOver = true;
            notifyAll();
            all = List.copyOf(threads);
        }
        boolean isInterrupted = false;
        for (Thread thread : all) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException _) {
                    isInterrupted = true;
                }
            }
        }
        withGroup(EngineGroup::close);
        if (isInterrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
