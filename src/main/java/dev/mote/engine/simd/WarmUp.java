package dev.mote.engine.simd;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The background thread that brings busy loops' vector forms up to speed. It ends when it has nothing to do. */
final class WarmUp {
    private static final long POLL_NANOS = 2_000_000;

    /** If no loop has got quicker for this long, the rest never will on this CPU, and keep their plain forms. */
    private static final long PATIENCE_NANOS = 20_000_000_000L;

    private static final Set<TieredLoop> REQUESTED = new LinkedHashSet<>();
    private static boolean running;

    private WarmUp() {}

    static synchronized void request(TieredLoop loop) {
        REQUESTED.add(loop);
        if (!running) {
            running = true;
            Thread.ofPlatform().daemon().name("mote-warm-up").start(WarmUp::work);
        }
    }

    private static synchronized @Nullable TieredLoop takeRequest() {
        Iterator<TieredLoop> requests = REQUESTED.iterator();
        TieredLoop loop = requests.hasNext() ? requests.next() : null;
        REQUESTED.remove(loop);
        return loop;
    }

    private static synchronized boolean tryToStop() {
        running = !REQUESTED.isEmpty();
        return !running;
    }

    private static void work() {
        List<TieredLoop.Candidate> waiting = new ArrayList<>();
        // A vector form can win just because the plain one is not compiled yet, so winners are raced again for a while.
        List<TieredLoop.Candidate> winners = new ArrayList<>();
        long lastProgress = System.nanoTime();
        int idlePolls = 0;
        while (!waiting.isEmpty() || !winners.isEmpty() || !tryToStop()) {
            TieredLoop loop = takeRequest();
            if (loop == null) {
                // The longer nothing has changed, the less often it looks.
                LockSupport.parkNanos(POLL_NANOS + (System.nanoTime() - lastProgress) / 32);
            } else if (VectorModule.PRESENT) {
                waiting.add(loop.candidate());
                waiting.getLast().practise();
                lastProgress = System.nanoTime();
            }
            if (!winners.isEmpty()) {
                TieredLoop.Candidate winner = winners.removeFirst();
                (winner.race() ? winners : waiting).add(winner);
            }
            if (waiting.removeIf(candidate -> candidate.race() && winners.add(candidate))) {
                lastProgress = System.nanoTime();
                idlePolls = 0;
            } else if (System.nanoTime() - lastProgress > PATIENCE_NANOS) {
                waiting.clear();
                winners.clear();
            } else if (loop == null && !waiting.isEmpty() && ++idlePolls % 8 == 0) {
                // HotSpot raises its thresholds while it is busy, so one round of practice may not have been enough.
                waiting.addLast(waiting.removeFirst());
                waiting.getLast().practise();
            }
        }
    }
}
