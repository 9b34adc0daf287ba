package dev.mote.engine.simd;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one cloud. The caller is worker 0, and the others start when they are first needed.
 *
 * <p>Each worker begins with its own range of the units, so that from row to row it meets the same memory, and then
 * steals from the others' ranges. A job ends when its units are done, so a thread that is slow to wake holds nobody up.
 */
final class WorkerPool implements AutoCloseable {
    /** Well above the gap between two rows, since waking a thread can take as long. Waiting longer than this, a thread sleeps. */
    private static final long SPIN_NANOS = 1_000_000;

    private static final int MAX_CHUNK = 32;

    /** The ints in two cache lines, which keep the workers' cursors apart. */
    private static final int SPACING = 32;

    private final int size;
    private final long spinNanos;
    private final List<Thread> threads = new ArrayList<>();
    private volatile @Nullable Job job;
    private volatile boolean closed;

    interface Task {
        void run(int worker, int from, int to);
    }

    private final class Job {
        final Task task;
        final int units;
        final Thread caller = Thread.currentThread();
        final AtomicIntegerArray claimed = new AtomicIntegerArray(size * SPACING);
        final AtomicInteger unfinished;

        volatile @Nullable Throwable failure;

        Job(Task task, int units) {
            this.task = task;
            this.units = units;
            unfinished = new AtomicInteger(units);
        }

        void work(int worker) {
            int done = 0;
            for (int i = 0; i < size; i++) {
                done += workOn((worker + i) % size, worker);
            }
            if (done > 0 && unfinished.addAndGet(-done) == 0 && worker != 0) {
                LockSupport.unpark(caller);
            }
        }

        /** Chunks shrink towards the end of a range, so that the workers finish together. */
        private int workOn(int range, int worker) {
            int first = (int) ((long) units * range / size);
            int length = (int) ((long) units * (range + 1) / size) - first;
            int done = 0;
            for (int from = claimed.get(range * SPACING); from < length; from = claimed.get(range * SPACING)) {
                int to = from + Math.clamp((length - from) / 4, 1, MAX_CHUNK);
                if (claimed.compareAndSet(range * SPACING, from, to)) {
                    try {
                        task.run(worker, first + from, first + to);
                    } catch (RuntimeException | Error e) {
                        failure = e;
                    }
                    done += to - from;
                }
            }
            return done;
        }
    }

    WorkerPool(int size) {
        this.size = size;
        // With more threads than cores, a spinning thread would only keep a working one waiting.
        spinNanos = size <= Runtime.getRuntime().availableProcessors() ? SPIN_NANOS : 0;
    }

    int size() {
        return size;
    }

    /** Runs a task on all units, and returns when it is done. */
    void run(int units, Task task) {
        if (size == 1 || units == 1) {
            task.run(0, 0, units);
            return;
        }
        Job current = new Job(task, units);
        job = current;
        while (threads.size() < size - 1) {
            int worker = threads.size() + 1;
            threads.add(
                    Thread.ofPlatform().daemon().name("mote-worker-" + worker).start(() -> serve(worker)));
        }
        threads.forEach(LockSupport::unpark);
        current.work(0);
        long since = System.nanoTime();
        while (current.unfinished.get() > 0) {
            pause(since);
        }
        switch (current.failure) {
            case null -> {}
            case Error error -> throw error;
            default -> throw new IllegalStateException("A worker failed", current.failure);
        }
    }

    private void serve(int worker) {
        Job last = null;
        long since = System.nanoTime();
        while (!closed) {
            Job current = job;
            if (current != null && current != last) {
                last = current;
                current.work(worker);
                since = System.nanoTime();
            } else {
                pause(since);
            }
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Nothing depends on the yield but speed.
    private void pause(long since) {
        if (System.nanoTime() - since < spinNanos) {
            // Where another thread wants this core, such as the JIT compiler, it gets it.
            Thread.yield();
        } else {
            LockSupport.park(this);
        }
    }

    @Override
    public void close() {
        closed = true;
        job = null;
        threads.forEach(LockSupport::unpark);
    }
}
