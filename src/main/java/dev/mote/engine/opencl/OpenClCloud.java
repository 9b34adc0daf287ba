package dev.mote.engine.opencl;

import dev.mote.EngineException;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.AncestorArrays;
import dev.mote.engine.BatchShape;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.engine.device.DeviceCloud;
import dev.mote.engine.device.DeviceLevel;
import dev.mote.engine.opencl.CommandQueue.Built;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/**
 * Launches each row's kernels, or for a batch of small filters on a GPU, one kernel for many rows. A block's launches wait here while
 * the device runs the block before.
 */
final class OpenClCloud extends DeviceCloud {
    private static final int MAX_BLOCK = 64;

    /** The rows of a few small filters are so quick that a block holds more, up to this many for all the filters. */
    private static final int SMALL_ROWS_PER_BLOCK = 1 << 14;

    private static final int RECORDS_PER_BLOCK = 1 << 20;

    /** A cancellation waits for up to two blocks, so a very large batch has fewer rows in each. */
    private static final int STEPS_PER_BLOCK = 1 << 27;

    /** About the operations that weighing or resampling takes for one member, or one column's moments do. */
    static final int FIXED_OPERATIONS = 100;

    /** What the kernels are told in a row that has no request. */
    static final ResamplingRequest NEVER = ResamplingRequest.random(Resampling.STRATIFIED, 0, 0, 0);

    // The structures of multinomial.cl.
    private static final int TILE_SUMS_BYTES = 5 * Long.BYTES;
    private static final int DRAWS_BYTES = 4 * Long.BYTES;

    private final CommandQueue queue;
    private final OpenClMemory memory;
    private final int tiles;
    private final int length;
    private final List<Integer> streams;
    private final int depth;
    private final UniformBuffer uniforms;
    private final @Nullable FusedRows fused;

    /** Kernels are built at their first use, and kept by their names or their {@link Kernel}s. */
    private final Map<String, Built> fixed = new HashMap<>();

    private final IdentityHashMap<Kernel, Built> steps = new IdentityHashMap<>();

    /** Each takes the device's copy of the uniforms. */
    private final List<Consumer<cl_mem>> waiting = new ArrayList<>();

    /** The fused launch that is the last to wait, if one is. */
    private FusedRows.@Nullable Launch open;

    private @Nullable Multinomial multinomial;

    /** What multinomial and residual resampling need besides, made on first use. */
    private record Multinomial(List<Built> kernels, cl_mem counts, cl_mem tileSums, cl_mem draws) {}

    OpenClCloud(CommandQueue queue, BatchShape shape, List<Kernel> likely) {
        super(shape, rowsPerBlock(shape), true);
        this.queue = queue;
        tiles = shape.layout().tiles();
        length = shape.layout().tileLength();
        streams = List.of(shape.streams().first(), shape.streams().period());
        memory = new OpenClMemory(queue, shape, rowsAhead());
        depth = memory.levels.size();
        uniforms = new UniformBuffer(queue, memory, shape.realBytes());
        // A CPU's launches are cheap, and its driver takes many seconds to build the fused kernel.
        boolean fuses = queue.group() > 1 && isSmallBatch(shape) && OpenClSource.canFuse(likely);
        fused = fuses ? fuse(queue, shape, likely) : null;

        // Some drivers finish a build only at its first launch. The records are still zeros, which halt the filters.
        if (fused == null) {
            QueuedRow idle = new QueuedRow(0, 0, 0, null, 0);
            resample(idle, NEVER, 1);
            likely.forEach(kernel -> step(idle, new Pass(kernel, List.of()), true, 1));
            for (int level = 0; level < depth; level++) {
                weigh(idle, level, 1);
            }
        } else {
            openLaunch(fused);
        }
        start();
        queue.finish();
        memory.openRecords();
    }

    private static int rowsPerBlock(BatchShape shape) {
        int records = RECORDS_PER_BLOCK / shape.filters() / WeightSummary.fields(shape.columns());
        int most = isSmallBatch(shape)
                ? Math.clamp(SMALL_ROWS_PER_BLOCK / shape.filters(), MAX_BLOCK, 4 * MAX_BLOCK)
                : MAX_BLOCK;
        return Math.clamp(Math.min(records, STEPS_PER_BLOCK / shape.slots()), 1, most);
    }

    private static boolean isSmallBatch(BatchShape shape) {
        return shape.layout().tiles() == 1 && shape.filters() > 1;
    }

