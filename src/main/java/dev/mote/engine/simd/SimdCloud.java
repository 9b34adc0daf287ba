package dev.mote.engine.simd;

import dev.mote.engine.AncestorArrays;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.engine.host.CompiledWorkspace;
import dev.mote.engine.host.TileCdfs;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A batch of filters on the CPU. A row is one parallel sweep: each tile finds its ancestors, gathers them, propagates
 * them and reduces their weights while it is in the cache.
 */
final class SimdCloud implements Cloud {
    private static final int MAX_ROWS_AHEAD = 32;

    /** About a tenth of a second, so that progress is still seen. */
    private static final int SLOTS_AHEAD = 1 << 25;

    /** With so many, the last filter to finish keeps the other threads waiting for little of the time. */
    private static final int FILTERS_PER_THREAD = 8;

    private static final int MAX_CACHED_TILES = 32;

    private final BatchShape shape;
    private final TileLayout layout;
    private final SimdEngine engine;
    private final RealArray logWeights;
    private final ParticleBuffers[] generations = new ParticleBuffers[2];
    private final WeightTree tree;
    private final WorkerPool pool;
    private final boolean ownsPool;
    private final Workspace workspace;
    private final @Nullable SweepWorker[] workers;
    private final List<SimdRow> queued = new ArrayList<>();
    private final List<List<WeightSummary>> summaries = new ArrayList<>();

    /** The latest row that each filter took part in. */
    private final @Nullable SimdRow[] lastRows;

    private PlanSet plans;
    private @Nullable ResamplingRequest pending;
    private @Nullable SimdRow previous;
    private @Nullable MultinomialResampler multinomial;
    private @Nullable VectorWeights vectorWeights;

    /** A sweep stores the ancestors only once they have been asked for. */
    private int @Nullable [] keptAncestors;

    /** Takes the cloud whose workspace opens it, if any. It uses that one's threads too, unless it has work for more. */
    SimdCloud(BatchShape shape, List<Kernel> likely, SimdEngine engine, @Nullable SimdCloud opener) {
        this.shape = shape;
        this.engine = engine;
        layout = shape.layout();
        plans = PlanSet.of(shape, likely, engine.backend);
        logWeights = RealArray.allocate(shape.precision(), shape.slots());
        Arrays.setAll(generations, _ -> ParticleBuffers.allocate(shape, logWeights));
        tree = new WeightTree(shape);
        lastRows = new SimdRow[shape.filters()];
        int threads = Math.clamp(shape.slots() / TileLayout.TILE, 1, engine.threads);
        ownsPool = opener == null || threads == 1 || threads > opener.pool.size();
        pool = ownsPool ? new WorkerPool(threads) : Objects.requireNonNull(opener).pool;
        workers = new SweepWorker[pool.size()];
        workspace = opener != null
                ? opener.workspace
                : new CompiledWorkspace(
                        shape.real(),
                        this::parallelFor,
                        (other, kernels) -> new SimdCloud(other, kernels, engine, this));
    }

    /** A row sweeps the host's own code and data out of the cache, so the host does better with many rows at a time. */
    @Override
    public int rowsAhead() {
        return Math.clamp(SLOTS_AHEAD / shape.slots() / shape.columns(), 1, MAX_ROWS_AHEAD);
    }

    @Override
    public void load(List<double[][]> columns, List<double[]> givenLogWeights) {
        shape.requireFits(columns, givenLogWeights);
        clear();
        for (ParticleBuffers generation : generations) {
            for (RealArray column : generation.columns()) {
                column.fill(0, shape.slots(), 0);
            }
        }
        for (int filter = 0; filter < shape.filters(); filter++) {
            double[][] given = columns.get(filter);
            for (int column = 0; column < given.length; column++) {
                // A first row reads this generation.
                generations[1].columns()[column].setAll(shape.firstSlot(filter), given[column]);
            }
            logWeights.setAll(shape.firstSlot(filter), givenLogWeights.get(filter));
        }
    }

