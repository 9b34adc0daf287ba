package dev.mote.engine.opencl;

import dev.mote.engine.Engine;
import dev.mote.engine.EngineGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Runs that share a queue. When every member is waiting for a block, the last to come submits them all together. So launches of the
 * same kernel are merged, and there is one transfer each way and one wait.
 */
final class QueueGroup implements EngineGroup {
    final CommandQueue queue;

    private final int width;
    private final Engine engine;
    private List<CommandBlock> ready = new ArrayList<>();
    private int members;

    QueueGroup(CommandQueue queue, int width, Function<QueueGroup, Engine> engineOf) {
        this.queue = queue;
        this.width = width;
        members = width;
        engine = engineOf.apply(this);
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public Engine engine() {
        return engine;
    }

    /** Runs a member's block with those of the others, and waits for it. An interrupt is left set. */
    @SuppressWarnings("ReferenceEquality") // Each round has a list of its own.
    synchronized void run(CommandBlock block) {
        List<CommandBlock> round = ready;
        round.add(block);
        boolean isInterrupted = false;
        while (ready == round && round.size() < members) {
            try {
                wait();
            } catch (InterruptedException _) {
                isInterrupted = true;
            }
        }
        if (isInterrupted) {
            Thread.currentThread().interrupt();
        }
        if (ready == round) {
            ready = new ArrayList<>();
            notifyAll();
            queue.submit(round);
        }
        // After a failure, the queue tells each member.
        if (!block.isFinished) {
            queue.await(block);
        }
    }

    @Override
    public synchronized void leave() {
        if (--members == ready.size()) {
            notifyAll();
        }
    }

    @Override
    public synchronized void rejoin() {
        members++;
    }

    @Override
    public void close() {
        queue.close();
    }
}