    /** A driver that cannot build the one large kernel may still build the separate ones, which give the same bits. */
    private static @Nullable FusedRows fuse(CommandQueue queue, BatchShape shape, List<Kernel> kernels) {
        try {
            return new FusedRows(queue, shape, kernels);
        } catch (EngineException _) {
            return null;
        }
    }

    static long stepOperations(Kernel kernel) {
        return (long) kernel.operations() + FIXED_OPERATIONS;
    }

    static long weighOperations(BatchShape shape) {
        return FIXED_OPERATIONS / 4 * (shape.columns() + 4L);
    }

    @Override
    protected void upload(List<double[][]> columns, List<double[]> logWeights) {
        memory.load(columns, logWeights);
    }

    @Override
    protected void clearLogWeights() {
        queue.clear(memory.logWeights, (long) shape.slots() * shape.realBytes());
        memory.openRecords();
    }

    @Override
    protected void enqueue(QueuedRow row, List<Pass> passes) {
        ResamplingRequest request = row.request();
        if (fused != null && fused.canTake(row, passes)) {
            makeRoom(FusedRows.wordsOf(passes));
            FusedRows.Launch launch = open != null && fused.hasRoom(open, passes) ? open : openLaunch(fused);
            fused.add(launch, row, passes, firstRecord(row.previousIndex()), firstRecord(row.index()), uniforms);
            return;
        }
        open = null;
        if (request != null && request.canResample()) {
            resample(row, request, tiles * shape.filters());
        }
        for (int pass = 0; pass < passes.size(); pass++) {
            step(row, passes.get(pass), pass == 0, tiles * shape.filters());
        }
        for (int level = 0; level < depth; level++) {
            weigh(row, level, memory.levels.get(level).layout().tiles() * shape.filters());
        }
    }

    @Override
    protected void start() {
        cl_mem sent = uniforms.send();
        waiting.forEach(launch -> launch.accept(sent));
        waiting.clear();
        open = null;
        queue.flush();
    }

    @Override
    protected double[] readRecords(int count) {
        return memory.reals(memory.records.getLast(), 0, count);
    }

    @Override
    protected double[] readColumn(int generation, int column, int slot, int count) {
        return memory.reals(memory.generations[generation], (long) column * shape.slots() + slot, count);
    }

    @Override
    protected int[] readAncestors(int slot, int count) {
        return memory.ancestors(slot, count);
    }

    @Override
    public double[] logWeights(int filter) {
        return memory.reals(memory.logWeights, shape.firstSlot(filter), shape.particles());
    }

    @Override
    public Workspace workspace() {
        throw new UnsupportedOperationException();
    }

    @Override
    public ParticleArrays view() {
        throw new UnsupportedOperationException();
    }

    @Override
    public ParticleArrays edit() {
        throw new UnsupportedOperationException();
    }

    @Override
    public AncestorArrays ancestorArrays() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void cumulativeWeights(Integers into) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {
        queue.close();
    }

    private FusedRows.Launch openLaunch(FusedRows rows) {
        FusedRows.Launch launch = new FusedRows.Launch(uniforms.position());
        List<?> weights = List.of(
                memory.records.getLast(),
                memory.postponed,
                memory.levelTable,
                memory.cdf,
                memory.ancestors,
                memory.logWeights);
        List<?> columns = List.of(memory.generations[0], memory.generations[1], (long) shape.slots());
        waiting.add(script -> queue.launch(
                rows.kernel(),
                shape.filters(),
                launch.operations,
                List.of(shape.filters(), script, launch.firstWord, launch.rows, weights, columns, streams)));
        open = launch;
        return launch;
    }

    private void resample(QueuedRow row, ResamplingRequest request, int groups) {
        List<?> tree = List.of(memory.cdf, memory.levelTable, depth, tiles);
        List<?> random = List.of(Arrays.stream(request.words()).boxed().toList(), streams);
        if (!Spacings.areUsedBy(request.scheme())) {
            if (depth > 2) {
                Built find = fixed("find_spans", OpenClSource::findSpans);
                later(
                        find,
                        Math.ceilDiv((tiles + 1) * shape.filters(), find.group()),
                        4 * FIXED_OPERATIONS,
                        shape.filters(),
                        tree,
                        memory.spans);
            }
            Built resample = fixed("resample", () -> OpenClSource.resample(shape.precision(), length));
            List<?> buffers = List.of(memory.spans, memory.ancestors);
            later(
                    resample,
                    groups,
                    FIXED_OPERATIONS,
                    decision(row),
                    tree,
                    buffers,
                    request.scheme() == Resampling.SYSTEMATIC,
                    random);
            return;
        }
        Multinomial own = multinomial();
        // The spacings' prefix sums are dead before any ancestor is written, so they use that buffer.
        List<?> sums = List.of(memory.ancestors, own.tileSums, own.draws);
        List<?> size = List.of(shape.particles(), tiles, length);
        List<List<?>> arguments = List.of(
                List.of(decision(row), tree, own.counts, sums, request.scheme() == Resampling.RESIDUAL, random),
                List.of(size, sums, random),
                List.of(tiles, length, memory.cdf, sums, own.counts),
                List.of(size, own.draws, own.counts, memory.ancestors));
        for (int i = 0; i < arguments.size(); i++) {
            Built kernel = own.kernels.get(i);
            later(
                    kernel,
                    i == 1 ? shape.filters() : groups,
                    2 * FIXED_OPERATIONS * TileLayout.TILE / kernel.length(),
                    arguments.get(i));
        }
    }

