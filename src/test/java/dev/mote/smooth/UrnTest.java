package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws by weight on the host. */
class UrnTest {
    @Test
    void aWeightIsTheExponential() {
        new Random(1)
                .doubles(10_000, -63, 1e-9)
                .forEach(x -> assertThat(Urn.weight(x)).isCloseTo(Math.exp(x), withinPercentage(3e-7)));
        assertThat(Urn.weight(Double.NEGATIVE_INFINITY)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, 1, 7",
        "50000, 0, 50000, 3000",
        "50000, 0, 3, 1000",
        "50000, 49999, 50000, 10",
        "50000, 20000, 30000, 70000"
    })
    void eachParticleIsDrawnWithinOneOfItsShare(int particles, int from, int to, int draws) {
        Random random = new Random(2);
        double[] logWeights = new double[particles];
        Arrays.setAll(logWeights, i -> i >= from && i < to ? -3 * random.nextDouble() : Double.NEGATIVE_INFINITY);
        double total = Arrays.stream(logWeights).map(Math::exp).sum();
        Urn urn = new Urn((count, task) -> IntStream.range(0, count).parallel().forEach(task), 3);
        urn.fill(logWeights);
        int[] counts = new int[particles];
        Arrays.stream(urn.draw(draws)).forEach(particle -> counts[particle]++);
        assertThat(IntStream.range(0, particles)).allMatch(i -> {
            double share = draws * Math.exp(logWeights[i]) / total;
            return counts[i] >= Math.floor(share - 1e-5) && counts[i] <= Math.ceil(share * (1 + 1e-8));
        });
    }
}
