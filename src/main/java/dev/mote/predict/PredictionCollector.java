package dev.mote.predict;

import dev.mote.Calibration;
import dev.mote.InputException;
import dev.mote.checkpoint.BinaryFormat;
import dev.mote.compile.model.CompiledModel;
import dev.mote.data.Row;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.collect.Statistic;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds to each row's estimate the one-step predictive distribution of its observations, and their PITs. */
public final class PredictionCollector implements Collector.Stateful {
    public static final Statistic MEAN = column("predicted_mean");
    public static final Statistic SD = column("predicted_sd");

    /** The probability integral transform, which is NaN for a blank cell. */
    public static final Statistic PIT = column("pit");

    private static final Statistic ROWS = new Statistic("rows", Statistic.Subject.OBSERVATION, false);
    private static final Statistic BELOW = new Statistic("below", Statistic.Subject.OBSERVATION, false);
    private static final Statistic ABOVE = new Statistic("above", Statistic.Subject.OBSERVATION, false);
    private static final Statistic CORRELATION = new Statistic("autocorrelation", Statistic.Subject.OBSERVATION, false);

    /** Each observation takes one of a launch's arguments, and two sums in registers. */
    private static final int RANKED_AT_ONCE = 8;

    private final Context context;
    private final PredictiveSampler sampler;
    private final int firstColumn;
    private long rows;
    private MarginalSummary marginals = new MarginalSummary(new double[0], new double[0], new double[0][]);
    private double[] pits = {};
    private final PitStatistics[] pitStatistics;

    /**
     * Compiles the kernels that draw the observations.
     *
     * @throws InputException if the model does not say how to
     */
    public PredictionCollector(Context context) {
        this.context = context;
        FilterJob job = context.job();
        CompiledModel kernels;
        try {
            kernels = job.model().compileSimulation(job.compiled().precision());
        } catch (InputException e) {
            throw new InputException(
                    Options.PREDICTIONS + " needs to draw the observations. "
                            + Audience.choose("The table's log_predictive", "Estimate.logPredictive()")
                            + " still scores each row.\n" + e.getMessage(),
                    e);
        }
        sampler = new PredictiveSampler(context, kernels, "predictions");
        firstColumn = kernels.facts().columns().size();
        pitStatistics = new PitStatistics[kernels.facts().observations().size()];
        Arrays.fill(pitStatistics, PitStatistics.EMPTY);
    }

    public static Statistic quantile(double probability) {
        return column("predicted_" + Statistic.quantileName(probability));
    }

    /** Each observation's calibration over the rows up to an estimate's, or none if it has no predictions. */
    public static List<Calibration> calibrations(RowEstimate estimate) {
        List<double[]> sums = Stream.of(ROWS, BELOW, ABOVE, CORRELATION)
                .flatMap(each -> estimate.output(each).stream())
                .toList();
        return IntStream.range(0, sums.isEmpty() ? 0 : sums.getFirst().length)
                .mapToObj(i -> new Calibration(
                        (long) sums.get(0)[i], (long) sums.get(1)[i], (long) sums.get(2)[i], sums.get(3)[i]))
                .toList();
    }

    @Override
    public List<Output> outputs() {
        List<Output> outputs = new ArrayList<>();
        outputs.add(new Output(MEAN, () -> marginals.means()));
        outputs.add(new Output(SD, () -> marginals.sds()));
        double[] probabilities = context.probabilities();
        IntStream.range(0, probabilities.length)
                .forEach(k -> outputs.add(new Output(quantile(probabilities[k]), () -> quantiles(k))));
        outputs.add(new Output(PIT, () -> pits));
        outputs.add(output(ROWS, own -> (double) own.rows()));
        outputs.add(output(BELOW, own -> (double) own.below()));
        outputs.add(output(ABOVE, own -> (double) own.above()));
        outputs.add(output(CORRELATION, PitStatistics::autocorrelation));
        return outputs;
    }

    @Override
    public long bytesPerParticle() {
        return sampler.bytesPerParticle();
    }

