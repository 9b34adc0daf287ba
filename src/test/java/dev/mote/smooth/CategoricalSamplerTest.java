package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.engine.ParallelLoop;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws by weight on the host. */
class CategoricalSamplerTest {
    private static final ParallelLoop THREADS =
            (count, task) -> IntStream.range(0, count).parallel().forEach(task);

    @Test
    void aWeightIsTheExponential() {
        double[] logWeights = new Random(1).doubles(10_000, -60, 1).toArray();
        logWeights[0] = Double.NEGATIVE_INFINITY;
        StoredWeights weights = StoredWeights.of(logWeights, 0, THREADS);
        // Float32 rounds the power, and then each step of the series.
        assertThat(IntStream.range(1, logWeights.length))
                .allMatch(i -> Math.abs(weights.get(i) / Math.exp(logWeights[i]) - 1)
                        < 0x1p-24 * (6 + Math.abs(logWeights[i])));
        assertThat(weights.get(0)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, 1, 7",
        "50000, 0, 50000, 3000",
        "50000, 0, 3, 1000",
        "50000, 49999, 50000, 10",
        "50000, 20000, 30000, 70000"
    })
    void eachCountIsWithinOneOfItsExpectation(int particles, int from, int to, int draws) {
        Random random = new Random(2);
        double[] logWeights = new double[particles];
        Arrays.setAll(logWeights, i -> i >= from && i < to ? -3 * random.nextDouble() : Double.NEGATIVE_INFINITY);
        double total = Arrays.stream(logWeights).map(Math::exp).sum();
        int[] counts = new int[particles];
        Arrays.stream(new CategoricalSampler(THREADS, 3).draw(StoredWeights.of(logWeights, 0, THREADS), draws))
                .forEach(particle -> counts[particle]++);
        assertThat(IntStream.range(0, particles)).allMatch(i -> {
            double expected = draws * Math.exp(logWeights[i]) / total;
            return counts[i] >= Math.floor(expected - 1e-5) && counts[i] <= Math.ceil(expected * (1 + 1e-6));
        });
    }
}
