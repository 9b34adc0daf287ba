package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.parameter.ParameterTransform;
import dev.mote.compile.parameter.StateAugmentation;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.StreamIds;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.BatchParameters;
import dev.mote.filter.system.FilterJob;
import dev.mote.program.Lists;
import dev.mote.program.array.HostArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Filters whose states are {@linkplain StateAugmentation augmented} with the parameters. They take the job's method, and a filter's bits do
 * not depend on the others. One thread uses it at a time.
 */
public final class AugmentedFilter implements AutoCloseable {
    private final StateAugmentation augmentation;
    private final double[] parameters;
    private final FilterJob job;
    private final FilterLoop run;
    private final int firstColumn;
    private @Nullable KernelShrinkage shrinkage;

    /**
     * One filter's particles, without their states.
     *
     * @param coordinates for each free parameter, each particle's
     */
    public record ParameterSample(double[][] coordinates, double[] logWeights) {}

    private AugmentedFilter(
            FilterJob plain,
            StateAugmentation augmentation,
            BatchParameters batch,
            Engine engine,
            String timeName,
            Consumer<String> notes,
            DoubleConsumer ess) {
        this.augmentation = augmentation;
        parameters = plain.parameters();
        CompiledModel compiled = plain.model()
                .compile(plain.compiled().precision(), plain.compiled().method(), augmentation);
        double[] unperturbed = augmentation.drawsFromPrior()
                ? parameters
                : augmentation.inputs(parameters, StateAugmentation.Perturbation.none(augmentation.dimension()));
        int filters = Math.max(1, batch.parameters().size());
        job = new FilterJob(
                plain.model(),
                compiled,
                unperturbed,
                plain.particles(),
                filters,
                plain.policy(),
                plain.seed(),
                new BatchParameters(Collections.nCopies(batch.parameters().size(), unperturbed), batch.streams()));
        firstColumn = compiled.columns().modelWidth() - augmentation.dimension();
        run = new FilterLoop(
                new Collector.Context(job, engine, timeName, -1, new double[0], notes),
                List.of(),
                estimate -> ess.accept(estimate.ess()));
    }

    /**
     * One filter that starts from the prior, and can {@link #shrink}. It throws if all its particles are ruled out.
     *
     * @param ess hears of each row's, in order, once the engine has finished it
     */
    public static AugmentedFilter fromPrior(
            FilterJob job,
            ParameterTransform transform,
            Engine engine,
            String timeName,
            Consumer<String> notes,
            DoubleConsumer ess) {
        return new AugmentedFilter(
                job,
                new StateAugmentation(transform.priors(), true),
                BatchParameters.REPLICATES,
                engine,
                timeName,
                notes,
                ess);
    }

    /** Some filters that {@linkplain #restart start} from given particles. Each may have a likelihood of zero. */
    public static AugmentedFilter of(
            FilterJob job,
            ParameterTransform transform,
            Engine engine,
            int filters,
            StreamIds streams,
            String timeName) {
        BatchParameters batch = new BatchParameters(Collections.nCopies(filters, job.parameters()), streams);

        return new AugmentedFilter(
                job, new StateAugmentation(transform.priors(), false), batch, engine, timeName, _ -> {}, _ -> {});
    }

    public StateAugmentation augmentation() {
        return augmentation;
    }

    /** Goes back to before the first row, with each filter's particles and their perturbation. */
    public void restart(List<ParameterSample> samples, List<StateAugmentation.Perturbation> perturbations, long seed) {
        flush();
        List<double[][]> members = new ArrayList<>();
        for (ParameterSample sample : samples) {
            double[][] columns = new double[firstColumn + augmentation.dimension()][];
            Arrays.fill(columns, new double[job.particles()]);
            System.arraycopy(sample.coordinates, 0, columns, firstColumn, augmentation.dimension());
            members.add(columns);
        }
        List<double[]> inputs = perturbations.stream()
                .map(perturbation -> augmentation.inputs(parameters, perturbation))
                .toList();
        FilterJob next = job.withSeed(seed)
                .withBatch(new BatchParameters(inputs, job.batch().streams()));
        List<double[]> logWeights =
                samples.stream().map(ParameterSample::logWeights).toList();
        run.system().resume(next, new double[samples.size()], cloud -> cloud.load(members, logWeights));
        run.restart(next, 0, 0);
    }

    /** Queues a row. */
    public void add(Row row, boolean moments) {
        withParametersInFaults(() -> run.add(row, moments));
    }

    /** Queues {@link KernelShrinkage} by a factor, between a row that was added with moments and the next. */
    public void shrink(double factor) {
        if (shrinkage == null) {
            shrinkage = new KernelShrinkage(run.system(), augmentation);
            run.moveAfterResampling(shrinkage::move);
        }
        shrinkage.prepare(factor);
    }

    /** Waits for the rows that were added, and returns each filter's log-likelihood of all so far. */
    public double[] logLikelihoods() {
        flush();
        return run.system().likelihood.each();
    }

    /** A copy of each filter's particles after the last row, in one transfer. A failed filter's coordinates may be anything. */
    public List<ParameterSample> samples() {
        flush();
        ParticleArrays arrays = run.system().cloud().view();
        Workspace workspace = run.system().workspace();
        Supplier<HostArray> readCoordinates =
                workspace.read(arrays.columns().columns(firstColumn, augmentation.dimension()));
        double[] logWeights = workspace.read(arrays.logWeights()).get().doubles(0);
        double[][] coordinates = readCoordinates.get().doubles();
        int padded = logWeights.length / job.replicates();
        return Lists.build(job.replicates(), filter -> {
            UnaryOperator<double[]> own =
                    all -> Arrays.copyOfRange(all, filter * padded, filter * padded + job.particles());
            return new ParameterSample(
                    Arrays.stream(coordinates).map(own).toArray(double[][]::new), own.apply(logWeights));
        });
    }

    @Override
    public void close() {
        run.close();
    }

    private ParameterSample copy(int filter) {
        double[][] coordinates = new double[augmentation.dimension()][];
        Arrays.setAll(coordinates, i -> run.system().cloud().column(filter, firstColumn + i));
        return new ParameterSample(coordinates, run.system().cloud().logWeights(filter));
    }

    private void flush() {
        withParametersInFaults(run::flush);
    }

    /** Does something, and adds to the message of any fault the parameters of the particle that it describes. */
    private void withParametersInFaults(Runnable work) {
        try {
            work.run();
        } catch (FilterException fault) {
            List<WeightSummary> latest = run.system().latest();
            for (int filter = 0; filter < latest.size(); filter++) {
                if (Double.isNaN(latest.get(filter).weightSum())) {
                    throw new FilterException(fault.getMessage() + firstFaultyParameters(copy(filter)));
                }
            }
            throw fault;
        }
    }

    private String firstFaultyParameters(ParameterSample sample) {
        for (int i = 0; i < sample.logWeights.length; i++) {
            if (!(sample.logWeights[i] < Double.POSITIVE_INFINITY)) {
                int particle = i;
                ParameterTransform transform = new ParameterTransform(augmentation.priors());
                double[] coordinates = Arrays.stream(sample.coordinates)
                        .mapToDouble(column -> column[particle])
                        .toArray();
                return " The first had "
                        + transform.describe(transform.at(coordinates).values()) + ".";
            }
        }
        return "";
    }
}
