package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.EngineKind;
import dev.mote.InputException;
import dev.mote.Installed;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.Scenes;
import dev.mote.Trigger;
import dev.mote.filter.Collector;
import dev.mote.filter.Particles;
import dev.mote.filter.Reading;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The smoothers that follow ancestors back: paths and fixed-lag. */
class AncestorSmoothersTest {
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
                filter.targetEss(8000, 50_000))) {
            assertBothMatch(method, Y, seen -> Truths.of(KALMAN, seen));
        }
    }

    @Test
    void bothMatchForwardBackward() {
        assertBothMatch(
                Installed.filter(Model.parse(Truths.REGIMES), EngineKind.SIMD).particles(20_000),
                Truths.regimeData(12),
                Truths::ofRegimes);
    }

    @Test
    void pathsAreWholeLinesOfDescentAndTheDeadHaveNoSay() {
        Model model = Model.parse("""
                initial { x ~ normal(1, 1); before = 0 }
                transition { before = x; x ~ normal(x, 1) }
                observe { y ~ uniform(-3, max(x, 0) + 4); factor if x > 0 then 0 else log(0) }
                report root = sqrt(x)
                """);
        ParticleFilter filter =
                Installed.filter(model, EngineKind.SIMD).particles(500).quantiles(0.1);
        double[] y = new double[40];
        List<Smoothed> rows = Trial.paths(filter, y, 50).rows();
        List<Smoothed> lagged = Trial.lagged(filter, y, Integer.MAX_VALUE).rows();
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
        Trial trial = Trial.lagged(FILTER.particles(300).quantiles(0.2), Y, 0);
        assertThat(trial.rows()).zipSatisfy(trial.readings(), (row, reading) -> {
            assertThat(row.means()).containsExactly(reading.means(), within(1e-12));
            assertThat(row.sds()).containsExactly(reading.sds(), within(1e-12));
            assertThat(row.quantiles()).isDeepEqualTo(reading.quantiles());
        });
    }

    @Test
    void theyWarnOfMergedPaths() {
        double[] y = KALMAN.simulate(100, 2);
        ParticleFilter filter = FILTER.particles(100);
        assertThat(Trial.paths(filter, y, 0).notes())
                .anyMatch(note -> note.matches(".* rows from t 1 to \\d+ rest on few ancestors.*--method ffbs.*"));
        assertThat(Trial.lagged(filter, y, 40).notes()).anyMatch(note -> note.contains("a shorter --lag"));
        assertThat(Trial.paths(FILTER.particles(20_000), Y, 0).notes()).isEmpty();
    }

    @Test
    void theTreeStaysWithinItsEstimateAndSaysWhenItCannot() {
        double[] y = KALMAN.simulate(400, 3);
        ParticleFilter filter = FILTER.particles(2000);
        long room = PathSmoother.bytes(
                Scenes.forSmoothing(filter, y.length, _ -> {}).job(), new Wish(0, false, 0, _ -> {}), y.length);
        assertThat(room).isLessThan(2000L * y.length * Double.BYTES / 3);
        assertThat(Trial.of(filter, y, 0, 0, (scene, wish) -> new PathSmoother(scene, wish, room))
                        .rows())
                .hasSize(y.length);
        assertThatThrownBy(() -> Trial.of(
                        filter.resampleWhen(Trigger.never()),
                        y,
                        0,
                        0,
                        (scene, wish) -> new PathSmoother(scene, wish, room)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("outgrew Java's memory");
    }

    @Test
    void aFixedLagRestoredAtEveryRowKeepsItsBitsAndItsSize() {
        double[] y = KALMAN.simulate(5 * LAG, 4);
        ParticleFilter filter = FILTER.particles(50).resampleWhen(Trigger.always());
        for (ParticleFilter method : List.of(filter, filter.marginalize())) {
            List<Integer> sizes = new ArrayList<>();
            Trial resumed = Trial.of(method, y, 0, LAG, (scene, wish) -> restarting(scene, wish, wish, sizes));
            Trial straight = Trial.lagged(method, y, LAG);
            assertThat(resumed.numbers()).isDeepEqualTo(straight.numbers());
            assertThat(resumed.notes()).isEqualTo(straight.notes());
            assertThat(sizes.getLast()).isCloseTo(sizes.get(2 * LAG - 1), within(20));
        }
        Wish other = new Wish(0, false, LAG + 1, _ -> {});
        assertThatThrownBy(() ->
                        Trial.of(filter, y, 0, LAG, (scene, wish) -> restarting(scene, wish, other, new ArrayList<>())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("saved with --lag 3");
    }

    /** Hands over to a new smoother after every row. */
    private static Collector restarting(Collector.Scene scene, Wish first, Wish later, List<Integer> sizes) {
        return new Collector() {
            private Collector smoother = new FixedLagSmoother(scene, first);

            @Override
            public boolean needsParents() {
                return true;
            }

            @Override
            public Reading collect(Particles particles, Reading reading) {
                smoother.collect(particles, reading);
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                try {
                    smoother.save(new DataOutputStream(bytes));
                    smoother = new FixedLagSmoother(scene, later);
                    smoother.restore(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                sizes.add(bytes.size());
                return reading;
            }

            @Override
            public void finish(Particles particles) {
                smoother.finish(particles);
            }
        };
    }

    private static void assertBothMatch(ParticleFilter filter, double[] y, Function<double[], Truths> exact) {
        List<Smoothed> whole = Trial.paths(filter, y, 0).rows();
        List<Smoothed> lagged = Trial.lagged(filter, y, LAG).rows();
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
    private static void assertMatches(List<Smoothed> rows, int row, Truths truths) {
        double ess = rows.stream().mapToDouble(Smoothed::ess).min().orElseThrow();
        double error = truths.sds()[row] / Math.sqrt(ess);
        assertThat(rows.get(row).means()[0]).isCloseTo(truths.means()[row], within(5 * error));
        assertThat(rows.get(row).sds()[0]).isCloseTo(truths.sds()[row], within(4 / Math.sqrt(ess)));
    }
}
