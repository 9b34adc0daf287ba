package dev.mote.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.compile.model.FilterMethod;
import dev.mote.data.Row;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.EngineVariant;
import dev.mote.engine.StreamIds;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.FilterPolicy;
import dev.mote.filter.system.PilotGoal;
import dev.mote.filter.system.ReplicateSummary;
import dev.mote.filter.system.ReplicateSummary.Decision;
import dev.mote.filter.weights.Resampler;
import dev.mote.option.ResamplingTrigger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The entropy trigger and priorities, in batches whose filters decide differently. */
class TriggersTest {
    private static final String WALK = """
            param s = 1
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(x, 0.5) }
            observe { y ~ normal(x, s) }
            """;

    /** A particle's state names its ancestor. */
    private static final String STILL = WALK.replace("x ~ normal(x, 0.5)", "x = x");

    private static final List<double[]> NOISES = List.of(new double[] {0.4}, new double[] {1.5}, new double[] {4});
    private static final double FRACTION = 0.95;
    private static final ResamplingTrigger ENTROPY = new ResamplingTrigger.EntropyBelow(FRACTION);
    private static final ResamplingTrigger ESS = new ResamplingTrigger.EssBelow(0.7);

    private record Snapshot(double[] states, double[] logWeights) {}

    private static List<Snapshot> snapshots(FilterBatch batch) {
        Cloud cloud = batch.drained();
        return IntStream.range(0, batch.filters())
                .mapToObj(filter -> new Snapshot(cloud.column(filter, 0), cloud.logWeights(filter)))
                .toList();
    }

    /** An offspring starts with its ancestor's weight to the power 1 − α. Without resampling, the power is 1. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.25})
    void resamplingFollowsTheEntropyOfTheUntemperedWeights(double priority) {
        int particles = 50;
        FilterJob job = job(
                STILL, Precision.FLOAT64, particles, Auxiliary.NONE, policy(Resampling.STRATIFIED, ENTROPY, priority));
        List<Boolean> decisions = new ArrayList<>();
        try (FilterBatch batch = open(job, EngineVariant.REFERENCE.engine())) {
            batch.add(row(1));
            for (int time = 2; time <= 12; time++) {
                List<Snapshot> before = snapshots(batch);
                batch.add(row(time));
                for (int filter = 0; filter < NOISES.size(); filter++) {
                    Snapshot parents = before.get(filter);
                    boolean isDue = entropy(parents.logWeights()) < FRACTION * Math.log(particles);
                    decisions.add(isDue);
                    List<Double> states =
                            Arrays.stream(parents.states()).boxed().toList();
                    Snapshot after = snapshots(batch).get(filter);
                    double[] rest = new double[particles];
                    for (int i = 0; i < particles; i++) {
                        double x = after.states()[i];
                        double inherited = parents.logWeights()[states.indexOf(x)] * (isDue ? 1 - priority : 1);
                        double z = (Math.sin(time) - x) / NOISES.get(filter)[0];
                        rest[i] = after.logWeights()[i] - inherited + z * z / 2;
                    }
                    assertThat(Arrays.stream(rest))
                            .allSatisfy(own -> assertThat(own).isCloseTo(rest[0], within(1e-10)));
                    assertThat(isDue || Arrays.equals(after.states(), parents.states()))
                            .isTrue();
                }
            }
        }
        assertThat(decisions).contains(true, false);
    }

    /** A device's block holds 64 advances, and three to a row put a block's end at every place in a row. */
    @ParameterizedTest
    @Tag("long")
    @CsvSource({
        "SIMD_PLAIN, FLOAT32, 1025, 12",
        "SIMD_AVX2, FLOAT64, 200, 70",
        "OPENCL_GROUP_1, FLOAT64, 1025, 70",
        "TORNADO_GROUP_1, FLOAT32, 1025, 12"
    })
    void queuedRowsGiveTheReferencesBits(EngineVariant variant, Precision precision, int particles, int rows) {
        Engine engine = variant.engine();
        FilterPolicy piloted = new FilterPolicy(
                new Resampler(Resampling.STRATIFIED, ENTROPY),
                0.5,
                List.of(new PilotGoal.ReachEss(1, particles)),
                false);
        compare(
                engine,
                job(WALK, precision, particles, Auxiliary.PREDICTED, policy(Resampling.SYSTEMATIC, ENTROPY, 0.5)),
                rows);
        for (FilterPolicy policy : List.of(
                policy(Resampling.STRATIFIED, ENTROPY, 1),
                policy(Resampling.STRATIFIED, ESS, 0),
                policy(Resampling.MULTINOMIAL, ENTROPY, 1),
                policy(Resampling.RESIDUAL, ENTROPY, 0.5))) {
            compare(engine, job(WALK, precision, particles, Auxiliary.NONE, policy), 12);
        }
        FilterJob job = job(WALK, precision, particles, Auxiliary.NONE, piloted).withReplicates(2);
        assertThat(TestJobs.run(job, engine, 6)).isEqualTo(TestJobs.run(job, EngineVariant.REFERENCE.engine(), 6));
    }

    private static void compare(Engine engine, FilterJob job, int rows) {
        List<List<ReplicateSummary>> expected = summaries(job, EngineVariant.REFERENCE.engine(), rows);
        assertThat(expected)
                .anySatisfy(row -> assertThat(row)
                        .extracting(ReplicateSummary::decision)
                        .contains(Decision.DUE, Decision.NOT_DUE));
        assertThat(summaries(job, engine, rows).stream().map(TriggersTest::numbers))
                .as("%s", job.policy())
                .containsExactlyElementsOf(
                        expected.stream().map(TriggersTest::numbers).toList());
    }

    private static List<?> numbers(List<ReplicateSummary> row) {
        return row.stream()
                .map(own -> List.of(
                        own.logLikelihood(),
                        own.weights().squaredWeightSum(),
                        own.weights().means()[0],
                        own.decision()))
                .toList();
    }

    private static List<List<ReplicateSummary>> summaries(FilterJob job, Engine engine, int rows) {
        List<List<ReplicateSummary>> all = new ArrayList<>();
        try (FilterBatch batch = open(job, engine)) {
            batch.sendSummaries(all::add);
            IntStream.rangeClosed(1, rows).forEach(time -> batch.add(row(time)));
            batch.logLikelihoods();
        }
        return all;
    }

    private static FilterBatch open(FilterJob job, Engine engine) {
        FilterBatch batch = new FilterBatch(job, engine, NOISES.size(), StreamIds.OWN, "t", _ -> {});
        batch.restart(NOISES, 1);
        return batch;
    }

    private static FilterPolicy policy(Resampling scheme, ResamplingTrigger trigger, double priority) {
        return new FilterPolicy(new Resampler(scheme, trigger), priority, List.of(), false);
    }

    private static FilterJob job(
            String text, Precision precision, int particles, Auxiliary auxiliary, FilterPolicy policy) {
        FilterJob plain = TestJobs.of(text, precision, particles, 1, Resampling.STRATIFIED, 0);
        return new FilterJob(
                plain.model(),
                plain.model().compile(precision, new FilterMethod.Prior(auxiliary)),
                plain.parameters(),
                particles,
                1,
                policy,
                1);
    }

    private static Row row(int time) {
        return TestJobs.row(time, Math.sin(time));
    }

    private static double entropy(double[] logWeights) {
        double sum = Arrays.stream(logWeights).map(Math::exp).sum();
        return -Arrays.stream(logWeights)
                .map(own -> Math.exp(own) / sum * (own - Math.log(sum)))
                .sum();
    }
}
