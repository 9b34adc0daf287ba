package dev.mote.engine.device;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.ResamplingRequest.Timing;
import dev.mote.engine.WeightSummary;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The host's bookkeeping for a batch of filters whose particles stay on a device. A subclass moves the data and launches
 * the kernels. Rows are queued in blocks, and a block's summaries are read at once. Where launches are deferred, the host
 * prepares one block while the device runs the one before.
 *
 * <p>The columns have two generations: each row reads one and writes the other, and the first reads generation 1. A
 * buffer holds one array for each column or field, and each array one filter after another.
 */
public abstract class DeviceCloud implements Cloud {
    protected final BatchShape shape;

    private final int rowsPerBlock;
    private final boolean defersLaunches;
    private final List<QueuedRow> queued = new ArrayList<>();

    private final List<List<WeightSummary>> summaries = new ArrayList<>();

    /** Of the latest row that each filter took part in and that has been read. */
    private final @Nullable Outcome[] outcomes;

    private @Nullable ResamplingRequest request;
    private @Nullable QueuedRow previous;

    /**
     * One call of {@link #advance}.
     *
     * @param generation the one that it writes
     * @param index its place in the block
     * @param previousIndex that of the row before. For a first row, it is one past a block's last.
     */
    public record QueuedRow(
            int generation,
            int index,
            int previousIndex,
            @Nullable ResamplingRequest request,
            int momentColumns) {}

    private record Outcome(int generation, boolean resampled, WeightSummary summary) {}

    /** Takes whether {@link #enqueue} leaves the device alone until {@link #start}. Otherwise each row is read at once. */
    protected DeviceCloud(BatchShape shape, int rowsPerBlock, boolean defersLaunches) {
        this.defersLaunches = defersLaunches;
        this.shape = shape;
        this.rowsPerBlock = rowsPerBlock;
        outcomes = new Outcome[shape.filters()];
    }

    /** Writes the arguments of {@link #load} to generation 1, and zeros elsewhere. */
    protected abstract void upload(List<double[][]> columns, List<double[]> logWeights);

    /** Has the next row start from log-weights of 0. */
    protected abstract void clearLogWeights();

    protected abstract void enqueue(QueuedRow row, List<Pass> passes);

    /** Launches what has been deferred, and waits for what was launched before. */
    protected void start() {}

    /** Called when a row finds the block before it full. */
    protected void blockFilled() {}

    /** Launches what has been deferred, and waits for it. */
    protected void finish() {}

    /**
     * Queues a read of the first values of the block's records, by row, field and filter. Reads are handed on in order, at once or
     * during a later wait.
     */
    protected abstract void readRecords(int count, Consumer<double[]> receiver);

    protected abstract double[] readColumn(int generation, int column, int slot, int count);

    protected abstract int[] readAncestors(int slot, int count);

    /** Where the records of a row of the block start. */
    protected int firstRecord(int index) {
        return index * WeightSummary.fields(shape.columns()) * shape.filters();
    }

    /** The generation that the next row reads. */
    protected int latestGeneration() {
        return previous == null ? 1 : previous.generation;
    }

    /** The place of the records that the next row reads. */
    protected int latestIndex() {
        return previous == null ? rowsPerBlock : previous.index;
    }

    /** The last summary that has been read for a filter since it started. */
    protected @Nullable WeightSummary lastSummary(int filter) {
        Outcome last = outcomes[filter];
        return last == null || previous == null ? null : last.summary;
    }

    @Override
    public int rowsAhead() {
        return rowsPerBlock;
    }

    @Override
    public void load(List<double[][]> columns, List<double[]> logWeights) {
        shape.requireFits(columns, logWeights);
        upload(columns, logWeights);
        previous = null;
    }

    @Override
    public void clear() {
        clearLogWeights();
        previous = null;
    }

    @Override
    public void resampleIfDue(ResamplingRequest given) {
        request = given;
    }

