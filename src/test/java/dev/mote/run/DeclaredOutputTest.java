package dev.mote.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.compile.CheckedModel;
import dev.mote.data.Row;
import dev.mote.filter.TestJobs;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.collect.RowEstimate;
import dev.mote.filter.collect.Statistic;
import dev.mote.language.ModelText;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A collector that only declares an output gets its columns, and its last row after a checkpoint. */
class DeclaredOutputTest {
    private static final Statistic MAXIMUM = new Statistic("max", Statistic.Subject.QUANTITY, true);
    private static final FilterSpec SPEC = FilterSpec.of(
                    new ParameterizedModel(new CheckedModel(new ModelText("model", TestJobs.VOLATILITY)), Map.of()))
            .with(Options.PARTICLES, 50)
            .with(Options.SEED, 1L);

    private static final class Maximum implements Collector {
        private double[] latest = {};

        @Override
        public List<Output> outputs() {
            return List.of(new Output(MAXIMUM, () -> latest));
        }

        @Override
        public Consumer<RowEstimate> collect(Particles particles, Row row) {
            Supplier<double[][]> maxima = particles.quantiles(1, new double[] {1});
            return _ -> latest = maxima.get()[0];
        }
    }

    @Test
    void theTableAndAResumedRunFollowFromTheDeclaration(@TempDir Path folder) {
        Path file = folder.resolve("state");
        Map<String, Double> columns;
        try (FilterSession session = open(SPEC.with(Options.SAVE, file))) {
            session.add(TestJobs.row(1, 0.3), true);
            session.loop().flush();
            session.save();
            columns = lastRow(session);
            assertThat(columns.keySet())
                    .containsExactly("x_mean", "x_sd", "x_max", "ess", "resampled", "log_predictive");
            assertThat(columns.get("x_max"))
                    .isEqualTo(Arrays.stream(session.loop().particles().column(0))
                            .max()
                            .orElseThrow());
        }
        try (FilterSession resumed =
                open(new FilterSpec(SPEC.model(), OptionValues.NONE, new SavedRun(file)).resolved())) {
            assertThat(lastRow(resumed)).isEqualTo(columns);
        }
    }

    private static FilterSession open(FilterSpec spec) {
        FilterSession session = new FilterSession(spec, spec.job());
        session.open(session.context("t", 1, _ -> {}), List.of(new Maximum()), _ -> {});
        return session;
    }

    private static Map<String, Double> lastRow(FilterSession session) {
        Map<String, Double> columns = new LinkedHashMap<>();
        ResultNames.of(SPEC, "t")
                .forEachColumn(
                        session.totals.last(),
                        (subject, statistic, value) -> columns.put(ResultNames.header(subject, statistic), value));
        return columns;
    }
}
