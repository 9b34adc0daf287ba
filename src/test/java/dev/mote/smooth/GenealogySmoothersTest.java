package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.Checkpoint;
import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.Monitor;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.SmoothedRow;
import dev.mote.Smoother;
import dev.mote.Smoothing;
import dev.mote.TestContexts;
import dev.mote.Trigger;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The smoothers that follow ancestors back: paths and fixed-lag. */
class GenealogySmoothersTest {
    private static final Kalman KALMAN = new Kalman(0, 2, 0.95, 1, 1);
    private static final ParticleFilter FILTER = Installed.filter(KALMAN.model(), EngineKind.SIMD);
    private static final double[] Y = KALMAN.simulate(12, 1);
    private static final int LAG = 3;

    @Test
    void bothMatchTheKalmanSmootherAfterAnyFilter() {
        ParticleFilter filter = FILTER.particles(20_000);
        for (ParticleFilter method : List.of(
                filter,
                filter.particles(5000).replicates(4).precision(Precision.FLOAT32),
                filter.resample(Resampling.RESIDUAL).priority(0.5).auxiliary(Auxiliary.PREDICTED),
                filter.proposal(Proposal.OPTIMAL).auxiliary(Auxiliary.OPTIMAL),
                filter.proposal(Proposal.LAPLACE).resample(Resampling.MULTINOMIAL),
                filter.targetEss(8000, 50_000))) {
            assertBothMatch(method, Y, seen -> ExactSmoother.of(KALMAN, seen));
        }
    }

    @Test
    void bothMatchForwardBackward() {
        assertBothMatch(
                Installed.filter(Model.parse(ExactSmoother.REGIMES), EngineKind.SIMD)
                        .particles(20_000),
                ExactSmoother.regimeData(12),
                ExactSmoother::ofRegimes);
    }

    @Test
    void pathsAreAncestralLinesAndIgnoreZeroWeights() {
        Model model = Model.parse("""
                initial { x ~ normal(1, 1); before = 0 }
                transition { before = x; x ~ normal(x, 1) }
                observe { y ~ uniform(-3, max(x, 0) + 4); factor if x > 0 then 0 else log(0) }
                report root = sqrt(x)
                """);
        ParticleFilter filter =
                Installed.filter(model, EngineKind.SIMD).particles(500).quantiles(0.1);
        double[] y = new double[40];
        List<SmoothedEstimate> rows = SmootherRun.paths(filter, y, 50).rows();
        List<SmoothedEstimate> lagged =
                SmootherRun.lagged(filter, y, Integer.MAX_VALUE).rows();
        for (int row = 1; row < y.length; row++) {
            assertThat(rows.get(row).paths()[1])
                    .hasSize(50)
                    .isEqualTo(rows.get(row - 1).paths()[0]);
            assertThat(rows.get(row).means()[2]).isPositive();
            assertThat(lagged.get(row).means()).containsExactly(rows.get(row).means(), within(1e-12));
            assertThat(lagged.get(row).quantiles()).isDeepEqualTo(rows.get(row).quantiles());
        }
    }

    @Test
    void lagZeroIsTheFilter() {
        SmootherRun result = SmootherRun.lagged(FILTER.particles(300).quantiles(0.2), Y, 0);
        assertThat(result.rows()).zipSatisfy(result.filtered(), (row, estimate) -> {
            assertThat(row.means()).containsExactly(estimate.means(), within(1e-12));
            assertThat(row.sds()).containsExactly(estimate.sds(), within(1e-12));
            assertThat(row.quantiles()).isDeepEqualTo(estimate.quantiles());
        });
    }

    @Test
    void theyWarnOfPathDegeneracy() {
        double[] y = KALMAN.simulate(100, 2);
        ParticleFilter filter = FILTER.particles(100);
        assertThat(SmootherRun.paths(filter, y, 0).notes())
                .anyMatch(note -> note.matches(".* rows from t 1 to \\d+ rest on few ancestors.*Smoothing.FFBS.*"));
        assertThat(SmootherRun.lagged(filter, y, 40).notes()).anyMatch(note -> note.contains("a shorter lag()"));
        assertThat(SmootherRun.paths(FILTER.particles(20_000), Y, 0).notes()).isEmpty();
    }

