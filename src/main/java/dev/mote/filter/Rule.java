package dev.mote.filter;

import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Summary;
import java.util.BitSet;
import java.util.List;

/**
 * When resampling is due. It has one of three forms, and the other two numbers are 0.
 *
 * @param essFraction due when the ESS falls below this share of the particles; infinity means always
 * @param entropyFraction due when the entropy falls below this share of that of equal weights
 * @param period due after each so many rows
 */
public record Rule(double essFraction, double entropyFraction, long period) {
    public static Rule ess(double fraction) {
        return new Rule(fraction, 0, 0);
    }

    /** A device has the sums for an ESS, but not for an entropy. */
    boolean needsEntropy() {
        return entropyFraction > 0;
    }

    /**
     * The order to resample after so many rows.
     *
     * @param summaries each filter's, if it {@link #needsEntropy}
     * @param gauge the column that then holds the log-weights
     */
    Selection order(Resampling scheme, int particles, long seed, long rowsDone, List<Summary> summaries, int gauge) {
        boolean isScheduled = period > 0 && rowsDone > 0 && rowsDone % period == 0;
        Selection order = Selection.random(
                scheme, isScheduled ? Double.POSITIVE_INFINITY : essFraction * particles, seed, rowsDone - 1);
        if (!needsEntropy()) {
            return order;
        }
        BitSet due = new BitSet();
        for (int filter = 0; filter < summaries.size(); filter++) {
            Summary summary = summaries.get(filter);
            due.set(
                    filter,
                    !summary.hasFailed() && entropy(summary, gauge) < entropyFraction * StrictMath.log(particles));
        }
        return order.only(due);
    }

    /** −ΣW·log W, given the column that holds the log-weights. */
    static double entropy(Summary summary, int gauge) {
        return StrictMath.log(summary.mass()) + (summary.top() - summary.means()[gauge]);
    }
}