    @Override
    public void advance(List<Pass> passes, boolean moments) {
        if (queued.size() == rowsPerBlock) {
            closeBlock();
            blockFilled();
        }
        if (request != null && request.timing() == Timing.AS_POSTPONED && !canHavePostponed()) {
            request = null;
        }
        int columns = moments ? shape.columns() : 0;
        QueuedRow row = new QueuedRow(
                1 - latestGeneration(), queued.size(), latestIndex(), previous == null ? null : request, columns);
        enqueue(row, passes);
        queued.add(row);
        previous = row;
        request = null;
        if (!defersLaunches) {
            closeBlock();
        }
    }

    @Override
    public List<List<WeightSummary>> drain() {
        finish();
        return finished();
    }

    @Override
    public List<List<WeightSummary>> poll() {
        start();
        return finished();
    }

    @Override
    public List<List<WeightSummary>> finished() {
        List<List<WeightSummary>> taken = List.copyOf(summaries);
        summaries.clear();
        return taken;
    }

    @Override
    public double[] column(int filter, int column) {
        Outcome last = outcomes[filter];
        int generation = last == null || previous == null ? 1 : last.generation;
        return readColumn(generation, column, shape.firstSlot(filter), shape.particles());
    }

    @Override
    public Optional<int[]> ancestors(int filter) {
        return outcome(filter).resampled
                ? Optional.of(readAncestors(shape.firstSlot(filter), shape.particles()))
                : Optional.empty();
    }

    @Override
    public double[][] parentStates(int filter, int[] particles) {
        Outcome outcome = outcome(filter);
        int first = shape.firstSlot(filter);
        double[][] states = new double[particles.length][shape.columns()];
        if (particles.length == 0) {
            return states;
        }
        // Each read waits, so one takes the whole range. Ancestors are in increasing order too.
        int last = particles.length - 1;
        int[] parents = particles.clone();
        if (outcome.resampled) {
            int[] ancestors = readAncestors(first + particles[0], particles[last] - particles[0] + 1);
            Arrays.setAll(parents, i -> ancestors[particles[i] - particles[0]]);
        }
        for (int column = 0; column < shape.columns(); column++) {
            double[] values =
                    readColumn(1 - outcome.generation, column, first + parents[0], parents[last] - parents[0] + 1);
            for (int i = 0; i <= last; i++) {
                states[i][column] = values[parents[i] - parents[0]];
            }
        }
        return states;
    }

    /** A device notes its decisions only in a row that postpones, so after any other they are out of date. */
    private boolean canHavePostponed() {
        return previous != null && previous.request != null && previous.request.timing() == Timing.POSTPONING;
    }

    /** Queues the read of the block's records, after which the next block may overwrite them. */
    protected void closeBlock() {
        if (!queued.isEmpty()) {
            List<QueuedRow> rows = List.copyOf(queued);
            queued.clear();
            readRecords(firstRecord(rows.size()), records -> summarize(rows, records));
        }
    }

    private void summarize(List<QueuedRow> rows, double[] records) {
        for (QueuedRow row : rows) {
            if (row.previousIndex == rowsPerBlock) {
                Arrays.fill(outcomes, null);
            }
            List<WeightSummary> ofRow = new ArrayList<>();
            for (int filter = 0; filter < shape.filters(); filter++) {
                WeightSummary last = outcomes[filter] == null ? null : outcome(filter).summary;
                if (last == null || !last.hasFailed()) {
                    int first = firstRecord(row.index) + filter;
                    WeightSummary summary =
                            WeightSummary.of(field -> records[first + field * shape.filters()], row.momentColumns);
                    outcomes[filter] = last == null || row.request == null
                            ? new Outcome(row.generation, false, summary)
                            : new Outcome(
                                    row.generation,
                                    row.request.isDue(last, shape.real()),
                                    summary.withPostponed(row.request.postpones(last, shape.real())));
                }
                ofRow.add(outcome(filter).summary);
            }
            summaries.add(ofRow);
        }
    }

    private Outcome outcome(int filter) {
        return Objects.requireNonNull(outcomes[filter]);
    }
}