    @Test
    void theTreeStaysWithinItsEstimateAndSaysWhenItCannot() {
        double[] y = KALMAN.simulate(400, 3);
        ParticleFilter filter = FILTER.particles(2000);
        long room = (long) new SmootherMemory(
                        TestContexts.forSmoothing(filter, y.length, _ -> {}).job(),
                        y.length,
                        new SmootherOptions(0, false, 0, _ -> {}))
                .need(Smoothing.PATHS, y.length)
                .total();
        assertThat(room).isLessThan(2000L * y.length * Double.BYTES / 3);
        assertThat(SmootherRun.streamed(filter, y, Smoothing.PATHS, room).rows())
                .hasSize(y.length);
        assertThatThrownBy(() -> SmootherRun.streamed(filter.resampleWhen(Trigger.never()), y, Smoothing.PATHS, room))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("outgrew Java's memory");
    }

    @ParameterizedTest
    @EnumSource(names = {"FFBS", "TWO_FILTER"})
    void aStreamIsRefusedOnceItsHistoryOutgrowsTheMemory(Smoothing method) {
        ParticleFilter filter = FILTER.particles(1000);
        assertThat(SmootherRun.streamed(filter, Y, method, 1_000_000).rows()).hasSize(Y.length);
        assertThatThrownBy(() -> SmootherRun.streamed(filter, new double[100], method, 1_000_000))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "method(Smoothing." + method.name() + ") has room for 9", "have outgrown", "FIXED_LAG (");
    }

    @Test
    void aFixedLagResumedAtEveryRowKeepsItsBitsAndItsSize(@TempDir Path folder) throws IOException {
        double[] y = KALMAN.simulate(3 * LAG, 4);
        ParticleFilter filter = FILTER.particles(50).resampleWhen(Trigger.always());
        Path file = folder.resolve("saved");
        for (ParticleFilter method : List.of(
                filter,
                filter.marginalize(),
                filter.auxiliary(Auxiliary.PREDICTED).replicates(2),
                filter.targetEss(40, 99))) {
            Smoother.of(method.save(file)).lag(LAG).run(Data.of("y", y[0]));
            long[] sizes = new long[y.length + 1];
            for (int rows = 2; rows <= y.length; rows++) {
                Data data = Data.of("y", Arrays.copyOf(y, rows));
                ParticleFilter resumed = ParticleFilter.of(KALMAN.model()).resume(Checkpoint.read(file));
                double[] straight = Smoother.of(method).lag(LAG).run(data).sd("x");
                assertThat(Smoother.of(resumed.save(file)).run(data).sd("x"))
                        .isEqualTo(Arrays.copyOfRange(straight, Math.max(0, rows - 1 - LAG), rows));
                sizes[rows] = Files.size(file);
            }
            if (method.equals(filter)) {
                // The list of the rows that were seen may grow a little, but by less than one row's particles.
                assertThat(sizes[y.length]).isCloseTo(sizes[2 * LAG], within(50L * Double.BYTES));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachCanBeCancelledAfterTheLastRow(Smoothing method) {
        AtomicBoolean isOver = new AtomicBoolean();
        Monitor monitor = new Monitor() {
            @Override
            public void progress(long done, long rows) {
                isOver.set(done == rows);
            }

            @Override
            public boolean isCancelled() {
                return isOver.get();
            }
        };
        List<SmoothedRow> rows = new ArrayList<>();
        Smoother smoother = Smoother.of(FILTER.particles(100).monitor(monitor)).method(method);
        assertThatThrownBy(() -> smoother.run(Data.of("y", Y), rows::add)).isInstanceOf(CancellationException.class);
        assertThat(rows).isEmpty();
    }

    private static void assertBothMatch(ParticleFilter filter, double[] y, Function<double[], ExactSmoother> exact) {
        List<SmoothedEstimate> whole = SmootherRun.paths(filter, y, 0).rows();
        List<SmoothedEstimate> lagged = SmootherRun.lagged(filter, y, LAG).rows();
        for (int row = 0; row < y.length; row++) {
            assertMatches(whole, row, exact.apply(y));
            assertMatches(lagged, row, exact.apply(Arrays.copyOf(y, Math.min(y.length, row + LAG + 1))));
        }
    }

    /**
     * A row's ESS takes no account of what its particles share from earlier rows, so the error is that of the least. An
     * sd's standard error is below √(μ₄/ESS) / 2σ. That is below 1/√ESS for a state within a range of 2, however rare
     * its other values, and for a normal whose sd is below 1.
     */
    private static void assertMatches(List<SmoothedEstimate> rows, int row, ExactSmoother answer) {
        double ess = rows.stream().mapToDouble(SmoothedEstimate::ess).min().orElseThrow();
        double error = answer.sds()[row] / Math.sqrt(ess);
        assertThat(rows.get(row).means()[0]).isCloseTo(answer.means()[row], within(5 * error));
        assertThat(rows.get(row).sds()[0]).isCloseTo(answer.sds()[row], within(4 / Math.sqrt(ess)));
    }
}