    @Override
    public void clear() {
        runQueued();
        logWeights.fill(0, shape.slots(), 0);
        Arrays.fill(lastRows, null);
        previous = null;
    }

    @Override
    public void resampleIfDue(ResamplingRequest request) {
        pending = request;
    }

    @Override
    public void advance(List<Pass> passes, boolean moments) {
        passes.forEach(pass -> plan(pass.kernel()));
        previous = new SimdRow(shape, generations, previous, pending, passes, moments);
        queued.add(previous);
        pending = null;
    }

    /**
     * Whether each thread should take whole filters through all the rows. A filter then stays in one core's cache, and no
     * thread waits for another between rows. It needs enough filters to keep the threads evenly busy.
     */
    private boolean goesByFilter(List<SimdRow> rows) {
        boolean isEven = layout.tiles() == 1
                || shape.filters() % workers.length == 0
                || shape.filters() >= FILTERS_PER_THREAD * workers.length;
        return isEven && layout.tiles() <= MAX_CACHED_TILES && rows.stream().noneMatch(SimdRow::isMultinomial);
    }

    private void runByFilter(List<SimdRow> rows) {
        pool.run(shape.filters(), (number, from, to) -> {
            for (int filter = from; filter < to; filter++) {
                for (SimdRow row : rows) {
                    worker(number).advance(row, filter, 0, layout.tiles());
                }
            }
        });
    }

    private void run(SimdRow row) {
        if (row.isMultinomial()) {
            countOffspring(row, Objects.requireNonNull(row.request));
        }
        int tiles = layout.tiles();
        pool.run(tiles * shape.filters(), (number, from, to) -> {
            for (int unit = from; unit < to; ) {
                int tile = unit % tiles;
                int end = Math.min(Math.min(tiles, tile + to - unit), (tile / TileLayout.TILE + 1) * TileLayout.TILE);
                worker(number).advance(row, unit / tiles, tile, end);
                unit += end - tile;
            }
        });
    }

    private void countOffspring(SimdRow row, ResamplingRequest request) {
        int[] due = IntStream.range(0, shape.filters())
                .filter(filter -> row.resampling(filter) != null)
                .toArray();
        if (due.length == 0) {
            return;
        }
        if (multinomial == null) {
            multinomial = new MultinomialResampler(shape, pool);
        }
        row.multinomial = multinomial;
        multinomial.count(row.from.cdf(), request, due, number -> worker(number).generator(request));
    }

    private void runQueued() {
        if (queued.isEmpty()) {
            return;
        }
        List<SimdRow> rows = List.copyOf(queued);
        queued.clear();
        for (SimdRow row : rows) {
            Arrays.setAll(row.planned, pass -> plans.get(row.passes[pass].kernel()));
            row.keptAncestors = keptAncestors;
            summaries.add(Arrays.asList(row.after));
        }
        if (goesByFilter(rows)) {
            runByFilter(rows);
        } else {
            rows.forEach(this::run);
        }
        for (SweepWorker worker : workers) {
            if (worker != null && worker.scratch.ranVectors) {
                engine.ranVectors.set(true);
            }
        }
    }

    @Override
    public List<List<WeightSummary>> drain() {
        runQueued();
        return finished();
    }

    @Override
    public List<List<WeightSummary>> finished() {
        List<List<WeightSummary>> taken = List.copyOf(summaries);
        summaries.clear();
        return taken;
    }

    @Override
    public Workspace workspace() {
        return workspace;
    }

    @Override
    public ParticleArrays view() {
        runQueued();
        Type real = shape.real();
        return new ParticleArrays(
                RealArray.asColumns(
                        real, shape.slots(), generations[previous == null ? 1 : previous.generation].columns()),
                RealArray.asColumns(real, shape.slots(), logWeights),
                RealArray.asColumns(real, shape.filters(), tree.roots()));
    }

    @Override
    public ParticleArrays edit() {
        return view();
    }

