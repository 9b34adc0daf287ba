package dev.mote.filter;

import dev.mote.FilterException;
import dev.mote.Precision;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.Selection;
import dev.mote.engine.Summary;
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
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cloud, and the accounts of its advances. Each advance is checked for failure and entered in the likelihood when the
 * engine has finished it, which may be several rows after it was ordered.
 */
final class Course implements AutoCloseable {
    final Likelihood likelihood;

    private final Engine engine;
    private final List<Entry> pending = new ArrayList<>();
    private Job job;
    private Cloud cloud;
    private @Nullable Selection order;
    private List<Summary> latest = List.of();
    private @Nullable Lineage lineage;
    private @Nullable Pass standStill;
    private Consumer<List<Summary>> witness = _ -> {};

    /** What an advance means for the likelihood. */
    enum Kind {
        COUNTED,
        /** It cannot have changed a weight, so its factor is exactly 1. */
        UNSCORED,
        /** Its weights will be thrown away. */
        PILOT
    }

    /**
     * What to do about one advance.
     *
     * @param where its row, as in "year 1903"
     * @param then runs once it is in the accounts
     */
    record Purpose(Kind kind, boolean moments, Supplier<String> where, Runnable then) {}

    private record Entry(List<Pass> passes, @Nullable Selection order, Purpose purpose) {}

    Course(Job job, Engine engine) {
        this.job = job;
        this.engine = engine;
        likelihood = new Likelihood(job.particles(), job.replicates());
        cloud = open();
    }

    /** The job, with as many particles as there are now. */
    Job job() {
        return job;
    }

    Cloud cloud() {
        return cloud;
    }

    /** Each replicate's summary of the last advance that is in the accounts. */
    List<Summary> latest() {
        return latest;
    }

    /** Has the resamplings from now on recorded. Each must be settled before another advance follows it. */
    void traceFromHere() {
        lineage = new Lineage(job.replicates(), job.particles());
    }

    /** Has each advance's summaries handed on as they reach the accounts. */
    void tell(Consumer<List<Summary>> taker) {
        witness = taker;
    }

    Lineage lineage() {
        return Objects.requireNonNull(lineage, "The parents were not asked for");
    }

    /** Notes that a replicate now has so many particles, each of weight 1. */
    void resampled(int replicate, int particles, Supplier<int[]> ancestors) {
        likelihood.resampled(replicate, particles);
        if (lineage != null) {
            lineage.add(replicate, ancestors.get());
        }
    }

    void resampleIfDue(Selection selection) {
        order = selection;
        cloud.resampleIfDue(selection);
    }

    void advance(List<Pass> passes, Purpose purpose) {
        cloud.advance(passes, purpose.moments);
        pending.add(new Entry(passes, order, purpose));
        order = null;
    }

    /**
     * Waits for the engine, and brings the accounts up to date.
     *
     * @throws FilterException at the first advance that failed
     */
    List<Summary> settle() {
        List<Entry> entries = List.copyOf(pending);
        pending.clear();
        List<List<Summary>> drained = entries.isEmpty() ? List.of() : cloud.drain();
        for (int i = 0; i < entries.size(); i++) {
            enter(entries.get(i), drained.get(i));
        }
        return latest;
    }

    /** Goes on in a new cloud, of another size. */
    void resize(int particles) {
        cloud.close();
        job = job.withParticles(particles);
        cloud = open();
    }

