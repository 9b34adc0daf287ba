package dev.mote.filter.system;

import dev.mote.FilterException;
import dev.mote.Precision;
import dev.mote.checkpoint.BinaryFormat;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.weights.IdentityPass;
import dev.mote.filter.weights.Parents;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cloud, with the likelihood and the ancestors that its advances give. Each advance is checked for failure and
 * recorded when the engine has finished it, which may be several rows after it was queued.
 */
public final class ParticleSystem implements AutoCloseable {
    public final LikelihoodAccumulator likelihood;

    private final List<Queued> pending = new ArrayList<>();
    private FilterJob job;
    /** The first cloud, which owns the workspace. */
    private final Cloud first;

    private Cloud cloud;
    private long advances;
    private @Nullable ResamplingRequest request;
    private List<WeightSummary> latest = List.of();
    private @Nullable ParentRecorder parents;

    /** What an advance means for the likelihood. */
    public enum Kind {
        WEIGHTED,
        /** It cannot have changed a weight, so its factor is exactly 1. */
        UNWEIGHTED,
        /** Its weights will be thrown away, or have been counted already. */
        PILOT
    }

    /**
     * What to do about one advance.
     *
     * @param where its row, as in "year 1903"
     * @param then runs once it is recorded
     */
    public record Advance(Kind kind, boolean moments, Supplier<String> where, Runnable then) {}

    private record Queued(List<Pass> passes, @Nullable ResamplingRequest request, Advance advance) {}

    public ParticleSystem(FilterJob job, Engine engine) {
        this.job = job;

        likelihood = new LikelihoodAccumulator(job.particles(), job.replicates());
        first = open(engine::open);
        cloud = first;
    }

    /** The job, with as many particles as there are now. */
    public FilterJob job() {
        return job;
    }

    public Cloud cloud() {
        return cloud;
    }

    /** Each replicate's summary of the last advance that is recorded. */
    public List<WeightSummary> latest() {
        return latest;
    }

    public Workspace workspace() {
        return first.workspace();
    }

    /** How many have been queued. */
    public long advances() {
        return advances;
    }

    /** Has the parents of a row recorded, from here on. */
    public void recordParents() {
        parents = parents == null ? new ParentRecorder(workspace(), job) : parents;
        parents.startRow();
    }

    /** Those of the row that has just been queued. */
    public Parents parents() {
        return Objects.requireNonNull(parents, "The parents were not asked for").parents(cloud, job.particles());
    }

    void resampleIfDue(ResamplingRequest next) {
        request = next;
        cloud.resampleIfDue(next);
    }

    public void advance(List<Pass> passes, Advance advance) {
        cloud.advance(passes, advance.moments);
        advances++;
        if (parents != null && request != null && request.canResample()) {
            parents.add(cloud, job.shape());
        }
        pending.add(new Queued(passes, request, advance));
        request = null;
    }

    /**
     * Waits for the engine, and records what it has finished.
     *
     * @throws FilterException at the first advance that failed
     */
    public List<WeightSummary> synchronize() {
        recordAll(pending.isEmpty() ? List.of() : cloud.drain());
        return latest;
    }

    /** The same for the advances that the engine has finished, while it goes on with the others. */
    public void poll() {
        recordAll(cloud.poll());
    }

    /** Goes on in a new cloud, for the offspring of some ancestors of each replicate. They must then be loaded. */
    public void resample(List<int[]> ancestors) {
        int particles = ancestors.getFirst().length;
        for (int replicate = 0; replicate < ancestors.size(); replicate++) {
            likelihood.resampled(replicate, particles);
        }
        if (parents != null) {
            parents.add(ancestors, job.particles());
        }
        resize(particles);
    }

