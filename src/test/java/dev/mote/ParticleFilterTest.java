package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParticleFilterTest {
    private static final Kalman KALMAN = new Kalman(0, 1, 0.95, 1, 1);
    private static final Model MODEL = KALMAN.model();
    private static final double[] Y = KALMAN.simulate(12, 4);
    private static final Data DATA = Data.of("y", Y);
    private static final ParticleFilter FILTER =
            ParticleFilter.of(MODEL).particles(3000).seed(1);

    @Test
    void theThreeWaysToRunAgree() {
        FilterResult result = FILTER.run(DATA);
        List<Double> streamed = new ArrayList<>();
        FilterSummary summary = FILTER.run(DATA, estimate -> streamed.add(estimate.mean("x")));
        assertThat(streamed).isEqualTo(Arrays.stream(result.mean("x")).boxed().toList());
        for (FilterSummary other : List.of(summary, FILTER.summarize(DATA))) {
            assertThat(other.logLikelihood()).isEqualTo(result.logLikelihood());
            assertThat(other.last().sd("x")).isEqualTo(result.sd("x")[11]);
            assertThat(other.lowestEss())
                    .isEqualTo(Arrays.stream(result.ess()).min().orElseThrow());
        }
    }

    @OnEveryEngine
    void rowsFedOneAtATimeGiveTheSameBitsAndShowTheParticles(EngineKind engine) {
        FilterResult whole = FILTER.replicates(2).run(DATA);
        try (OnlineFilter online =
                FILTER.replicates(2).engine(Installed.require(engine)).start()) {
            for (int row = 0; row < Y.length; row++) {
                Estimate estimate = online.update(Map.of("y", Y[row]));
                assertThat(estimate.mean("x")).isEqualTo(whole.mean("x")[row]);
                double[] particles = online.particles("x");
                double[] weights = online.weights();
                assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
                assertThat(IntStream.range(0, 6000)
                                .mapToDouble(i -> particles[i] * weights[i])
                                .sum())
                        .isCloseTo(estimate.mean("x"), within(1e-12));
            }
            assertThat(online.logLikelihood()).isEqualTo(whole.logLikelihood());
            assertThat(online.info().engine()).isEqualTo(engine);
        }
    }

    @Test
    void aRefusedRowLeavesAnOnlineFilterAsItWas() {
        try (OnlineFilter online = FILTER.start()) {
            assertThatThrownBy(online::weights).isInstanceOf(IllegalStateException.class);
            online.update(1, Map.of("y", Y[0]));
            assertThatThrownBy(() -> online.update(1, Map.of("y", 0))).hasMessageContaining("does not come after");
            assertThatThrownBy(() -> online.update(2, Map.of("z", 0))).hasMessageContaining("reads no 'z'");
            assertThatThrownBy(() -> online.update(2, Map.of("y", 1 / 0.0))).hasMessageContaining("finite");
            assertThat(online.update(2, Map.of("y", Y[1])).mean("x"))
                    .isEqualTo(FILTER.run(DATA).mean("x")[1]);
        }
    }

    @Test
    void aRunCanBeRepeatedFromItsRandomSeed() {
        FilterSummary first = ParticleFilter.of(MODEL).particles(3000).summarize(DATA);
        assertThat(FILTER.seed(first.info().seed()).summarize(DATA).logLikelihood())
                .isEqualTo(first.logLikelihood());
        assertThat(FILTER.seed(first.info().seed() + (1L << 32)).summarize(DATA).logLikelihood())
                .isNotEqualTo(first.logLikelihood());
    }

    @OnEveryEngine
    void filtersInSeparateThreadsDoNotDisturbOneAnother(EngineKind engine) throws Exception {
        ParticleFilter filter = FILTER.engine(Installed.require(engine));
        try (ExecutorService threads = Executors.newFixedThreadPool(4)) {
            List<Future<Double>> found = IntStream.range(0, 8)
                    .mapToObj(seed -> threads.submit(
                            () -> filter.seed(seed).summarize(DATA).logLikelihood()))
                    .toList();
            for (int seed = 0; seed < found.size(); seed++) {
                assertThat(found.get(seed).get())
                        .isEqualTo(FILTER.seed(seed).summarize(DATA).logLikelihood());
            }
        }
    }

    @Test
    void triggersFireAsAsked() {
        assertThat(FILTER.resampleWhen(Trigger.always()).summarize(DATA).resamplings())
                .isEqualTo(12);
        assertThat(FILTER.resampleWhen(Trigger.never()).summarize(DATA).resamplings())
                .isZero();
        assertThat(FILTER.summarize(DATA).resamplings()).isBetween(1L, 11L);
    }

    @Test
    void aReplicateThatDiesCountsAsZero() {
        Model model = Model.parse("initial { x ~ uniform(0, 1) }\nobserve { y ~ uniform(x - 0.25, x + 0.25) }");
        FilterSummary summary =
                ParticleFilter.of(model).particles(1).replicates(20_000).seed(1).summarize(Data.of("y", 0.5, 0.6));
        // Both rows allow x from 0.35 to 0.75, each with a density of 2.
        assertThat(summary.logLikelihood()).isCloseTo(Math.log(0.4 * 4), within(5 * Math.sqrt(0.6 / 0.4 / 20_000)));
        assertThat(summary.last().mean("x")).isCloseTo(0.55, within(5 * 0.4 / Math.sqrt(12 * 8000)));
    }

    @Test
    void aMonitorHearsOfEveryRow() {
        List<Long> heard = new ArrayList<>();
        FILTER.monitor(new Monitor() {
                    @Override
                    public void progress(long done, long rows) {
                        heard.add(rows - done);
                    }
                })
                .summarize(Data.of("y", 1, 2, 3));
        assertThat(heard).containsExactly(3L, 2L, 1L, 0L);
    }

    @OnEveryEngine
    void tooManyParticlesAreRefusedWithTheLargestNumberThatFits(EngineKind engine) {
        ParticleFilter filter = Installed.filter(MODEL, engine);
        assertThatThrownBy(() -> filter.particles(Integer.MAX_VALUE).run(DATA))
                .isInstanceOf(InputException.class)
                .hasMessageMatching(".*do not fit.*The largest N that fits is \\d+\\..*");
    }

    @Test
    void wrongNamesAreExplained() {
        FilterResult result = FILTER.run(DATA);
        assertThatThrownBy(() -> result.mean("xx"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("It has: x");
        assertThatThrownBy(() -> result.quantile("x", 0.5)).hasMessageContaining("was not asked for");
    }
}
