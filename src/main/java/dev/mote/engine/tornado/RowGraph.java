package dev.mote.engine.tornado;

import dev.mote.Resampling;
import dev.mote.engine.Selection;
import dev.mote.engine.Shape;
import dev.mote.program.Kernel;
import dev.mote.program.Layout;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The task graph of a batch: lay out, resample, each of the model's kernels, and the weighing of each level. One run of
 * it makes one pass, and the orders say which tasks have work.
 */
final class RowGraph implements AutoCloseable {
    /** The files in {@code kernels/tornado} that pick ancestors. Each takes the same arguments. */
    private static final List<String> RESAMPLERS = List.of("Strata");

    /** The work-group of a kernel whose work-items do not work together. */
    private static final int PLAIN_GROUP = 64;

    private static final int NONE = -1;

    private final Shape shape;
    private final DeviceMemory memory;
    private final List<Kernel> kernels;
    private final Buffer orders;

    /** Each filter's last top, and then the uniforms that are reals. */
    private final Buffer values;

    private final Sdk.Plan plan;
    private final Set<Buffer> fetched = new HashSet<>();

    /**
     * What all passes of a row have in common.
     *
     * @param side the side of the columns that it writes
     * @param decisions for each filter, one of those in {@link Orders}
     * @param tops what each filter takes from its log-weights, unless it resamples
     */
    record Row(
            int side,
            int[] decisions,
            double[] tops,
            @Nullable Selection order,
            int momentColumns) {}

    RowGraph(TornadoEngine engine, Shape shape, DeviceMemory memory, List<Kernel> kernels) {
        this.shape = shape;
        this.memory = memory;
        this.kernels = List.copyOf(kernels);
        int uniforms = kernels.stream()
                .mapToInt(kernel -> kernel.prologue().outputCount())
                .max()
                .orElse(0);
        long length = shape.filters() * (1L + uniforms);
        orders = memory.sent(Type.I64, Orders.DECISIONS + length);
        values = memory.sent(shape.real(), length);
        memory.describe(orders);
        plan = engine.plan(tasks(engine));
    }

    List<Kernel> kernels() {
        return kernels;
    }

    /** Has TornadoVM and the driver compile every task, with a run in which each filter halts. */
    void prepare() {
        plan.run(_ -> true);
    }

    void run(Row row, List<Pass> passes) {
        orders.set(Orders.AFTER, memory.place(row.side, 0));
        orders.set(Orders.MOMENT_COLUMNS, row.momentColumns);
        int firstStep = 1 + RESAMPLERS.size();
        for (int number = 0; number < passes.size(); number++) {
            Pass pass = passes.get(number);
            int resampler = decide(row, number == 0);
            int step = kernels.indexOf(pass.kernel());
            boolean weighs = number + 1 == passes.size();
            orders.set(Orders.RESAMPLER, resampler);
            orders.set(Orders.STEP, step);
            stage(pass);
            fetched.clear();
            plan.run(task -> task < firstStep
                    ? resampler != NONE && (task == 0 || task == 1 + resampler)
                    : task == firstStep + step || (weighs && task >= firstStep + kernels.size()));
        }
    }

    /** A resident buffer, with its host copy up to date. */
    Buffer fetch(Buffer buffer) {
        if (fetched.add(buffer)) {
            plan.fetch(buffer);
        }
        return buffer;
    }

    @Override
    public void close() {
        plan.close();
    }

    private static int resamplerOf(Resampling scheme) {
        return switch (scheme) {
            case STRATIFIED, SYSTEMATIC -> RESAMPLERS.indexOf("Strata");
        };
    }

    /** Orders where each filter's particles come from, and returns the resampler that has work, if any. */
    private int decide(Row row, boolean opensRow) {
        orders.set(Orders.BEFORE, memory.place(opensRow ? 1 - row.side : row.side, 0));
        boolean resamples = false;
        for (int filter = 0; filter < shape.filters(); filter++) {
            int decision = opensRow || row.decisions[filter] == Orders.HALT ? row.decisions[filter] : Orders.CARRY_ON;
            orders.set(Orders.DECISIONS + filter, decision);
            values.set(filter, shape.real().encode(opensRow ? row.tops[filter] : 0));
            resamples |= decision == Orders.RESAMPLE;
        }
        if (!resamples) {
            return NONE;
        }
        Selection order = Objects.requireNonNull(row.order);
        orders.set(Orders.SYSTEMATIC, order.scheme() == Resampling.SYSTEMATIC ? 1 : 0);
        int[] words = order.words();
        for (int i = 0; i < words.length; i++) {
            orders.set(Orders.WORDS + i, words[i]);
        }
        return resamplerOf(order.scheme());
    }

    /** A kernel cannot cheaply read a word as a real, so each uniform goes into both arrays. */
    private void stage(Pass pass) {
        orders.set(
                Orders.UNIFORM_SPACING,
                pass.settings().size() > 1 ? pass.kernel().prologue().outputCount() : 0);
        int at = shape.filters();
        for (Pass.Setting setting : pass.settings()) {
            for (long bits : setting.uniforms()) {
                orders.set(Orders.DECISIONS + at, bits);
                values.set(at++, bits);
            }
        }
    }

    private List<Sdk.Task> tasks(TornadoEngine engine) {
        List<Sdk.Task> tasks = new ArrayList<>();
        int quads = shape.slots() / Kernel.QUAD;
        int tiles = shape.layout().tiles() * shape.filters();
        tasks.add(plain(engine.code(KernelSource.layOut()), tiles, orders, memory.shares, memory.spans));
        for (int number = 0; number < RESAMPLERS.size(); number++) {
            Object code = engine.code(KernelSource.resampler(RESAMPLERS.get(number)));
            tasks.add(plain(code, quads, orders, memory.shares, memory.spans, memory.ancestors, number));
        }
        for (int number = 0; number < kernels.size(); number++) {
            Object code = engine.code(KernelSource.step(kernels.get(number)));
            tasks.add(plain(code, quads, orders, memory.powers, values, memory.ancestors, memory.particles, number));
        }
        List<Layout> levels = shape.levels();
        for (int level = 0; level < levels.size(); level++) {
            Buffer members = level == 0 ? memory.particles : memory.records.get(level - 1);
            tasks.add(new Sdk.Task(
                    engine.code(KernelSource.weigh(shape.precision(), level == 0, engine.group())),
                    List.of(orders, memory.powers, members, memory.shares, memory.records.get(level), level),
                    Math.min(engine.group(), levels.get(level).quadsPerTile()),
                    levels.get(level).tiles() * shape.filters()));
        }
        return tasks;
    }

    private static Sdk.Task plain(Object code, int items, Object... arguments) {
        return new Sdk.Task(code, List.of(arguments), PLAIN_GROUP, Math.ceilDiv(items, PLAIN_GROUP));
    }
}
