package dev.mote.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.Data;
import dev.mote.FilterSummary;
import dev.mote.Kalman;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Proposal;
import dev.mote.Resampling;
import dev.mote.Trigger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Every proposal with every look-ahead, scheme, trigger and priority, at a size so small that any bias would show. */
class CombinationsTest {
    private static final Kalman KALMAN = new Kalman(0, 1, 0.95, 1, 1.5);
    private static final double[] Y = {0.8, 2.1, Double.NaN, 0.4};
    private static final Model MODEL = Model.parse(KALMAN.text() + """
            propose { x ~ normal((x + y) / 2, 1.3) }
            lookahead { y ~ normal(x / 2, 2); factor 30 }
            """);

    /** Of about 300 comparisons, one is this many standard errors out by chance about once in 5,000 times. */
    private static final double ERRORS = 5;

    /**
     * Each combination gives its mean likelihood over the exact one. That is checked for each pair of options, over all
     * the combinations that hold the pair: at least 8,000 filters.
     */
    @Test
    @Tag("long")
    void theMeanLikelihoodIsExact() {
        Map<String, UnaryOperator<ParticleFilter>> triggers = new LinkedHashMap<>();
        triggers.put("always", filter -> filter.resampleWhen(Trigger.always()));
        triggers.put("cv", filter -> filter.resampleWhen(Trigger.cv(0.4)));
        triggers.put("entropy", filter -> filter.resampleWhen(Trigger.entropy(0.93)));
        triggers.put("every", filter -> filter.resampleWhen(Trigger.every(2)));
        List<Map<String, UnaryOperator<ParticleFilter>>> options = List.of(
                each("proposal", EnumSet.complementOf(EnumSet.of(Proposal.AUTO)), ParticleFilter::proposal),
                each("auxiliary", List.of(Auxiliary.values()), ParticleFilter::auxiliary),
                each("scheme", List.of(Resampling.values()), ParticleFilter::resample),
                triggers,
                each("priority", List.of(1.0, 0.4), ParticleFilter::priority));
        Map<String, List<FilterSummary>> byPair = new TreeMap<>();
        run(ParticleFilter.of(MODEL).particles(3).replicates(250), options, List.of(), byPair, new AtomicInteger());
        assertThat(byPair).hasSize(156);
        byPair.forEach((pair, runs) -> {
            double ratios = 0;
            double variances = 0;
            for (FilterSummary run : runs) {
                double ratio = Math.exp(run.logLikelihood() - KALMAN.logLikelihood(Y));
                ratios += ratio;
                variances += Math.pow(ratio * run.logLikelihoodError().orElseThrow(), 2);
            }
            double error = Math.sqrt(variances) / runs.size();
            assertThat(error).as(pair).isLessThan(0.015);
            assertThat(ratios / runs.size()).as(pair).isCloseTo(1, within(ERRORS * error));
        });
    }

    private static void run(
            ParticleFilter filter,
            List<Map<String, UnaryOperator<ParticleFilter>>> options,
            List<String> names,
            Map<String, List<FilterSummary>> byPair,
            AtomicInteger seeds) {
        if (names.size() < options.size()) {
            options.get(names.size())
                    .forEach((name, option) -> run(
                            option.apply(filter),
                            options,
                            Stream.concat(names.stream(), Stream.of(name)).toList(),
                            byPair,
                            seeds));
            return;
        }
        FilterSummary summary = filter.seed(seeds.incrementAndGet()).summarize(Data.of("y", Y));
        for (int i = 0; i < names.size(); i++) {
            for (int j = 0; j < i; j++) {
                byPair.computeIfAbsent(names.get(j) + " with " + names.get(i), _ -> new ArrayList<>())
                        .add(summary);
            }
        }
    }

    private static <T> Map<String, UnaryOperator<ParticleFilter>> each(
            String name, Collection<T> values, BiFunction<ParticleFilter, T, ParticleFilter> setting) {
        Map<String, UnaryOperator<ParticleFilter>> options = new LinkedHashMap<>();
        values.forEach(value -> options.put(name + " " + value, filter -> setting.apply(filter, value)));
        return options;
    }
}
