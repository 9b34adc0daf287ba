package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.Smoothing;
import dev.mote.compile.BackwardKernels;
import dev.mote.engine.HeapCapacity;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import java.io.DataInput;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses and opens a smoother that suits a run's model and memory. */
public final class SmootherFactory {
    private static final int KILOBYTE = 1000;

    private final Collector.Context context;
    private final SmootherOptions options;
    private final BackwardKernels kernels;
    private final long heap;

    public SmootherFactory(Collector.Context context, SmootherOptions options) {
        this(context, options, HeapCapacity.slots(KILOBYTE) * KILOBYTE);
    }

    /** Takes the bytes that the smoother and the filter may use. */
    SmootherFactory(Collector.Context context, SmootherOptions options, long heap) {
        this.context = context;
        this.options = options;
        FilterJob job = context.job();
        kernels = new BackwardKernels(job.model(), job.compiled().precision());
        this.heap = heap;
    }

    /** A stream needs a fixed lag. If every state is marginalised, genealogy tracing is the exact Kalman smoother. */
    public Smoothing defaultMethod() {
        if (context.rows() < 0 && !options.keepsPaths()) {
            return Smoothing.FIXED_LAG;
        }
        boolean isKalman = IntStream.range(0, context.job().compiled().facts().stateCount())
                .allMatch(context.job().compiled().columns().variances()::containsKey);
        return isKalman || kernels.whyNoDensity().isPresent() ? Smoothing.PATHS : Smoothing.FFBS;
    }

    /** Throws {@link InputException} if the model does not allow the method. One that would not fit in memory is refused at the first row, when the engine's free memory is known. */
    public Collector open(Smoothing method) {
        requireUsable(method, kernels, options.keepsPaths());
        MemoryBudget budget = new MemoryBudget(
                context,
                options,
                method,
                usableMethods(kernels, options.keepsPaths()).toList(),
                heap);
        return switch (method) {
            case FFBS -> new BackwardSampler(context, options, budget, kernels);
            case TWO_FILTER -> new TwoFilterSmoother(context, options, budget, kernels);
            case FIXED_LAG -> new FixedLagSmoother(context, options, budget);
            case PATHS -> new GenealogySmoother(context, options, budget);
        };
    }

    /** Throws what {@link #open} would for any data. */
    public static void requireUsable(Smoothing method, FilterJob job, boolean keepsPaths) {
        requireUsable(method, new BackwardKernels(job.model(), job.compiled().precision()), keepsPaths);
    }

    private static void requireUsable(Smoothing method, BackwardKernels kernels, boolean keepsPaths) {
        whyUnusable(method, kernels, keepsPaths).ifPresent(reason -> {
            String usable =
                    usableMethods(kernels, keepsPaths).map(Audience::word).collect(Collectors.joining(", "));
            throw new InputException(Options.SMOOTHING.with(method) + " " + reason + ". These fit: " + usable + ".");
        });
    }

    /** Reads the lag from the section that a fixed-lag smoother has saved. */
    public static int savedLag(DataInput section) throws IOException {
        int lag = section.readInt();
        while (section.skipBytes(Integer.MAX_VALUE) > 0) {
            // A section must be read to its end.
        }
        return lag;
    }

    private static Optional<String> whyUnusable(Smoothing method, BackwardKernels kernels, boolean keepsPaths) {
        if (keepsPaths && (method == Smoothing.TWO_FILTER || method == Smoothing.FIXED_LAG)) {
            return Optional.of("estimates each row by itself, so it has no whole paths to give");
        }
        return method == Smoothing.FFBS || method == Smoothing.TWO_FILTER
                ? kernels.whyNoDensity()
                        .map(reason -> "needs the transition's density, and this model has none: " + reason)
                : Optional.empty();
    }

    private static Stream<Smoothing> usableMethods(BackwardKernels kernels, boolean keepsPaths) {
        return Stream.of(Smoothing.values())
                .filter(method -> whyUnusable(method, kernels, keepsPaths).isEmpty());
    }
}