    /** Writes it as it is between rows, when only the model's own columns hold anything that lasts. */
    public void save(DataOutput out) throws IOException {
        Precision precision = job.compiled().precision();
        out.writeInt(job.particles());
        likelihood.save(out);
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            WeightSummary summary = latest.get(replicate);
            out.writeDouble(summary.maxLogWeight());
            out.writeDouble(summary.weightSum());
            out.writeDouble(summary.squaredWeightSum());
            BinaryFormat.write(out, summary.means());
            BinaryFormat.write(out, summary.variances());
            BinaryFormat.write(out, cloud.logWeights(replicate), precision);
            for (int column = 0; column < job.compiled().columns().modelWidth(); column++) {
                BinaryFormat.write(out, cloud.column(replicate, column), precision);
            }
        }
    }

    public void restore(DataInput in) throws IOException {
        Precision precision = job.compiled().precision();
        int particles = in.readInt();
        if (particles != job.particles()) {
            resize(particles);
        }
        likelihood.restore(in);
        List<double[]> means = new ArrayList<>();
        List<double[]> variances = new ArrayList<>();
        List<double[]> logWeights = new ArrayList<>();
        List<double[][]> columns = new ArrayList<>();
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            // The largest log-weight and the two sums are made again from the particles.
            in.readFully(new byte[WeightSummary.fields(0) * Double.BYTES]);
            means.add(BinaryFormat.doubles(in));
            variances.add(BinaryFormat.doubles(in));
            logWeights.add(BinaryFormat.reals(in, precision));
            double[][] own = new double[job.compiled().columns().modelWidth()][];
            for (int column = 0; column < own.length; column++) {
                own[column] = BinaryFormat.reals(in, precision);
            }
            columns.add(own);
        }
        cloud.load(columns, logWeights);
        sumWeights(() -> {});
        synchronize();
        latest = IntStream.range(0, job.replicates())
                .mapToObj(
                        replicate -> latest.get(replicate).withMoments(means.get(replicate), variances.get(replicate)))
                .toList();
    }

    /** Goes back to before the first row, with a job of the same shape. */
    public void restart(FilterJob next) {
        job = next;
        likelihood.restart(job.particles());
        latest = List.of();
        cloud.clear();
    }

    /**
     * Goes on from some filters as they stood after a row, with a job of the same shape. It does not wait.
     *
     * @param loader restarts the cloud from their particles
     */
    public void resume(FilterJob next, double[] logLikelihoods, Consumer<Cloud> loader) {
        job = next;
        loader.accept(cloud);
        sumWeights(() -> {
            for (int filter = 0; filter < logLikelihoods.length; filter++) {
                likelihood.set(filter, logLikelihoods[filter], latest.get(filter));
            }
        });
    }

    private void resize(int particles) {
        if (cloud != first) {
            cloud.close();
        }
        job = job.withParticles(particles);
        cloud = open(workspace()::open);
    }

    /** An engine resamples from sums that it keeps of its last advance. One that changes nothing makes them again. */
    private void sumWeights(Runnable then) {
        Pass identity = IdentityPass.of(
                job.compiled().precision(), job.compiled().columns().modelWidth());
        boolean needsEntropy = job.policy().needsEntropy();
        advance(
                needsEntropy ? List.of(identity, BookkeepingKernel.COPY_LOG_WEIGHT.pass(job)) : List.of(identity),
                new Advance(Kind.PILOT, needsEntropy, () -> "the row that it resumes from", then));
    }

    @Override
    public void close() {
        try (first) {
            if (cloud != first) {
                cloud.close();
            }
        }
    }

    /** Whether any advance has yet to be recorded. */
    public boolean hasPending() {
        return !pending.isEmpty();
    }

    private void recordAll(List<List<WeightSummary>> finished) {
        List<Queued> entries = List.copyOf(pending.subList(0, finished.size()));
        pending.subList(0, finished.size()).clear();
        try {
            for (int i = 0; i < entries.size(); i++) {
                record(entries.get(i), finished.get(i));
            }
        } catch (FilterException failure) {
            // A batch may start again, so nothing may stay queued.
            pending.clear();
            cloud.drain();
            throw failure;
        }
    }

    private void record(Queued entry, List<WeightSummary> summaries) {
        List<WeightSummary> before = latest;
        latest = summaries;
        FailureCheck.check(job, cloud, entry.passes, before, summaries, entry.advance.where);
        Type real = Type.real(job.compiled().precision());
        for (int replicate = 0; replicate < summaries.size(); replicate++) {
            if (entry.request != null && entry.request.isDue(before.get(replicate), real)) {
                likelihood.resampled(replicate, job.particles());
            }
            if (entry.advance.kind != Kind.PILOT) {
                likelihood.add(replicate, summaries.get(replicate), entry.advance.kind == Kind.WEIGHTED);
            }
        }

        entry.advance.then.run();
    }

    private Cloud open(BiFunction<BatchShape, List<Kernel>, Cloud> opener) {
        List<Kernel> kernels = new ArrayList<>(job.compiled().kernels());
        kernels.addAll(BookkeepingKernel.of(job));
        try {
            return opener.apply(job.shape(), kernels);
        } catch (OutOfMemoryError e) {
            throw MemoryCheck.exhausted(job, e);
        }
    }
}
