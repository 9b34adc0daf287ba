package dev.mote.infer.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Auxiliary;
import dev.mote.Data;
import dev.mote.EngineKind;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Posterior;
import dev.mote.Precision;
import dev.mote.Sampler;
import dev.mote.Sampling;
import dev.mote.Trigger;
import dev.mote.infer.Matrices;
import dev.mote.infer.MeanCovariance;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Kernel shrinkage has no bias where the posterior is normal, so long as it keeps the mean and the whole covariance. */
class LiuWestTest {
    private static final double[] Y = {1.2, 0.4, Double.NaN, 2.1, 0.9, 1.5, 0.2, 1.1, 1.4};
    private static final Data DATA = Data.of("y", Y);

    /** The data measure the sum of the p_i / (i + 1), each a standard normal, which makes them correlated. */
    private static Model model(int dimension) {
        String parameters = IntStream.range(0, dimension)
                .mapToObj(i -> "param p" + i + " ~ normal(0, " + (i + 1) + ")\n")
                .collect(Collectors.joining());
        String sum = IntStream.range(0, dimension)
                .mapToObj(i -> "p" + i + " / " + (i + 1))
                .collect(Collectors.joining(" + "));
        return Model.parse(
                parameters + "initial { x = 0 }\ntransition { x = 0 }\nobserve { y ~ normal(x + " + sum + ", 1) }");
    }

    private static Posterior run(ParticleFilter filter, int draws) {
        return Sampler.of(filter)
                .method(Sampling.LIU_WEST)
                .discount(0.6)
                .draws(draws)
                .run(DATA);
    }

    /**
     * Over the rows, errors add up to about those of N / 10 independent draws, and the tolerances are four such standard errors.
     * Without the correlations, the sum's mean is out by 15 of them or more.
     */
    @ParameterizedTest
    @CsvSource({"1, FLOAT64, false", "3, FLOAT32, false", "3, FLOAT64, true", "6, FLOAT64, false"})
    void matchesAConjugatePosteriorWithDistinctDraws(int dimension, Precision precision, boolean looksAhead) {
        int draws = 50_000;
        ParticleFilter filter = Installed.filter(model(dimension), EngineKind.SIMD)
                .precision(precision)
                .resampleWhen(Trigger.always());
        Posterior posterior =
                run(looksAhead ? filter.auxiliary(Auxiliary.PREDICTED).priority(0.5) : filter, draws);
        double[] first = posterior.draws("p0");
        double[] sum = new double[draws];
        for (int i = 0; i < dimension; i++) {
            double[] own = posterior.draws("p" + i);
            double scale = i + 1;
            Arrays.setAll(sum, draw -> sum[draw] + own[draw] / scale);
        }
        double[] seen = Arrays.stream(Y).filter(Double::isFinite).toArray();
        double variance = 1 / (1.0 / dimension + seen.length);
        double mean = variance * seen.length * Matrices.mean(seen);
        double[] means = {mean, mean / dimension};
        double[] variances = {variance, 1 - 1.0 / dimension + variance / dimension / dimension};
        MeanCovariance found = MeanCovariance.weighted(new double[][] {sum, first}, posterior.weights());
        for (int i = 0; i < means.length; i++) {
            assertThat(found.mean()[i]).isCloseTo(means[i], within(4 * Math.sqrt(variances[i] * 10 / draws)));
            assertThat(found.covariance()[i][i] / variances[i]).isCloseTo(1, within(4 * Math.sqrt(20.0 / draws)));
        }
        assertThat(Arrays.stream(first).distinct().count()).isGreaterThan(draws * 99L / 100);
    }

    /** The transition would meet a fault in the gap, and its sub-steps run before the row is observed. */
    @Test
    void aParticleThatMovesIntoAGapOfThePriorIsRuledOut() {
        Model model = Model.parse("""
            param a ~ mixture([0.5, 0.5], [uniform(-2, -1), uniform(1, 2)])
            initial { x = 0 }
            transition every 0.5 { x ~ normal(0, sqrt(a^2 - 0.99)) }
            observe { y ~ normal(x, 1) }
            """);
        Posterior posterior = run(Installed.filter(model, EngineKind.SIMD), 2000);
        // Particles of no weight are left out of the draws.
        assertThat(Arrays.stream(posterior.draws("a"))).hasSizeBetween(1, 1999).allMatch(a -> Math.abs(a) >= 1);
    }

    /** The tornado engine runs the same loops as simd does. */
    @ParameterizedTest
    @EnumSource(names = {"SIMD", "OPENCL"})
    @Tag("long")
    void correlatedParametersGiveTheReferencesBits(EngineKind engine) {
        Function<EngineKind, Posterior> on =
                kind -> run(Installed.filter(model(5), kind).precision(Precision.FLOAT32), 1100);
        Posterior own = on.apply(engine);
        Posterior reference = on.apply(EngineKind.REFERENCE);
        assertThat(own.draws("p4")).containsExactly(reference.draws("p4"));
        assertThat(own.weights()).containsExactly(reference.weights());
    }
}
