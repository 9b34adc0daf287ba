package dev.mote.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.FilterException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.OnEveryEngine;
import dev.mote.ParticleFilter;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.TestContexts;
import dev.mote.Trigger;
import dev.mote.data.Row;
import dev.mote.engine.StreamIds;
import dev.mote.filter.system.SavedFilters;
import dev.mote.infer.InferenceProblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A filter's result rests on its parameters, the seed and its stream, and on nothing else. */
class FilterBatchTest {
    private static final Model MODEL = Model.parse("""
            param slope = 0.9 ~ uniform(-1, 1)
            param reach = 50 ~ uniform(-1, 100)
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(slope * x, 1) }
            observe {
              y ~ normal(x, 1)
              factor log(if abs(y) < reach then 1 else 0) + 0 * sqrt(reach)
            }
            """);

    private static final double[] Y = new Kalman(0, 1, 0.9, 1, 1).simulate(70, 1);
    private static final Data DATA = Data.of("y", Y);

    /** The second rules out every particle after some rows. */
    private static final List<double[]> SETS =
            List.of(new double[] {0.9, 50}, new double[] {0.5, 2}, new double[] {-0.3, 50});

    @OnEveryEngine
    void aFilterAloneOnTheReferenceGivesTheSameBits(EngineKind engine) {
        for (Resampling scheme : List.of(Resampling.STRATIFIED, Resampling.RESIDUAL)) {
            InferenceProblem problem =
                    TestContexts.problem(Installed.filter(MODEL, engine).resample(scheme), DATA);
            InferenceProblem reference = TestContexts.problem(
                    Installed.filter(MODEL, EngineKind.REFERENCE).resample(scheme), DATA);
            double[] alone = new double[SETS.size()];
            for (int i = 0; i < alone.length; i++) {
                try (FilterBatch batch = reference.openBatch(100, 1, StreamIds.from(5 + i % 2))) {
                    alone[i] = batch.logLikelihoods(List.of(SETS.get(i)), 3, problem.rows())[0];
                }
            }
            try (FilterBatch batch = problem.openBatch(100, 3, new StreamIds(5, 2))) {
                batch.logLikelihoods(SETS.reversed(), 4, problem.rows());
                assertThat(batch.logLikelihoods(SETS, 3, problem.rows())).containsExactly(alone);
            }
            assertThat(alone[1]).isEqualTo(Double.NEGATIVE_INFINITY);
        }
    }

    static Stream<UnaryOperator<ParticleFilter>> methods() {
        return Stream.of(
                filter -> filter,
                filter -> filter.priority(0.5),
                filter -> filter.resampleWhen(Trigger.entropy(0.9)),
                filter -> filter.auxiliary(Auxiliary.PREDICTED),
                filter -> filter.proposal(Proposal.LAPLACE).resample(Resampling.MULTINOMIAL));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aUsedOrResumedBatchIsAsGoodAsNew(UnaryOperator<ParticleFilter> method) {
        InferenceProblem problem = TestContexts.problem(method.apply(Installed.filter(MODEL, EngineKind.SIMD)), DATA);
        try (FilterBatch batch = problem.openBatch(1500, 3, StreamIds.OWN)) {
            double[] fresh = batch.logLikelihoods(SETS, 3, problem.rows());
            batch.logLikelihoods(SETS, 3, problem.rows().subList(0, 40));
            batch.save(new int[] {0, 1, 2});
            batch.logLikelihoods(List.of(SETS.get(1), SETS.get(2), SETS.get(0)), 9, problem.rows());
            assertThat(batch.logLikelihoods(SETS, 3, problem.rows())).containsExactly(fresh);
            batch.resume(SETS, 3, problem.rows().subList(0, 40));
            problem.rows().subList(40, Y.length).forEach(batch::add);
            assertThat(batch.logLikelihoods()).containsExactly(fresh);
        }
    }

    /** The filters share one stream, so a copy goes on just as its source would have. One source has failed. */
    @OnEveryEngine
    @Tag("long")
    void savedFiltersGoOnInThePlacesThatTheyWereCopiedTo(EngineKind engine) {
        InferenceProblem problem = TestContexts.problem(Installed.filter(MODEL, engine), DATA);
        List<Row> rows = problem.rows().subList(0, 24);
        List<Row> seen = rows.subList(0, 20);
        try (FilterBatch batch = problem.openBatch(100, 3, new StreamIds(5, 1))) {
            double[] whole = batch.logLikelihoods(SETS, 3, rows);
            assertThat(batch.logLikelihoods(SETS, 3, seen)[1]).isEqualTo(Double.NEGATIVE_INFINITY);
            batch.save(new int[] {1, 1, 0});
            batch.logLikelihoods(List.of(SETS.get(0), SETS.get(2), SETS.get(1)), 3, seen);
            batch.save(new int[] {1, SavedFilters.KEEP, SavedFilters.KEEP});
            batch.resume(SETS.reversed(), 3, seen);
            rows.subList(seen.size(), rows.size()).forEach(batch::add);
            assertThat(batch.logLikelihoods()).containsExactly(whole[2], whole[1], whole[0]);
        }
    }

    @Test
    void eachFilterHasItsOwnLikelihood() {
        InferenceProblem problem = TestContexts.problem(Installed.filter(MODEL, EngineKind.SIMD), DATA);
        double[] slopes = {0.9, 0.7, 1};
        try (FilterBatch batch = problem.openBatch(50_000, 3, StreamIds.OWN)) {
            double[] found = batch.logLikelihoods(
                    Arrays.stream(slopes)
                            .mapToObj(slope -> new double[] {slope, 50})
                            .toList(),
                    3,
                    problem.rows());
            for (int i = 0; i < slopes.length; i++) {
                // The sd is about 0.07 at the worst of the slopes.
                assertThat(found[i]).isCloseTo(new Kalman(0, 1, slopes[i], 1, 1).logLikelihood(Y), within(0.3));
            }
        }
    }

    @Test
    void aNanComesWithTheParametersThatCausedIt() {
        InferenceProblem problem = TestContexts.problem(Installed.filter(MODEL, EngineKind.SIMD), DATA);
        try (FilterBatch batch = problem.openBatch(10, 2, StreamIds.OWN)) {
            assertThatThrownBy(() ->
                            batch.logLikelihoods(List.of(SETS.get(0), new double[] {0.25, -0.5}), 3, problem.rows()))
                    .isInstanceOf(FilterException.class)
                    .hasMessageContaining("slope = 0.25, reach = -0.5");
        }
    }
}
