package dev.mote.engine;

import dev.mote.program.Pass;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The weighted particles of a batch of filters, wherever an engine keeps them. One thread uses it at a time.
 *
 * <p>Calls may be queued, and are only sure to have run once {@link #drain} returns. A filter whose summary {@linkplain
 * WeightSummary#hasFailed has failed} stops there: later rows skip it, and its summary repeats.
 */
public interface Cloud extends AutoCloseable {
    /** How many rows are worth queueing before a {@link #poll}. */
    default int rowsAhead() {
        return 1;
    }

    /**
     * Restarts every filter, failed or not, from given particles. Nothing may be queued. The next {@link #advance}
     * reads just these values, rounded to the precision: it neither resamples nor subtracts anything.
     *
     * @param columns for each filter, its first columns, each with a value for every particle. Any others become 0.
     * @param logWeights for each filter, one for every particle. They may be −∞.
     */
    void load(List<double[][]> columns, List<double[]> logWeights);

    /** Restarts every filter with equal weights, for kernels that read no column. Nothing may be queued. */
    void clear();

    /** Has the next {@link #advance} start from resampled particles, in each filter where that is due. It never waits. */
    void resampleIfDue(ResamplingRequest request);

    /**
     * Runs kernels over all particles in turn, and then sums the weights. A particle comes in with a log-weight of 0 at
     * the start or after resampling, and otherwise with its own less the filter's largest.
     *
     * @param moments whether the summary should hold each column's mean and variance
     */
    void advance(List<Pass> passes, boolean moments);

    /** Waits for the work, and returns each filter's summary for each advance since the last call. */
    List<List<WeightSummary>> drain();

    /** Starts the work, and returns the summaries of as many advances as it can without leaving a device idle. */
    default List<List<WeightSummary>> poll() {
        return drain();
    }

    /** The summaries of the advances that are known to have finished. It neither starts a device's work nor waits for it. */
    List<List<WeightSummary>> finished();

    /** The arrays beside the particles. Their work is queued in order with the advances. */
    Workspace workspace();

    /** The particles as the latest queued advance or restart leaves them, for work that is queued before the next. */
    ParticleArrays view();

    /**
     * The same, for work that also stores columns and log-weights, though never a failed filter's log-weights. The next advance
     * reads them as if the last had left them, so any resampling there goes by the old weights.
     */
    ParticleArrays edit();

    /** What the latest queued advance began with, for work that is queued before the next. */
    AncestorArrays ancestorArrays();

    /**
     * Queues the cumulative weights that the latest advance leaves to resampling. Element 0 is 0, and element 1 + slot is the end of
     * that particle's {@link CdfInterval}, plus N·2^20 for each earlier filter. Padding has no weight, and a failed filter has
     * equal weights.
     *
     * @param into with an element more than the slots, or for a single filter than its particles
     */
    void cumulativeWeights(Integers into);

    /**
     * For each slot, exp(log-weight − the filter's largest) after the latest advance, if the engine has a quicker way to it than an
     * array's loop has. The bits are the same.
     */
    default Optional<Reals> weights() {
        return Optional.empty();
    }

    /** One column of one filter, after a drain. */
    double[] column(int filter, int column);

    /** One filter's log-weights, after a drain. */
    double[] logWeights(int filter);

    /** The ancestor of each of a filter's particles, if its last advance began by resampling. It follows a drain. */
    Optional<int[]> ancestors(int filter);

    /** The columns with which some particles, in increasing order, began a filter's last advance. */
    double[][] parentStates(int filter, int[] particles);

    /** Runs a task on the host for each number below a count, on as many threads as this engine may use. */
    default void parallelFor(int count, IntConsumer task) {
        IntStream.range(0, count).parallel().forEach(task);
    }

    @Override
    void close();
}
