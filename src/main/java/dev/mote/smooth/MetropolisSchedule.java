package dev.mote.smooth;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Chooses the number of Metropolis steps at each row of a backward pass, from the acceptance rates at later rows. It changes only
 * after 1, 2, 4, 8, 16 and then every 32 rows, so the host seldom waits, and every engine makes the same choices.
 */
final class MetropolisSchedule {
    /** Each row gets enough steps to move about this fraction of the paths. */
    private static final double MOVED_FRACTION = 0.2;

    private static final int MAX_STEPS = 16;

    private final List<DoubleSupplier> rates = new ArrayList<>();
    private double rate = MOVED_FRACTION;
    private long rows;

    /** Whether {@link #steps} will get the rates that have been added. */
    boolean isDue() {
        return !rates.isEmpty()
                && (rows % QueuedEstimates.BLOCK == 0 || (rows < QueuedEstimates.BLOCK && Long.bitCount(rows) == 1));
    }

    /** For the next row. */
    int steps() {
        if (isDue()) {
            // The old rate counts as one row.
            for (DoubleSupplier own : rates) {
                rate += own.getAsDouble();
            }
            rate /= rates.size() + 1;
            rates.clear();
        }
        return (int) Math.clamp(Math.rint(MOVED_FRACTION / rate), 1, MAX_STEPS);
    }

    /** Takes a row's acceptance rate. */
    void add(DoubleSupplier acceptanceRate) {
        rates.add(acceptanceRate);
        rows++;
    }
}
