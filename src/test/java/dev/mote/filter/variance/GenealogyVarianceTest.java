package dev.mote.filter.variance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.EngineKind;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.TestContexts;
import dev.mote.Trigger;
import dev.mote.data.Row;
import dev.mote.filter.FilterLoop;
import dev.mote.filter.TestJobs;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.filter.weights.Weights;
import dev.mote.option.AncestorLag;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The engine's estimators against their formulas, worked out by following every particle's parents. */
class GenealogyVarianceTest {
    private static final ParticleFilter FILTER = Installed.filter(Model.parse(TestJobs.VOLATILITY), EngineKind.SIMD)
            .particles(300)
            .resampleWhen(Trigger.ess(0.9));
    private static final int ROWS = 40;

    /** One row, as the host sees it. */
    private record Generation(double[] values, double[] weights, Optional<int[]> parents) {}

    static Stream<Named<ParticleFilter>> filters() {
        return Stream.of(
                Named.of("one filter", FILTER),
                Named.of("replicates", FILTER.particles(100).replicates(3)),
                Named.of("a changing size", FILTER.targetEss(250, 5000)));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void aFixedLagGroupsByTheAncestorsSoManyRowsBack(ParticleFilter filter) {
        List<Generation> rows = new ArrayList<>();
        List<RowEstimate> estimates = run(filter, new AncestorLag.Fixed(5), rows);
        for (int row = 0; row < ROWS; row++) {
            assertThat(meanError(estimates.get(row)))
                    .isCloseTo(error(rows.get(row), ancestors(rows, row, row - 5)), within(1e-12));
        }
    }

    @ParameterizedTest
    @MethodSource("filters")
    void anAdaptiveLagMaximisesTheVarianceAtEachResampling(ParticleFilter filter) {
        List<Generation> rows = new ArrayList<>();
        List<RowEstimate> estimates = run(filter, new AncestorLag.Adaptive(), rows);
        int back = -1;
        for (int row = 0; row < ROWS; row++) {
            int oldest = back;
            for (int later = oldest + 1; rows.get(row).parents.isPresent() && later <= row; later++) {
                double gain = squares(rows.get(row), ancestors(rows, row, later))
                        - squares(rows.get(row), ancestors(rows, row, back));
                back = gain > 1e-15 ? later : back;
            }
            assertThat(meanError(estimates.get(row)))
                    .isCloseTo(error(rows.get(row), ancestors(rows, row, back)), within(1e-12));
        }
        assertThat(back).as("a lag was shortened").isPositive();
    }

    @Test
    void theLikelihoodsVarianceSumsOverTheFirstGeneration() {
        List<Generation> rows = new ArrayList<>();
        RowEstimate last = run(FILTER, new AncestorLag.Fixed(ROWS), rows).getLast();
        double[] deviations = byGroup(rows.getLast().weights, ancestors(rows, ROWS - 1, 0));
        double[] equal = Weights.equal(300);
        for (int row = 0; row < ROWS; row++) {
            if (row == 0 || rows.get(row).parents.isPresent()) {
                double[] gained = byGroup(equal, ancestors(rows, row, 0));
                double[] lost = row == 0
                        ? new double[gained.length]
                        : byGroup(rows.get(row - 1).weights, ancestors(rows, row - 1, 0));
                Arrays.setAll(deviations, eve -> deviations[eve] - gained[eve] + lost[eve]);
            }
        }
        assertThat(last.output(StandardErrorCollector.LOG_LIKELIHOOD_ERROR).orElseThrow()[0])
                .isCloseTo(Math.sqrt(sumOfSquares(deviations)), within(1e-12));
    }

    private static List<RowEstimate> run(ParticleFilter filter, AncestorLag lag, List<Generation> rows) {
        Collector recorder = new Collector() {
            @Override
            public boolean needsParents() {
                return true;
            }

            @Override
            public Consumer<RowEstimate> collect(Particles particles, Row row) {
                WeightedParticles own = particles.resident();
                Parents parents = particles.residentParents();
                Reals copy = own.workspace().reals(4, own.count());
                own.workspace().forEach("copy", own.count(), (loop, i) -> {
                    copy.set(0, i, own.columns().get(i));
                    copy.set(1, i, own.logWeight(i));
                    copy.set(2, i, parents.of(i).toReal());
                    copy.set(3, i, parents.isResampled(loop).toReal());
                });
                double[][] columns = own.workspace().take(copy).get().doubles();
                int[] indices = Arrays.stream(columns[2])
                        .mapToInt(parent -> (int) parent)
                        .toArray();
                rows.add(new Generation(
                        columns[0],
                        Weights.of(columns[1]).normalized(),
                        Optional.of(indices).filter(_ -> columns[3][0] == 1)));
                return _ -> {};
            }
        };
        Collector.Context context = TestContexts.forSmoothing(filter, ROWS, _ -> {});
        List<RowEstimate> estimates = new ArrayList<>();
        try (FilterLoop loop =
                new FilterLoop(context, List.of(recorder, new StandardErrorCollector(context, lag)), estimates::add)) {
            IntStream.rangeClosed(1, ROWS).forEach(row -> loop.add(TestJobs.row(row, 1.5 * Math.sin(row * row)), true));
            loop.flush();
        }
        return estimates;
    }

    private static double meanError(RowEstimate estimate) {
        return estimate.output(StandardErrorCollector.MEAN_ERROR).orElseThrow()[0];
    }

    /** Those of one row's particles at an earlier row, which is −1 or less for the start. */
    private static int[] ancestors(List<Generation> rows, int row, int earlier) {
        IntStream ancestors = IntStream.range(0, rows.get(row).values.length);
        for (int at = row; at > Math.max(earlier, -1); at--) {
            Optional<int[]> parents = rows.get(at).parents;
            ancestors = ancestors.map(i -> parents.map(own -> own[i]).orElse(i));
        }
        return ancestors.toArray();
    }

    private static double error(Generation row, int[] groups) {
        return Math.sqrt(squares(row, groups) / (1 - sumOfSquares(byGroup(row.weights, groups))));
    }

    private static double squares(Generation row, int[] groups) {
        double mean = IntStream.range(0, groups.length)
                .mapToDouble(i -> row.weights[i] * row.values[i])
                .sum();
        return sumOfSquares(byGroup(
                IntStream.range(0, groups.length)
                        .mapToDouble(i -> row.weights[i] * (row.values[i] - mean))
                        .toArray(),
                groups));
    }

    private static double[] byGroup(double[] terms, int[] groups) {
        double[] sums = new double[5000];
        for (int i = 0; i < terms.length; i++) {
            sums[groups[i]] += terms[i];
        }
        return sums;
    }

    private static double sumOfSquares(double[] values) {
        return Arrays.stream(values).map(value -> value * value).sum();
    }
}
