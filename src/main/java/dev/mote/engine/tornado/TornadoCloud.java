package dev.mote.engine.tornado;

import dev.mote.engine.AncestorArrays;
import dev.mote.engine.BatchShape;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.Spacings;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.engine.device.DeviceCloud;
import dev.mote.engine.device.DeviceLevel;
import dev.mote.engine.host.CompiledWorkspace;
import dev.mote.engine.host.ParticleCopy;
import dev.mote.engine.host.TileCdfs;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run of a task graph always waits for the device, so a block is one row, and the host decides which filters
 * resample. The workspace is on the host too, and works on copies of the device's arrays.
 */
final class TornadoCloud extends DeviceCloud {
    private final TornadoEngine engine;

    private final TornadoMemory memory;

    private final Set<RowTaskGraph.Extra> extras = EnumSet.noneOf(RowTaskGraph.Extra.class);

    private @Nullable RowTaskGraph graph;

    /** What a filter does at its first row: loaded particles keep their weights. */
    private int opening = KernelArgs.KEEP;

    private final Workspace workspace;

    /** The generation that the next row reads, and what each filter did at the last. */
    private int generation = 1;

    private int[] decisions;

    /** The particles on the host, if they have been asked for since the last row. */
    private @Nullable ParticleCopy copy;

    private boolean isEdited;

    TornadoCloud(TornadoEngine engine, BatchShape shape) {
        super(shape, 1, false);
        this.engine = engine;
        memory = new TornadoMemory(shape);
        decisions = new int[shape.filters()];
        workspace = new CompiledWorkspace(shape.real(), this::parallelFor, engine::open);
    }

    /** Builds the task graph ahead of the first row. */
    TornadoCloud prepare(List<Kernel> likely) {
        if (!likely.isEmpty()) {
            graphWith(likely).prepare();
        }
        return this;
    }

    @Override
    protected void upload(List<double[][]> columns, List<double[]> logWeights) {
        extras.add(RowTaskGraph.Extra.LOAD);
        // A change of graph writes to the host's copy, so it comes first. A first graph sends that copy by itself.
        RowTaskGraph loader = graph == null ? null : graphWith(List.of());
        memory.load(columns, logWeights);
        if (loader != null) {
            loader.sendParticles();
        }
        restartAt(KernelArgs.KEEP);
    }

    @Override
    protected void clearLogWeights() {
        restartAt(KernelArgs.START);
    }

    @Override
    protected void enqueue(QueuedRow row, List<Pass> passes) {
        if (copy != null && isEdited) {
            send(copy);
        }
        copy = null;
        isEdited = false;
        generation = row.generation();
        decisions = new int[shape.filters()];
        double[] shifts = new double[shape.filters()];
        for (int filter = 0; filter < shape.filters(); filter++) {
            WeightSummary last = lastSummary(filter);
            decisions[filter] = last == null ? opening : decide(last, row.request());
            shifts[filter] = last == null
                    ? 0
                    : memory.records.getLast().real(WeightSummary.MAX_LOG_WEIGHT * shape.filters() + filter);
        }
        opening = KernelArgs.KEEP;
        if (row.request() != null && Spacings.areUsedBy(row.request().scheme())) {
            extras.add(RowTaskGraph.Extra.MULTINOMIAL);
        }
        List<Pass> settled =
                passes.stream().map(pass -> settle(pass, row.request())).toList();
        graphWith(passes.stream().map(Pass::kernel).toList()).run(row, settled, decisions, shifts);
    }

    @Override
    protected void readRecords(int count, Consumer<double[]> receiver) {
        receiver.accept(memory.records.getLast().reals(0, count));
    }

    @Override
    protected double[] readColumn(int generation, int column, int slot, int count) {
        return fetch(memory.particles).reals(memory.place(generation, column) + slot, count);
    }

    @Override
    protected int[] readAncestors(int slot, int count) {
        DeviceBuffer fetched = fetch(memory.ancestors);
        return IntStream.range(slot, slot + count)
                .map(at -> (int) fetched.bits(at))
                .toArray();
    }

    @Override
    public double[] logWeights(int filter) {
        return fetch(memory.particles).reals(shape.firstSlot(filter), shape.particles());
    }

    @Override
    public Workspace workspace() {
        return workspace;
    }

