package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.compile.Backward;
import dev.mote.engine.Heap;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The smoothers for one run: which fit its model and its memory, and which is best. */
public final class Smoothers {
    private static final int KILOBYTE = 1000;

    private final Collector.Scene scene;
    private final Job job;
    private final Wish wish;
    private final Backward kernels;

    public Smoothers(Collector.Scene scene, Wish wish) {
        this.scene = scene;
        this.wish = wish;
        job = scene.job();
        kernels = new Backward(job.model(), job.compiled().precision());
    }

    /** Rows without end need a fixed lag. Where every state is marginalised, the one path is exact. */
    public Smoothing best() {
        if (scene.rows() < 0 && !wish.keepsPaths()) {
            return Smoothing.FIXED_LAG;
        }
        int states = job.compiled().facts().stateCount();
        boolean isKalman = job.compiled().columns().variances().keySet().stream()
                        .filter(column -> column < states)
                        .count()
                == states;
        return isKalman || kernels.objection().isPresent() ? Smoothing.PATHS : Smoothing.FFBS;
    }

    /**
     * Makes a smoother.
     *
     * @throws InputException if the model does not allow it, or it would not fit in memory
     */
    public Collector open(Smoothing method) {
        objection(method).ifPresent(reason -> {
            throw new InputException("--method " + method + " " + reason + ". These fit: " + fitting() + ".");
        });
        requireRoom(method);
        return switch (method) {
            case FFBS -> new BackwardSampler(scene, wish, kernels);
            case TWO_FILTER -> new TwoFilterSmoother(scene, wish, kernels);
            case FIXED_LAG -> throw new IllegalStateException();
            case PATHS -> throw new IllegalStateException();
        };
    }

    private Optional<String> objection(Smoothing method) {
        if (wish.keepsPaths() && (method == Smoothing.TWO_FILTER || method == Smoothing.FIXED_LAG)) {
            return Optional.of("estimates each row by itself, so it has no whole paths to give");
        }
        return method == Smoothing.FFBS || method == Smoothing.TWO_FILTER
                ? kernels.objection()
                        .map(reason -> "needs the transition's density, and this model has none: " + reason)
                : Optional.empty();
    }

    private String fitting() {
        return String.join(", ", allowed().stream().map(Smoothing::toString).toList());
    }

    private List<Smoothing> allowed() {
        List<Smoothing> allowed = new ArrayList<>(List.of(Smoothing.values()));
        allowed.removeIf(method -> objection(method).isPresent());
        return allowed;
    }

    private void requireRoom(Smoothing method) {
        long needed = bytes(method);
        // On the CPU, two generations of particles and their weights share the heap.
        long filter = (long) job.particles() * job.replicates() * (2L * job.width() + 2) * Double.BYTES;
        long room = Math.max(0, Heap.slots(KILOBYTE) * KILOBYTE - filter);
        if (needed > room) {
            List<String> others = allowed().stream()
                    .filter(other -> bytes(other) < needed)
                    .map(other -> other + " (" + size(bytes(other)) + ")")
                    .toList();
            throw new InputException(
                    "--method " + method + " would keep " + size(needed) + " of history, and there is room for "
                            + size(room) + ". "
                            + (others.isEmpty() ? "" : "These need less: " + String.join(", ", others) + ". ")
                            + "Fewer particles" + (method == Smoothing.FIXED_LAG ? " or a shorter lag" : " or paths")
                            + " need less, and MOTE_JAVA_OPTS=-Xmx... gives Java more.");
        }
    }

    private long bytes(Smoothing method) {
        long rows = Math.max(1, scene.rows());
        int shown = job.compiled().columns().shown();
        // The paths under way, their challengers, and the engine's copies of both.
        double perPath =
                Double.BYTES * (12.0 * job.compiled().columns().model() + (wish.keepsPaths() ? rows * shown : 0));
        return switch (method) {
            case FFBS -> (long) (History.bytes(job, rows) + perPath * wish.paths());
            case TWO_FILTER -> History.bytes(job, rows + 12);
            case FIXED_LAG -> 0;
            case PATHS -> 0;
        };
    }

    private static String size(long bytes) {
        List<String> units = List.of("bytes", "kB", "MB", "GB", "TB", "PB", "EB");
        int unit = 0;
        double size = bytes;
        for (; size >= KILOBYTE; unit++) {
            size /= KILOBYTE;
        }
        return String.format(Locale.ROOT, size < 10 && unit > 0 ? "%.1f %s" : "%.0f %s", size, units.get(unit));
    }
}
