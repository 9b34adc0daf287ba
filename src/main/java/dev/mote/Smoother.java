package dev.mote;

import dev.mote.option.Options;
import dev.mote.run.FilterSpec;
import dev.mote.run.SmoothingRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Estimates the state at each row from later rows too. It runs a {@link ParticleFilter}, and takes its engine, seed,
 * quantiles and exceptions from that. It is immutable.
 *
 * <p>If the filter {@linkplain ParticleFilter#save saves} or {@linkplain ParticleFilter#resume resumes}, the method must be
 * {@link Smoothing#FIXED_LAG}, which is then the default, as is the checkpoint's lag. A run ends by giving the rows that
 * still wait, from the rows there are. A run that resumes it begins by giving those rows again, with their full lag.
 *
 * {@snippet :
 * SmoothResult smoothed = Smoother.of(ParticleFilter.of(model).seed(1)).run(data);
 * double[] level = smoothed.mean("level");
 * }
 */
public final class Smoother {
    private final FilterSpec spec;

    private Smoother(FilterSpec spec) {
        this.spec = spec;
    }

    /** Returns a smoother with the default settings. */
    public static Smoother of(ParticleFilter filter) {
        return new Smoother(filter.spec());
    }

    /** Sets the method. The default is the best that the model allows, and a fixed lag for {@linkplain Data#live live} data. */
    public Smoother method(Smoothing chosen) {
        return new Smoother(spec.with(Options.SMOOTHING, chosen));
    }

    /** Sets how many paths are sampled. The default is the number of particles, but from 1000 to 10,000. */
    public Smoother paths(int count) {
        return new Smoother(spec.with(Options.PATHS, count));
    }

    /** Sets how many later rows {@link Smoothing#FIXED_LAG} waits for, and makes that the default method. Without it, 20. */
    public Smoother lag(int rows) {
        return new Smoother(spec.with(Options.LAG, rows));
    }

    /** Asks for the sampled paths themselves, which {@link SmoothedRow#paths} then gives. */
    public Smoother keepPaths() {
        return new Smoother(spec.with(Options.KEEP_PATHS, true));
    }

    /** Smooths the data, and keeps every row's estimate. */
    public SmoothResult run(Data data) {
        List<SmoothedRow> rows = new ArrayList<>();
        return new SmoothResult(smooth(data, rows::add), rows);
    }

    /** Smooths the data, and hands each row's estimate on in order. With a fixed lag, that is as soon as it is known. */
    public SmoothSummary run(Data data, Consumer<SmoothedRow> eachRow) {
        return new SmoothSummary(smooth(data, Objects.requireNonNull(eachRow)));
    }

    FilterSpec spec() {
        return spec;
    }

    private SmoothingRun.Outcome smooth(Data data, Consumer<SmoothedRow> eachRow) {
        return SmoothingRun.run(spec, data.mapped(), (names, row) -> eachRow.accept(new SmoothedRow(names, row)));
    }
}
