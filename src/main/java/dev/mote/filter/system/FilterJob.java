package dev.mote.filter.system;

import dev.mote.Precision;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.model.ParticleColumns;
import dev.mote.compile.schedule.PassSchedule;
import dev.mote.data.Row;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Engine;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightSummary;
import dev.mote.filter.weights.Resampler;
import dev.mote.program.TileLayout;
import java.util.List;
import java.util.SplittableRandom;

/**
 * All that decides a run's bits.
 *
 * @param parameters each parameter's value, in the model's order
 */
public record FilterJob(
        CheckedModel model,
        CompiledModel compiled,
        double[] parameters,
        int particles,
        int replicates,
        FilterPolicy policy,
        long seed,
        BatchParameters batch) {
    /** One whose filters are replicates. */
    public FilterJob(
            CheckedModel model,
            CompiledModel compiled,
            double[] parameters,
            int particles,
            int replicates,
            FilterPolicy policy,
            long seed) {
        this(model, compiled, parameters, particles, replicates, policy, seed, BatchParameters.REPLICATES);
    }

    public FilterJob withSeed(long other) {
        return new FilterJob(model, compiled, parameters, particles, replicates, policy, other, batch);
    }

    public FilterJob withReplicates(int count) {
        return new FilterJob(model, compiled, parameters, particles, count, policy, seed, batch);
    }

    public FilterJob withBatch(BatchParameters other) {
        return new FilterJob(model, compiled, parameters, particles, replicates, policy, seed, other);
    }

    /** The parameters of all the filters, or of each. */
    public List<double[]> parameterSets() {
        return batch.hasOwnParameters() ? batch.parameters() : List.of(parameters);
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
    public static PassSchedule.RowValues rowValues(Row row) {
        return new PassSchedule.RowValues(row.label(), row.time(), row.inputs(), row.observations());
    }

    public FilterJob withParticles(int count) {
        return new FilterJob(model, compiled, parameters, count, replicates, policy, seed, batch);
    }

    public Resampling scheme() {
        return policy.resampler().scheme();
    }

    /** The most particles that a replicate can come to have. */
    public int maxParticles() {
        return Math.max(
                particles,
                policy.goal(PilotGoal.ReachEss.class)
                        .map(PilotGoal.ReachEss::maxParticles)
                        .orElse(0));
    }

    /** Whether an engine gives the reference's bits. The spacings of sorted uniforms are float32 in either precision. */
    public boolean isExactOn(Engine engine) {
        boolean isSorted = scheme() == Resampling.MULTINOMIAL || scheme() == Resampling.RESIDUAL;
        return engine.isExact(compiled.precision()) && (!isSorted || engine.isExact(Precision.FLOAT32));
    }

    /** The reals that a particle holds. */
    public int width() {
        ParticleColumns columns = compiled.columns();
        if (policy.hasPilots()) {
            return columns.saved(columns.modelWidth());
        }
        return hasAuxiliaryWeights()
                ? columns.auxiliaryWeight() + 1
                : policy.needsEntropy() ? columns.diagnostic() + 1 : columns.modelWidth();
    }

    /** Whether resampling goes by first-stage weights, for which the offspring's weights must be corrected. */
    public boolean hasAuxiliaryWeights() {
        return compiled.method().isAuxiliary() || policy.priority() != 1;
    }

    /** Whether nothing but the observations can change a weight. */
    public boolean isBootstrap() {
        return !hasAuxiliaryWeights()
                && !policy.hasPilots()
                && compiled.method().proposal() == Proposal.PRIOR;
    }

    BatchShape shape() {
        return new BatchShape(compiled.precision(), new TileLayout(particles), replicates, width(), batch.streams());
    }

    /** The request to resample after so many rows. */
    ResamplingRequest resamplingRequest(long rowsDone) {
        return policy.resampler()
                .request(particles, seed, rowsDone, compiled.columns().diagnostic());
    }

    /** −ΣW·log W, from a summary whose diagnostic column holds the log-weights. */
    public double entropy(WeightSummary summary) {
        return Resampler.entropy(summary, compiled.columns().diagnostic());
    }
}