    @Override
    public AncestorArrays ancestorArrays() {
        runQueued();
        int[] resampled = new int[shape.filters()];
        Arrays.setAll(resampled, filter -> previous != null && previous.resampling(filter) != null ? 1 : 0);
        if (keptAncestors == null) {
            keptAncestors = new int[shape.slots()];
            for (int filter = 0; filter < resampled.length; filter++) {
                if (resampled[filter] == 1) {
                    System.arraycopy(
                            ancestors(filter).orElseThrow(),
                            0,
                            keptAncestors,
                            shape.firstSlot(filter),
                            shape.particles());
                }
            }
        }
        return new AncestorArrays(new Integers(HostArray.of(resampled)), new Integers(HostArray.of(keptAncestors)));
    }

    @Override
    public void cumulativeWeights(Integers into) {
        runQueued();
        SimdRow row = Objects.requireNonNull(previous);
        new TileCdfs(shape, row.to.cdf())
                .cumulativeWeights(
                        ((HostArray) into.storage()).longs(0),
                        filter -> row.after[filter].hasFailed(),
                        this::parallelFor);
    }

    @Override
    public Optional<Reals> weights() {
        runQueued();
        if (vectorWeights == null) {
            vectorWeights = new VectorWeights(shape, engine.backend, pool);
        }
        return Optional.of(RealArray.asColumns(
                shape.real(), shape.slots(), vectorWeights.of(logWeights, Objects.requireNonNull(previous).after)));
    }

    @Override
    public double[] column(int filter, int column) {
        SimdRow row = lastRows[filter];
        return (row == null ? generations[1] : row.to)
                .columns()[column].toDoubles(shape.firstSlot(filter), shape.particles());
    }

    @Override
    public double[] logWeights(int filter) {
        return logWeights.toDoubles(shape.firstSlot(filter), shape.particles());
    }

    @Override
    public Optional<int[]> ancestors(int filter) {
        SimdRow row = lastRow(filter);
        ResamplingRequest request = row.resampling(filter);
        if (request == null) {
            return Optional.empty();
        }
        int[] ancestors = new int[shape.particles()];
        pool.run(layout.tiles(), (number, from, to) -> {
            for (int tile = from; tile < to; tile++) {
                int[] found = worker(number).findAncestors(row, request, filter, tile);
                System.arraycopy(found, 0, ancestors, tile * TileLayout.TILE, layout.lengthOf(tile));
            }
        });
        return Optional.of(ancestors);
    }

    @Override
    public double[][] parentStates(int filter, int[] particles) {
        SimdRow row = lastRow(filter);
        ResamplingRequest request = row.resampling(filter);
        double[][] states = new double[particles.length][shape.columns()];
        for (int i = 0; i < particles.length; i++) {
            int tile = particles[i] / TileLayout.TILE;
            int ancestor = request == null
                    ? particles[i]
                    : worker(0).findAncestors(row, request, filter, tile)[particles[i] % TileLayout.TILE];
            Arrays.setAll(states[i], column -> row.from.columns()[column].get(shape.firstSlot(filter) + ancestor));
        }
        return states;
    }

    @Override
    public void parallelFor(int count, IntConsumer task) {
        pool.run(count, (_, from, to) -> IntStream.range(from, to).forEach(task));
    }

    @Override
    public void close() {
        if (ownsPool) {
            pool.close();
        }
    }

    private SimdRow lastRow(int filter) {
        return Objects.requireNonNull(lastRows[filter]);
    }

    /** Each thread makes its own memory, so that it lies near that thread's core. */
    private SweepWorker worker(int number) {
        SweepWorker worker = workers[number];
        if (worker == null) {
            worker = new SweepWorker(shape, plans, tree, logWeights, lastRows);
            workers[number] = worker;
        }
        return worker;
    }

    private void plan(Kernel kernel) {
        if (!plans.has(kernel)) {
            List<Kernel> kernels = new ArrayList<>(plans.kernels);
            kernels.add(kernel);
            plans = PlanSet.of(shape, kernels, engine.backend);
            // The layout of scratch memory has changed.
            Arrays.fill(workers, null);
        }
    }
}
