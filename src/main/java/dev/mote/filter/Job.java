package dev.mote.filter;

import dev.mote.Precision;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.Columns;
import dev.mote.compile.CompiledModel;
import dev.mote.compile.Schedule;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.engine.Selection;
import dev.mote.engine.Shape;
import dev.mote.engine.Summary;
import dev.mote.program.Layout;
import java.util.List;
import java.util.SplittableRandom;

/**
 * All that decides a run's bits.
 *
 * @param parameters each parameter's value, in the model's order
 */
public record Job(
        CheckedModel model,
        CompiledModel compiled,
        double[] parameters,
        int particles,
        int replicates,
        Policy policy,
        long seed,
        Cohort cohort) {
    /** One whose filters are replicates. */
    public Job(
            CheckedModel model,
            CompiledModel compiled,
            double[] parameters,
            int particles,
            int replicates,
            Policy policy,
            long seed) {
        this(model, compiled, parameters, particles, replicates, policy, seed, Cohort.REPLICATES);
    }

    public Job withSeed(long other) {
        return new Job(model, compiled, parameters, particles, replicates, policy, other, cohort);
    }

    public Job withReplicates(int count) {
        return new Job(model, compiled, parameters, particles, count, policy, seed, cohort);
    }

    public Job withCohort(Cohort other) {
        return new Job(model, compiled, parameters, particles, replicates, policy, seed, other);
    }

    /** The parameters of all the filters, or of each. */
    List<double[]> parameterSets() {
        return cohort.isApart() ? cohort.parameters() : List.of(parameters);
    }

    /** A seed for draws that must be independent of the filter's, and of those for any other purpose. */
    public long seedFor(String purpose) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + purpose.hashCode()).nextLong();
    }

    /** One of a sequence of such seeds. */
    public long seedFor(String purpose, long number) {
        return new SplittableRandom(seedFor(purpose) + number).nextLong();
    }

    /** What the kernels are told of a row. */
    public static Schedule.Cells cells(Row row) {
        return new Schedule.Cells(row.label(), row.time(), row.inputs(), row.observations());
    }

    public Job withParticles(int count) {
        return new Job(model, compiled, parameters, count, replicates, policy, seed, cohort);
    }

    public Resampling scheme() {
        return policy.scheme();
    }

    /** Whether an engine gives the reference's bits. The spacings of sorted uniforms are float32 in either precision. */
    public boolean isExactOn(Engine engine) {
        boolean isSorted = scheme() == Resampling.MULTINOMIAL || scheme() == Resampling.RESIDUAL;
        return engine.isExact(compiled.precision()) && (!isSorted || engine.isExact(Precision.FLOAT32));
    }

    /** The reals that a particle holds. */
    public int width() {
        Columns columns = compiled.columns();
        if (policy.hasPilots()) {
            return columns.saved(columns.model());
        }
        return hasLoans() ? columns.loan() + 1 : policy.gaugesEntropy() ? columns.gauge() + 1 : columns.model();
    }

    /** Whether resampling goes by something other than the weights, which the offspring must make up for. */
    boolean hasLoans() {
        return compiled.method().looksAhead() || policy.priority() != 1;
    }

    /** Whether nothing but the observations can change a weight. */
    boolean isBootstrap() {
        return !hasLoans() && !policy.hasPilots() && compiled.method().proposal() == Proposal.PRIOR;
    }

    Shape shape() {
        return new Shape(compiled.precision(), new Layout(particles), replicates, width(), cohort.streams());
    }

    /** The order to resample after so many rows, for the filters whose summaries are given. */
    Selection selection(long rowsDone, List<Summary> summaries) {
        return policy.rule()
                .order(
                        policy.scheme(),
                        particles,
                        seed,
                        rowsDone,
                        summaries,
                        compiled.columns().gauge());
    }

    /** −ΣW·log W, from a summary whose gauge holds the log-weights. */
    double entropy(Summary summary) {
        return Rule.entropy(summary, compiled.columns().gauge());
    }
}