    private Multinomial multinomial() {
        if (multinomial == null) {
            multinomial = new Multinomial(
                    OpenClSource.multinomial(shape.precision(), length).stream()
                            .map(queue::build)
                            .toList(),
                    queue.allocate((long) shape.slots() * Integer.BYTES),
                    queue.allocate((long) tiles * shape.filters() * TILE_SUMS_BYTES),
                    queue.allocate((long) shape.filters() * DRAWS_BYTES));
        }
        return multinomial;
    }

    private void step(QueuedRow row, Pass pass, boolean opensRow, int groups) {
        Kernel kernel = pass.kernel();
        Built step = steps.computeIfAbsent(kernel, _ -> queue.build(OpenClSource.step(kernel, length)));
        makeRoom(UniformBuffer.wordsOf(pass));
        int count = kernel.prologue().outputCount();
        List<?> given = List.of(
                uniforms.position(),
                pass.settings().size() > 1 ? count : 0,
                pass.ifPostponed() == null
                        ? -1
                        : uniforms.position() + pass.settings().size() * count);
        uniforms.put(pass);
        cl_mem after = memory.generations[row.generation()];
        cl_mem before = opensRow ? memory.generations[1 - row.generation()] : after;
        List<?> particles = List.of(memory.ancestors, memory.logWeights, before, after, (long) shape.slots());
        List<?> opening = List.of(decision(row), opensRow, tiles);
        waiting.add(sent ->
                queue.launch(step, groups, stepOperations(kernel), List.of(opening, sent, given, particles, streams)));
    }

    private void weigh(QueuedRow row, int number, int groups) {
        DeviceLevel level = memory.levels.get(number);
        cl_mem fields = number == 0 ? memory.generations[row.generation()] : memory.records.get(number - 1);
        List<?> members = List.of(level.layout().particles(), number == 0 ? memory.logWeights : fields, fields);
        List<?> cdf = List.of(level.endCdf() - level.firstCdf(), memory.cdf, level.firstCdf());
        long first = number + 1 == depth ? firstRecord(row.index()) : 0;
        int spacing = level.recordSpacing();
        List<?> records = List.of(memory.records.get(number), first, (long) spacing * shape.filters(), spacing);
        Built weigh = fixed(
                "weigh " + number,
                () -> OpenClSource.weigh(
                        shape.precision(), number == 0, level.layout().tileLength()));
        List<?> spans = List.of(memory.levelTable, depth, memory.spans);
        later(weigh, groups, weighOperations(shape), members, cdf, records, row.momentColumns(), spans);
    }

    /** The kernels' DECISION_PARAMETERS. */
    private List<?> decision(QueuedRow row) {
        ResamplingRequest request = Objects.requireNonNullElse(row.request(), NEVER);
        double threshold = request.criterion().threshold();
        Number real = shape.precision() == Precision.FLOAT64 ? (Number) threshold : (Number) (float) threshold;
        return List.of(
                shape.filters(),
                memory.records.getLast(),
                (long) firstRecord(row.previousIndex()),
                real,
                request.criterion().logWeightColumn(),
                request.timing().code,
                memory.postponed);
    }

    private Built fixed(String name, Supplier<OpenClSource> source) {
        return fixed.computeIfAbsent(name, _ -> queue.build(source.get()));
    }

    /** Sends the block so far, if its uniforms would grow too large. */
    private void makeRoom(long words) {
        if (!uniforms.hasRoomFor(words)) {
            readStarted();
            start();
        }
    }

    private void later(Built kernel, int groups, long operations, Object... arguments) {
        waiting.add(_ -> queue.launch(kernel, groups, operations, List.of(arguments)));
    }
}