    @Override
    public Consumer<RowEstimate> collect(Particles particles, Row row) {
        Supplier<MarginalSummary> predicted = sampler.advance(particles, row, firstColumn, context.probabilities());
        Supplier<HostArray> ranks = rank(wrapped(row.observations()));
        double total = (double) sampler.draws().totalWeight();
        SplittableRandom ties = new SplittableRandom(context.job().seedFor("ties") + rows++);
        sampler.startFrom(particles, rows, row);
        return _ -> {
            marginals = predicted.get();
            long[] weights = ranks.get().longs(0);
            pits = new double[row.observations().length];
            for (int i = 0; i < pits.length; i++) {
                // P(Y < y) + u·P(Y = y). The uniform u spreads a count over its own step, so that counts give uniforms
                // too.
                double pit = ((double) weights[2 * i] + ties.nextDouble() * (double) weights[2 * i + 1]) / total;
                pits[i] = Double.isNaN(row.observations()[i]) ? Double.NaN : pit;
                pitStatistics[i] = Double.isNaN(pits[i]) ? pitStatistics[i] : pitStatistics[i].with(pit);
            }
        };
    }

    @Override
    public void resume(Particles particles, RowEstimate last) {
        sampler.startFrom(particles, rows, last.row());
    }

    @Override
    public String tag() {
        return "Predictor";
    }

    @Override
    public void save(DataOutput out) throws IOException {
        out.writeLong(rows);
        BinaryFormat.write(out, context.probabilities());
        BinaryFormat.write(out, marginals.means());
        BinaryFormat.write(out, marginals.sds());
        BinaryFormat.write(out, pits);
        for (int i = 0; i < pits.length; i++) {
            BinaryFormat.write(out, marginals.quantiles()[i]);
            pitStatistics[i].save(out);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        rows = in.readLong();
        boolean hasSameProbabilities = Arrays.equals(BinaryFormat.doubles(in), context.probabilities());
        double[] means = BinaryFormat.doubles(in);
        double[] sds = BinaryFormat.doubles(in);
        pits = BinaryFormat.doubles(in);
        double[][] quantiles = new double[pits.length][];

        for (int i = 0; i < pits.length; i++) {
            double[] saved = BinaryFormat.doubles(in);
            quantiles[i] = hasSameProbabilities ? saved : new double[0];
            pitStatistics[i] = PitStatistics.read(in);
        }
        marginals = new MarginalSummary(means, sds, quantiles);
    }

    @Override
    public void close() {
        sampler.close();
    }

    private static Statistic column(String name) {
        return new Statistic(name, Statistic.Subject.OBSERVATION, true);
    }

    private Output output(Statistic statistic, ToDoubleFunction<PitStatistics> value) {
        return new Output(
                statistic, () -> Arrays.stream(pitStatistics).mapToDouble(value).toArray());
    }

    /** They are NaN at a row for which none were found. */
    private double[] quantiles(int k) {
        return Arrays.stream(marginals.quantiles())
                .mapToDouble(own -> k < own.length ? own[k] : Double.NaN)
                .toArray();
    }

    /** Angles are drawn from (−π, π], and a file may hold them in any other range. */
    private double[] wrapped(double[] observed) {
        CompiledModel.Facts facts = context.job().compiled().facts();
        return IntStream.range(0, observed.length)
                .mapToDouble(i ->
                        facts.angleObservations().contains(facts.observations().get(i))
                                ? Math.IEEEremainder(observed[i], 2 * Math.PI)
                                : observed[i])
                .toArray();
    }

    /** For each observation, the weight of the draws below it, and then that of those equal to it. */
    private Supplier<HostArray> rank(double[] observed) {
        WeightedParticles draws = sampler.draws();
        Workspace workspace = draws.workspace();
        Integers sums = workspace.longs(1, Math.max(1, 2 * observed.length));
        for (int start = 0; start < observed.length; start += RANKED_AT_ONCE) {
            int first = start;
            workspace.forEach("rank_observations", draws.count(), (loop, i) -> {
                IntValue weight = draws.fixedWeight(i);
                for (int own = first; own < Math.min(observed.length, first + RANKED_AT_ONCE); own++) {
                    RealValue draw = draws.columns().get(firstColumn + own, i);
                    RealValue value = loop.real(observed[own]);
                    sums.add(2 * own, weight.times(draw.below(value)));
                    sums.add(2 * own + 1, weight.times(draw.is(value)));
                }
            });
        }
        return workspace.take(sums);
    }
}