    /** Writes it as it is between rows, when only the model's own columns hold anything that lasts. */
    void save(DataOutput out) throws IOException {
        Precision precision = job.compiled().precision();
        out.writeInt(job.particles());
        likelihood.save(out);
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            Summary summary = latest.get(replicate);
            out.writeDouble(summary.top());
            out.writeDouble(summary.mass());
            out.writeDouble(summary.squares());
            Wire.write(out, summary.means());
            Wire.write(out, summary.variances());
            Wire.write(out, cloud.logWeights(replicate), precision);
            for (int column = 0; column < job.compiled().columns().model(); column++) {
                Wire.write(out, cloud.column(replicate, column), precision);
            }
        }
    }

    void restore(DataInput in) throws IOException {
        Precision precision = job.compiled().precision();
        int particles = in.readInt();
        if (particles != job.particles()) {
            resize(particles);
        }
        likelihood.restore(in);
        List<Summary> summaries = new ArrayList<>();
        List<double[]> logWeights = new ArrayList<>();
        List<double[][]> columns = new ArrayList<>();
        for (int replicate = 0; replicate < job.replicates(); replicate++) {
            summaries.add(
                    new Summary(in.readDouble(), in.readDouble(), in.readDouble(), Wire.doubles(in), Wire.doubles(in)));
            logWeights.add(Wire.reals(in, precision));
            double[][] own = new double[job.compiled().columns().model()][];
            for (int column = 0; column < own.length; column++) {
                own[column] = Wire.reals(in, precision);
            }
            columns.add(own);
        }
        load(columns, logWeights);
        latest = summaries;
    }

    /** Goes back to before the first row, with a job of the same shape. */
    void restart(Job next) {
        job = next;
        likelihood.restart(job.particles());
        latest = List.of();
        cloud.clear();
    }

    /** Goes on from some filters as they stood after a row, with a job of the same shape. */
    void resume(Job next, List<Batch.Member> members) {
        job = next;
        load(
                members.stream().map(Batch.Member::columns).toList(),
                members.stream().map(Batch.Member::logWeights).toList());
        for (int filter = 0; filter < members.size(); filter++) {
            likelihood.set(filter, members.get(filter).logLikelihood(), latest.get(filter));
        }
    }

    private void load(List<double[][]> columns, List<double[]> logWeights) {
        cloud.load(columns, logWeights);
        // An engine resamples from sums that it keeps of its last advance. One that changes nothing makes them again.
        standStill = standStill == null ? standStill() : standStill;
        boolean gauges = job.policy().gaugesEntropy();
        cloud.advance(gauges ? List.of(standStill, Chore.GAUGE.pass(job)) : List.of(standStill), gauges);
        latest = cloud.drain().getLast();
    }

    @Override
    public void close() {
        cloud.close();
    }

    private void enter(Entry entry, List<Summary> summaries) {
        List<Summary> before = latest;
        latest = summaries;
        Failures.check(job, cloud, entry.passes, before, summaries, entry.purpose.where);
        Type real = Type.real(job.compiled().precision());
        for (int replicate = 0; replicate < summaries.size(); replicate++) {
            if (entry.order != null && entry.order.isDue(replicate, before.get(replicate), real)) {
                int filter = replicate;
                resampled(
                        replicate,
                        job.particles(),
                        () -> cloud.ancestors(filter).orElseThrow());
            }
            if (entry.purpose.kind != Kind.PILOT) {
                likelihood.add(replicate, summaries.get(replicate), entry.purpose.kind == Kind.COUNTED);
            }
        }
        witness.accept(summaries);
        entry.purpose.then.run();
    }

    private Pass standStill() {
        KernelBuilder builder = new KernelBuilder(job.compiled().precision());
        List<Real> columns = IntStream.range(0, job.compiled().columns().model())
                .mapToObj(builder::column)
                .toList();
        Kernel kernel = builder.build("stand_still", builder.logWeight(), columns);
        return new Pass(kernel, List.of(Pass.Setting.of(new Interpreter(kernel.prologue()), new long[0])));
    }

    private Cloud open() {
        List<Kernel> kernels = new ArrayList<>(job.compiled().kernels());
        kernels.addAll(Chore.of(job));
        try {
            return engine.open(job.shape(), kernels);
        } catch (OutOfMemoryError e) {
            throw Capacity.exhausted(job, e);
        }
    }
}
