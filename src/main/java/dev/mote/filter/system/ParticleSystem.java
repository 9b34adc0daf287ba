package dev.mote.filter.system;

import dev.mote.FilterException;
import dev.mote.Precision;
import dev.mote.checkpoint.BinaryFormat;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Pass;
import dev.mote.program.Real;
import dev.mote.program.Type;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cloud, with the likelihood and the ancestors that its advances give. Each advance is checked for failure and
 * recorded when the engine has finished it, which may be several rows after it was queued.
 */
public final class ParticleSystem implements AutoCloseable {
    public final LikelihoodAccumulator likelihood;

    private final Engine engine;
    private final List<Queued> pending = new ArrayList<>();
    private FilterJob job;
    private Cloud cloud;
    private @Nullable ResamplingRequest request;
    private List<WeightSummary> latest = List.of();
    private @Nullable AncestorIndices ancestors;
    private @Nullable Pass identity;

    /** What an advance means for the likelihood. */
    public enum Kind {
        WEIGHTED,
        /** It cannot have changed a weight, so its factor is exactly 1. */
        UNWEIGHTED,
        /** Its weights will be thrown away. */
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
        this.engine = engine;
        likelihood = new LikelihoodAccumulator(job.particles(), job.replicates());
        cloud = open();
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

    /** Has the resamplings from now on recorded. Each must be synchronised before another advance follows it. */
    public void recordAncestors() {
        ancestors = new AncestorIndices(job.replicates(), job.particles());
    }

    public AncestorIndices ancestors() {
        return Objects.requireNonNull(ancestors, "The parents were not asked for");
    }

    /** Notes that a replicate now has so many particles, each of weight 1. */
    public void resampled(int replicate, int particles, Supplier<int[]> parents) {
        likelihood.resampled(replicate, particles);
        if (ancestors != null) {
            ancestors.add(replicate, parents.get());
        }
    }

    void resampleIfDue(ResamplingRequest next) {
        request = next;
        cloud.resampleIfDue(next);
    }

    public void advance(List<Pass> passes, Advance advance) {
        cloud.advance(passes, advance.moments);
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

    /** Goes on in a new cloud, of another size. */
    public void resize(int particles) {
        cloud.close();
        job = job.withParticles(particles);
        cloud = open();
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
        load(columns, logWeights);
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

    /** Goes on from some filters as they stood after a row, with a job of the same shape. */
    public void resume(FilterJob next, List<FilterSnapshot> snapshots) {
        job = next;
        load(
                snapshots.stream().map(FilterSnapshot::columns).toList(),
                snapshots.stream().map(FilterSnapshot::logWeights).toList());
        for (int filter = 0; filter < snapshots.size(); filter++) {
            likelihood.set(filter, snapshots.get(filter).logLikelihood(), latest.get(filter));
        }
    }

    private void load(List<double[][]> columns, List<double[]> logWeights) {
        cloud.load(columns, logWeights);
        // An engine resamples from sums that it keeps of its last advance. One that changes nothing makes them again.
        identity = identity == null ? identity() : identity;
        boolean needsEntropy = job.policy().needsEntropy();
        cloud.advance(
                needsEntropy ? List.of(identity, BookkeepingKernel.COPY_LOG_WEIGHT.pass(job)) : List.of(identity),
                needsEntropy);
        latest = cloud.drain().getLast();
    }

    @Override
    public void close() {
        cloud.close();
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
                int filter = replicate;
                resampled(
                        replicate,
                        job.particles(),
                        () -> cloud.ancestors(filter).orElseThrow());
            }
            if (entry.advance.kind != Kind.PILOT) {
                likelihood.add(replicate, summaries.get(replicate), entry.advance.kind == Kind.WEIGHTED);
            }
        }

        entry.advance.then.run();
    }

    private Pass identity() {
        KernelBuilder builder = new KernelBuilder(job.compiled().precision());
        List<Real> columns = IntStream.range(0, job.compiled().columns().modelWidth())
                .mapToObj(builder::column)
                .toList();
        Kernel kernel = builder.build("identity", builder.logWeight(), columns);
        return new Pass(kernel, List.of(Pass.Setting.of(new Interpreter(kernel.prologue()), new long[0])));
    }

    private Cloud open() {
        List<Kernel> kernels = new ArrayList<>(job.compiled().kernels());
        kernels.addAll(BookkeepingKernel.of(job));
        try {
            return engine.open(job.shape(), kernels);
        } catch (OutOfMemoryError e) {
            throw MemoryCheck.exhausted(job, e);
        }
    }
}
