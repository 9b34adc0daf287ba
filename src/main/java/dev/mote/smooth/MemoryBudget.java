package dev.mote.smooth;

import dev.mote.EngineKind;
import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.MemoryCheck;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The memory that a smoother may take in the Java heap and on any device, and the refusals of one that needs more. */
final class MemoryBudget {
    private static final int KILOBYTE = 1000;

    private final Collector.Context context;
    private final SmootherOptions options;
    private final Smoothing method;
    private final List<Smoothing> usable;
    private final SmootherMemory memory;
    private final long heap;
    /** What a device has free at the first row, less what the filter may yet take. It is empty if the arrays are in the heap. */
    private OptionalLong device = OptionalLong.empty();

    /** Those of the series, or so far of a stream. It is 0 before the first. */
    private long rows;

    /** Takes the methods that the model allows, and the bytes of the heap that the smoother and the filter may use. */
    MemoryBudget(
            Collector.Context context, SmootherOptions options, Smoothing method, List<Smoothing> usable, long heap) {
        this.context = context;
        this.options = options;
        this.method = method;
        this.usable = usable;
        FilterJob job = context.job();
        memory = new SmootherMemory(job, context.rows(), options);
        // On the CPU, two generations of particles and their weights share the heap.
        this.heap = Math.max(0, heap - SmootherMemory.maxParticles(job) * (2L * job.width() + 2) * Double.BYTES);
    }

    /** Takes the rows so far, before the last of them is stored. It throws {@link InputException} if the method does not fit. */
    void require(Workspace workspace, long rowsSoFar) {
        boolean isFirst = rows == 0;
        if (isFirst) {
            long growth = filterGrowth();
            device = workspace.deviceBytesFree().stream()
                    .map(free -> Math.max(0, free - growth))
                    .findAny();
        }
        rows = context.rows() < 0 ? rowsSoFar : Math.max(1, context.rows());
        // A stream's tree is held to its real size, by maxNodes.
        if ((isFirst || (context.rows() < 0 && keepsHistory(method))) && !fits(method)) {
            throw refusal(isFirst);
        }
    }

    /** The bytes of a device that a history may take. */
    long historyRoom() {
        return device.isEmpty()
                ? Long.MAX_VALUE
                : (long) (device.getAsLong() - need(method).working());
    }

    /** The most nodes that an ancestry tree may have now. */
    long maxNodes() {
        SmootherMemory.Need need = need(method);
        double room = (device.isPresent() ? device.getAsLong() : heap - need.host()) - need.working();
        return (long) (room / AncestryTree.bytesPerNode(memory.columnBytes()));
    }

    /** The refusal of a run that has outgrown its estimate: in the heap if there is a cause, and otherwise on its engine. */
    InputException outgrown(RowTime at, @Nullable OutOfMemoryError cause) {
        String orPaths = options.keepsPaths() ? " or paths" : "";
        String fixedLag = Options.SMOOTHING.with(Smoothing.FIXED_LAG) + " or fewer particles" + orPaths;
        String what =
                switch (method) {
                    case FIXED_LAG -> "rows that wait for " + Options.LAG.with(options.lag());
                    case PATHS -> "ancestors that " + Options.SMOOTHING.with(method) + " keeps";
                    case FFBS, TWO_FILTER -> "history that " + Options.SMOOTHING.with(method) + " keeps";
                };
        boolean isDevice = cause == null && device.isPresent();
        String message = at.at(
                context,
                "the " + what + " outgrew "
                        + (isDevice ? "the memory of " + context.engine().device() : "Java's memory")
                        + ". Use " + (method == Smoothing.FIXED_LAG ? "a shorter lag or fewer particles" : fixedLag)
                        + ". " + advice(isDevice));
        return cause == null ? new InputException(message) : new InputException(message, cause);
    }

    private static boolean keepsHistory(Smoothing kind) {
        return kind == Smoothing.FFBS || kind == Smoothing.TWO_FILTER;
    }

    private SmootherMemory.Need need(Smoothing kind) {
        return memory.need(kind, rows);
    }

    private boolean fits(Smoothing kind) {
        return fitsDevice(kind) && need(kind).total() <= room(kind);
    }

    private boolean fitsDevice(Smoothing kind) {
        return device.isEmpty() || onDevice(kind) <= device.getAsLong();
    }

    /** The least that must be on a device at once. A history needs one row there. */
    private double onDevice(Smoothing kind) {
        return need(kind).working()
                + (keepsHistory(kind) ? memory.historyRow() : need(kind).stored());
    }

    /** The heap, and as much of any device as a method would use. */
    private double room(Smoothing kind) {
        return heap
                + Math.min(
                        (double) device.orElse(0),
                        need(kind).stored() + need(kind).working());
    }

    /** A filter that changes its size opens a second cloud beside its first. */
    private long filterGrowth() {
        FilterJob job = context.job();
        long each = MemoryCheck.extraBytes(job, true)
                + (job.maxParticles() > job.particles()
                        ? MemoryCheck.cloudBytes(job.compiled().precision(), job.width())
                        : 0);
        return SmootherMemory.maxParticles(job) * each;
    }

    private InputException refusal(boolean isFirst) {
        double needed = need(method).total();
        String others = usable.stream()
                .filter(other -> fits(other) || need(other).total() <= needed / 2)
                .map(other -> Audience.word(other) + " (" + size(need(other).total()) + ")")
                .collect(Collectors.joining(", "));
        boolean isDevice = !fitsDevice(method);
        String excess;
        if (isDevice) {
            excess = " would keep " + size(onDevice(method)) + " on "
                    + context.engine().device() + ", which has room for " + size((double) device.orElseThrow());
        } else if (isFirst) {
            excess = " would keep " + size(needed) + " of history, and there is room for " + size(room(method));
        } else {
            excess = " has room for " + size(room(method)) + " of history, which " + rows
                    + " rows of the stream have outgrown";
        }
        return new InputException(Options.SMOOTHING.with(method) + excess + ". "
                + (others.isEmpty() ? "" : "These need less: " + others + ". ")
                + "Fewer particles" + (method == Smoothing.FIXED_LAG ? " or a shorter lag" : " or paths")
                + " need less, and " + advice(isDevice));
    }

    private static String advice(boolean isDevice) {
        return isDevice
                ? Options.ENGINE.with(EngineKind.SIMD) + " gives the same result in the host's memory."
                : Audience.choose("MOTE_JAVA_OPTS=", "") + "-Xmx... gives Java more.";
    }

    private static String size(double bytes) {
        List<String> units = List.of("bytes", "kB", "MB", "GB", "TB", "PB", "EB");
        int unit = 0;
        double size = bytes;
        for (; size >= KILOBYTE && unit < units.size() - 1; unit++) {
            size /= KILOBYTE;
        }
        return String.format(Locale.ROOT, size < 10 && unit > 0 ? "%.1f %s" : "%.0f %s", size, units.get(unit));
    }
}
