package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.filter.collect.Particles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The estimates of a pass that follows the filter's last row. It waits for the engine once in a block of rows. */
final class QueuedEstimates {
    /** The rows between one wait and the next, which bound the results that the engine holds. */
    static final int BLOCK = 32;

    private final Particles particles;
    private final List<Supplier<SmoothedEstimate>> queued = new ArrayList<>();
    private final List<SmoothedEstimate> finished = new ArrayList<>();

    QueuedEstimates(Particles particles) {
        this.particles = particles;
    }

    void add(Supplier<SmoothedEstimate> row) {
        particles.stopIfCancelled();
        queued.add(row);
        if (queued.size() == BLOCK) {
            all();
        }
    }

    /**
     * Waits, and returns them in the order added.
     *
     * @throws FilterException at the first that failed
     */
    List<SmoothedEstimate> all() {
        queued.forEach(row -> finished.add(row.get()));
        queued.clear();
        return finished;
    }
}
