package dev.mote.filter.variance;

import dev.mote.Precision;
import dev.mote.checkpoint.BinaryFormat;
import dev.mote.data.Row;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.collect.Statistic;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.AncestorLag;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adds Monte Carlo standard errors to each row's estimate, from the particles' ancestry. */
public final class StandardErrorCollector implements Collector.Stateful {
    /** Each is NaN where too few ancestors survive to tell. */
    public static final Statistic MEAN_ERROR = new Statistic("se", Statistic.Subject.QUANTITY, true);

    /** That of the rows so far. It is NaN with replicates too, whose own spread tells it. */
    public static final Statistic LOG_LIKELIHOOD_ERROR =
            new Statistic("log_likelihood_se", Statistic.Subject.FILTER, false);

    /** A node of 24, two Eves of 16 each, a weight and its prefix sum, and a first offspring. */
    private static final int BYTES_PER_PARTICLE = 76;

    private final Context context;
    private final AncestorLag lag;
    private @Nullable GenealogyVariance variance;
    private GenealogyVariance.@Nullable Stored restored;
    private GenealogyVariance.Result latest;
    private long rows;
    private boolean hasBlanks;
    private boolean hasNotedRange;

    public StandardErrorCollector(Context context, AncestorLag lag) {
        this.context = context;
        this.lag = lag;
        int columns = context.job().compiled().columns().outputWidth();
        latest = new GenealogyVariance.Result(
                new FilterMeanVariance.Errors(new int[columns], new double[columns]),
                context.job().replicates() == 1 ? 0 : Double.NaN);
    }

    @Override
    public List<Output> outputs() {
        return List.of(new Output(MEAN_ERROR, () -> latest.means().errors()), new Output(LOG_LIKELIHOOD_ERROR, () ->
                new double[] {latest.likelihoodError()}));
    }

    @Override
    public boolean needsParents() {
        return true;
    }

    @Override
    public boolean needsMoments() {
        return true;
    }

    @Override
    public long bytesPerParticle() {
        return BYTES_PER_PARTICLE + (long) Long.BYTES * latest.means().errors().length;
    }

    @Override
    public void beforeResampling(Particles particles) {
        variance(particles).setProbabilities(particles.resident());
    }

    @Override
    public Consumer<RowEstimate> collect(Particles particles, Row row) {
        Supplier<GenealogyVariance.Result> queued =
                variance(particles).add(particles.resident(), particles.residentParents(), ++rows);
        return estimate -> {
            boolean wasKnown = !Double.isNaN(latest.likelihoodError());
            latest = queued.get();
            if (wasKnown && Double.isNaN(latest.likelihoodError())) {
                note(estimate, "the log-likelihood's standard error");
            }
            BitSet outOfRange = latest.means().outOfRange();
            if (!hasNotedRange && !outOfRange.isEmpty()) {
                hasNotedRange = true;
                noteRange(estimate, context.job().compiled().facts().columns().get(outOfRange.nextSetBit(0)));
            }
            if (!hasBlanks
                    && Arrays.stream(latest.means().errors())
                                    .filter(Double::isNaN)
                                    .count()
                            > outOfRange.cardinality()) {
                hasBlanks = true;
                note(estimate, "a mean's standard error, which is left blank wherever that is so");
            }
        };
    }

    @Override
    public String tag() {
        return "ErrorBars";
    }

    @Override
    public void save(DataOutput out) throws IOException {
        GenealogyVariance.Stored stored = Objects.requireNonNull(variance).download();
        out.writeLong(rows);
        out.writeDouble(latest.likelihoodError());
        out.writeBoolean(hasBlanks);
        BinaryFormat.write(out, stored.resamplings());
        BinaryFormat.write(out, stored.depths());
        stored.likelihood().write(out);
        for (int column = 0; column < latest.means().errors().length; column++) {
            out.writeInt(latest.means().lags()[column]);
            out.writeDouble(latest.means().errors()[column]);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        rows = in.readLong();
        double likelihoodError = in.readDouble();
        hasBlanks = in.readBoolean();
        restored = new GenealogyVariance.Stored(
                BinaryFormat.doubles(in), BinaryFormat.doubles(in), LogLikelihoodVariance.Stored.read(in));
        int[] lags = new int[latest.means().errors().length];
        double[] errors = new double[lags.length];
        for (int column = 0; column < lags.length; column++) {
            lags[column] = in.readInt();
            errors[column] = in.readDouble();
        }
        latest = new GenealogyVariance.Result(new FilterMeanVariance.Errors(lags, errors), likelihoodError);
    }

    @Override
    public void resume(Particles particles, RowEstimate last) {
        WeightedParticles resident = particles.resident();
        variance = new GenealogyVariance(resident.workspace(), lag, resident.count(), rows, latest, restored);
        variance.setProbabilities(resident);
        restored = null;
    }

    /** The first row's parents are as many as the job starts with, whatever its pilots make of that. */
    private GenealogyVariance variance(Particles particles) {
        if (variance == null) {
            variance = new GenealogyVariance(
                    particles.resident().workspace(),
                    lag,
                    context.job().particles() * context.job().replicates(),
                    0,
                    latest,
                    null);
        }
        return variance;
    }

    private void noteRange(RowEstimate estimate, String name) {
        boolean isFloat32 = context.job().compiled().precision() == Precision.FLOAT32;
        context.notes()
                .accept("At " + context.timeName() + " " + estimate.row().label() + ", the variance of '" + name
                        + "' is too large or too small for its precision, so its sd is wrong and its standard error is left blank. Give it other units"
                        + (isFloat32 ? ", or use " + Options.PRECISION.with(Precision.FLOAT64) : "") + ".");
    }

    private void note(RowEstimate estimate, String what) {
        context.notes()
                .accept("At " + context.timeName() + " " + estimate.row().label()
                        + ", too few ancestors survive to tell "
                        + what + ". Use more particles"
                        + (lag instanceof AncestorLag.Fixed
                                ? ", a shorter " + Audience.choose("--error-lag", "lag")
                                : "")
                        + " or " + Options.REPLICATES + ".");
    }
}
