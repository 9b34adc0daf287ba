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
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.TileLayout;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Launches each row's kernels, or for small filters on a GPU, one kernel for many rows. A block's launches wait in a list while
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

    private final OpenClWorkspace workspace;
    private final CommandList commands;

    /** Whether it owns the workspace, or else is a companion of the cloud that does. */
    private final boolean isOwner;

    private final Runnable blockCloser = this::closeBlock;
    private final OpenClMemory memory;
    private final int tiles;
    private final int length;
    private final List<Integer> streams;
    private final int depth;
    private final @Nullable FusedRows fused;

    /** Kernels are built at their first use, and kept by their names or their {@link Kernel}s. */
    private final Map<String, BuiltKernel> fixed = new HashMap<>();

    private final IdentityHashMap<Kernel, BuiltKernel> steps = new IdentityHashMap<>();

    private @Nullable Multinomial multinomial;

    /** What multinomial and residual resampling need besides, made on first use. */
    private record Multinomial(List<BuiltKernel> kernels, Slice counts, Slice tileSums, Slice draws) {}

    OpenClCloud(OpenClWorkspace workspace, BatchShape shape, List<Kernel> likely, boolean isOwner) {
        super(shape, rowsPerBlock(shape, workspace.commands.width()), true);
        this.workspace = workspace;
        this.isOwner = isOwner;
        commands = workspace.commands;
        tiles = shape.layout().tiles();
        length = shape.layout().tileLength();
        streams = List.of(shape.streams().first(), shape.streams().period());
        memory = new OpenClMemory(commands, shape, rowsAhead());
        depth = memory.levels.size();
        // A CPU's launches are cheap, and its driver takes many seconds to build the fused kernel.
        OpenClDevice device = commands.queue.device;
        boolean fuses =
                device.group() > 1 && tiles == 1 && (device.isGpu() || shape.filters() > 1 || commands.width() > 1);
        fused = fuses && OpenClSource.canFuse(likely) ? fuse(likely) : null;
        commands.beforeSubmit().add(blockCloser);
        if (isOwner && commands.width() == 1) {
            warmUp(likely);
        }
    }

    /** Some drivers finish a build only at its first launch. The records are still zeros, which halt the filters. */
    private void warmUp(List<Kernel> likely) {
        if (fused == null) {
            QueuedRow idle = new QueuedRow(0, 0, 0, null, 0);
            resample(idle, NEVER, 1);
            likely.forEach(kernel -> step(idle, new Pass(kernel, List.of()), true, 1));
            for (int level = 0; level < depth; level++) {
                weigh(idle, level, 1);
            }
        } else {
            fused.open();
        }
        finish();
    }

    private static int rowsPerBlock(BatchShape shape, int width) {
        int records = RECORDS_PER_BLOCK / width / shape.filters() / WeightSummary.fields(shape.columns());
        int most = shape.layout().tiles() == 1
                ? Math.clamp(SMALL_ROWS_PER_BLOCK / width / shape.filters(), MAX_BLOCK, 4 * MAX_BLOCK)
                : MAX_BLOCK;
        return Math.clamp(Math.min(records, STEPS_PER_BLOCK / width / shape.slots()), 1, most);
    }

    /** A driver that cannot build the one large kernel may still build the separate ones, which give the same bits. */
    private @Nullable FusedRows fuse(List<Kernel> kernels) {
        List<?> arguments = List.of(
                List.of(shape.filters(), memory.records.getLast(), memory.postponed, memory.resampled),
                List.of(memory.levelTable, memory.cdf, memory.ancestors, memory.logWeights.slice()),
                List.of(memory.generations[0].slice(), memory.generations[1].slice(), (long) shape.slots()),
                streams);
        try {
            return new FusedRows(commands, shape, kernels, arguments);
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
        commands.makeRoom();
        commands.clear(memory.logWeights.slice());
    }

    @Override
    public void advance(List<Pass> passes, boolean moments) {
        commands.makeRoom();
        super.advance(passes, moments);
    }

    @Override
    protected void enqueue(QueuedRow row, List<Pass> passes) {
        ResamplingRequest request = row.request();
        if (fused != null && fused.canTake(row, passes)) {
            fused.add(row, passes, firstRecord(row.previousIndex()), firstRecord(row.index()));
            return;
        }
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
        commands.submit();
    }

    /** A companion's rows go with its owner's. */
    @Override
    protected void blockFilled() {
        if (isOwner) {
            start();
        }
    }

    @Override
    protected void finish() {
        commands.finish();
    }

    @Override
    protected void readRecords(int count, Consumer<double[]> receiver) {
        commands.read(memory.records.getLast().part(0, (long) count * shape.realBytes()), data -> {
            double[] values = new double[count];
            Arrays.setAll(values, _ -> shape.precision() == Precision.FLOAT64 ? data.getDouble() : data.getFloat());
            receiver.accept(values);
        });
    }

    @Override
    protected double[] readColumn(int generation, int column, int slot, int count) {
        return fetch(memory.generations[generation].range(column, slot, count)).doubles(0);
    }

    @Override
    protected int[] readAncestors(int slot, int count) {
        return fetch(OpenClArray.at(memory.ancestors, Type.I32, 1, shape.slots())
                        .range(0, slot, count))
                .ints(0);
    }

    @Override
    public double[] logWeights(int filter) {
        return fetch(memory.logWeights.range(0, shape.firstSlot(filter), shape.particles()))
                .doubles(0);
    }

    @Override
    public Workspace workspace() {
        return workspace;
    }

    @Override
    public ParticleArrays view() {
        return new ParticleArrays(
                new Reals(memory.generations[latestGeneration()]),
                new Reals(memory.logWeights),
                new Reals(memory.recordsOf(latestIndex())));
    }

    @Override
    public ParticleArrays edit() {
        return view();
    }

    @Override
    public AncestorArrays ancestorArrays() {
        return new AncestorArrays(
                new Integers(OpenClArray.at(memory.resampled, Type.I32, 1, shape.filters())),
                new Integers(OpenClArray.at(memory.ancestors, Type.I32, 1, shape.slots())));
    }

    @Override
    public void cumulativeWeights(Integers into) {
        if (into.length() <= (shape.filters() == 1 ? shape.particles() : shape.slots())) {
            throw new IllegalArgumentException(
                    "The cumulative weights of " + shape + " do not fit in " + into.length());
        }
        commands.makeRoom();
        commands.launch(
                fixed("cumulative_weights", () -> OpenClSource.cumulativeWeights(shape.precision())),
                tiles * shape.filters(),
                (long) FIXED_OPERATIONS * length,
                List.of(shape.filters(), memory.recordsOf(latestIndex()).slice(), memory.cdf, memory.levelTable),
                List.of(depth, tiles, length, memory.spans, Math.min(shape.slots(), into.length() - 1)),
                OpenClWorkspace.requireLongs(into).slice());
    }

    @Override
    public void close() {
        if (isOwner) {
            commands.close();
        } else if (commands.beforeSubmit().remove(blockCloser)) {
            memory.free();
        }
    }

    private HostArray fetch(OpenClArray array) {
        return array.read(commands).get();
    }

    private void resample(QueuedRow row, ResamplingRequest request, int groups) {
        List<?> tree = List.of(memory.cdf, memory.levelTable, depth, tiles);
        List<?> random = List.of(Arrays.stream(request.words()).boxed().toList(), streams);
        if (!Spacings.areUsedBy(request.scheme())) {
            if (depth > 2) {
                BuiltKernel find = fixed("find_spans", OpenClSource::findSpans);
                commands.launch(
                        find,
                        Math.ceilDiv((tiles + 1) * shape.filters(), find.group),
                        4L * FIXED_OPERATIONS * find.group,
                        shape.filters(),
                        tree,
                        memory.spans);
            }
            BuiltKernel resample = fixed("resample", () -> OpenClSource.resample(shape.precision(), length));
            List<?> buffers = List.of(memory.spans, memory.ancestors);
            commands.launch(
                    resample,
                    groups,
                    (long) FIXED_OPERATIONS * length,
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
            BuiltKernel kernel = own.kernels.get(i);
            commands.launch(
                    kernel,
                    i == 1 ? shape.filters() : groups,
                    2 * FIXED_OPERATIONS * TileLayout.TILE,
                    arguments.get(i));
        }
    }

    private Multinomial multinomial() {
        if (multinomial == null) {
            multinomial = new Multinomial(
                    OpenClSource.multinomial(shape.precision(), length).stream()
                            .map(this::build)
                            .toList(),
                    memory.allocate((long) shape.slots() * Integer.BYTES),
                    memory.allocate((long) tiles * shape.filters() * TILE_SUMS_BYTES),
                    memory.allocate((long) shape.filters() * DRAWS_BYTES));
        }
        return multinomial;
    }

    private void step(QueuedRow row, Pass pass, boolean opensRow, int groups) {
        Kernel kernel = pass.kernel();
        BuiltKernel step = steps.computeIfAbsent(kernel, _ -> build(OpenClSource.step(kernel, length)));
        int count = kernel.prologue().outputCount();
        List<?> uniforms = List.of(
                new Payload(shape.realBytes(), pass.settings().size() * count).put(pass),
                pass.settings().size() > 1 ? count : 0,
                pass.ifPostponed() == null ? -1 : pass.settings().size() * count);
        Slice after = memory.generations[row.generation()].slice();
        Slice before = opensRow ? memory.generations[1 - row.generation()].slice() : after;
        commands.launch(
                step,
                groups,
                stepOperations(kernel) * length,
                List.of(decision(row), opensRow, tiles, uniforms, memory.resampled),
                List.of(memory.ancestors, memory.logWeights.slice(), before, after, (long) shape.slots(), streams));
    }

    private void weigh(QueuedRow row, int number, int groups) {
        DeviceLevel level = memory.levels.get(number);
        Slice fields = number == 0 ? memory.generations[row.generation()].slice() : memory.records.get(number - 1);
        List<?> members = List.of(level.layout().particles(), number == 0 ? memory.logWeights.slice() : fields, fields);
        List<?> cdf = List.of(level.endCdf() - level.firstCdf(), memory.cdf, level.firstCdf());
        long first = number + 1 == depth ? firstRecord(row.index()) : 0;
        int spacing = level.recordSpacing();
        List<?> records = List.of(memory.records.get(number), first, (long) spacing * shape.filters(), spacing);
        BuiltKernel weigh = fixed(
                "weigh " + number,
                () -> OpenClSource.weigh(
                        shape.precision(), number == 0, level.layout().tileLength()));
        List<?> spans = List.of(memory.levelTable, depth, memory.spans);
        commands.launch(
                weigh,
                groups,
                weighOperations(shape) * level.layout().tileLength(),
                members,
                cdf,
                records,
                row.momentColumns(),
                spans);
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

    private BuiltKernel fixed(String name, Supplier<OpenClSource> source) {
        return fixed.computeIfAbsent(name, _ -> build(source.get()));
    }

    private BuiltKernel build(OpenClSource source) {
        return commands.queue.kernel(source, () -> source);
    }
}