    @Override
    public ParticleArrays view() {
        if (copy == null) {
            copy = ParticleCopy.of(shape);
            DeviceBuffer particles = fetch(memory.particles);
            for (int column = 0; column < shape.columns(); column++) {
                particles.copyTo(memory.place(generation, column), copy.columns(), column);
            }
            if (opening != KernelArgs.START) {
                particles.copyTo(0, copy.logWeights(), 0);
            }
            for (int field = 0; field < copy.summaries().columns(); field++) {
                memory.records.getLast().copyTo(field * shape.filters(), copy.summaries(), field);
            }
        }
        return copy.arrays();
    }

    @Override
    public ParticleArrays edit() {
        isEdited = true;
        return view();
    }

    @Override
    public AncestorArrays ancestorArrays() {
        int[] resampled = Arrays.stream(decisions)
                .map(decision -> decision == KernelArgs.RESAMPLE ? 1 : 0)
                .toArray();
        HostArray ancestors = HostArray.zeros(Type.I32, 1, shape.slots());
        fetch(memory.ancestors).copyTo(0, ancestors, 0);
        return new AncestorArrays(new Integers(HostArray.of(resampled)), new Integers(ancestors));
    }

    @Override
    public void cumulativeWeights(Integers into) {
        List<DeviceLevel> levels = DeviceLevel.of(shape);
        int[][] cdf = new int[levels.size()][];
        for (int level = 0; level < cdf.length; level++) {
            cdf[level] = new int
                    [(int) (levels.get(level).endCdf() - levels.get(level).firstCdf())];
            fetch(memory.cdf).copyTo((int) levels.get(level).firstCdf(), HostArray.of(cdf[level]), 0);
        }
        DeviceBuffer records = memory.records.getLast();
        new TileCdfs(shape, cdf)
                .cumulativeWeights(
                        ((HostArray) into.storage()).longs(0),
                        filter -> !(records.real(WeightSummary.WEIGHT_SUM * shape.filters() + filter) > 0),
                        this::parallelFor);
    }

    @Override
    public void close() {
        try (memory) {
            closeGraph();
        }
    }

    private void restartAt(int first) {
        opening = first;
        generation = 1;
        copy = null;
        isEdited = false;
    }

    /** Brings the device's particles up to date with an edited copy. */
    private void send(ParticleCopy edited) {
        // A new graph has nothing to fetch until it has run.
        DeviceBuffer particles = fetch(memory.particles);
        extras.add(RowTaskGraph.Extra.LOAD);
        RowTaskGraph loader = graph == null ? null : graphWith(List.of());
        particles.copyFrom(0, edited.logWeights(), 0);
        for (int column = 0; column < shape.columns(); column++) {
            particles.copyFrom(memory.place(generation, column), edited.columns(), column);
        }
        if (loader != null) {
            loader.sendParticles();
        }
        opening = KernelArgs.KEEP;
    }

    private int decide(WeightSummary last, @Nullable ResamplingRequest request) {
        if (last.hasFailed()) {
            return KernelArgs.HALT;
        }
        return request != null && request.isDue(last, shape.real()) ? KernelArgs.RESAMPLE : KernelArgs.KEEP;
    }

    /** Gives each filter the setting that its decision selects. */
    private Pass settle(Pass pass, @Nullable ResamplingRequest request) {
        if (pass.ifPostponed() == null || request == null) {
            return pass;
        }
        List<Pass.Setting> settings = new ArrayList<>();
        for (int filter = 0; filter < shape.filters(); filter++) {
            WeightSummary last = lastSummary(filter);
            settings.add(pass.settingOf(filter, last != null && request.postpones(last, shape.real())));
        }
        return new Pass(pass.kernel(), settings);
    }

    /** A task graph cannot grow. For a kernel that was not foreseen, the particles move to a new one through the host. */
    private RowTaskGraph graphWith(List<Kernel> needed) {
        if (graph != null && graph.kernels.containsAll(needed) && graph.extras.equals(extras)) {
            return graph;
        }
        Set<Kernel> kernels = new LinkedHashSet<>();
        if (graph != null) {
            kernels.addAll(graph.kernels);
            List.of(memory.particles, memory.ancestors, memory.cdf).forEach(graph::fetch);
            closeGraph();
        }
        kernels.addAll(needed);
        graph = new RowTaskGraph(engine, shape, memory, List.copyOf(kernels), extras);
        return graph;
    }

    private void closeGraph() {
        RowTaskGraph closing = graph;
        graph = null;
        if (closing != null) {
            closing.close();
        }
    }

    private DeviceBuffer fetch(DeviceBuffer buffer) {
        return graph == null ? buffer : graph.fetch(buffer);
    }
}
