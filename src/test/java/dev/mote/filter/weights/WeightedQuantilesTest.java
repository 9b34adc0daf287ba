package dev.mote.filter.weights;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.engine.ParallelLoop;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class WeightedQuantilesTest {
    private static final ParallelLoop THREADS =
            (count, task) -> IntStream.range(0, count).parallel().forEach(task);

    @Test
    void manyValuesWithWildTailsMatchTheirOrder() {
        Random random = new Random(1);
        double[] values = DoubleStream.generate(() -> Math.pow(random.nextGaussian() / random.nextGaussian(), 3))
                .limit(1 << 16)
                .toArray();
        values[5] = Double.POSITIVE_INFINITY;
        values[256] = Double.NEGATIVE_INFINITY;
        double[] weights = new double[values.length];
        Arrays.fill(weights, 1.0 / values.length);
        double[] sorted = Arrays.stream(values).sorted().toArray();
        assertThat(WeightedQuantiles.of(values, weights, new double[] {0, 0x1p-10, 0.5, 0.75, 1}, THREADS))
                .containsExactly(sorted[0], sorted[63], sorted[32_767], sorted[49_151], sorted[65_535]);
    }

    @Property(seed = "1", tries = 300)
    void matchASortedWalk(
            @ForAll @Size(min = 1, max = 60) List<@IntRange(max = 63) Integer> codes,
            @ForAll @IntRange(max = 1000) int thousandths) {
        // Values tie, and the weights are whole numbers of 1/1024ths, of which the first particle takes what is left.
        double[] values = codes.stream().mapToDouble(code -> code / 4 - 5).toArray();
        double[] weights = codes.stream().mapToDouble(code -> code % 4 / 256.0).toArray();
        weights[0] += 1 - Arrays.stream(weights).sum();
        double probability = thousandths / 1000.0;
        double expected = Arrays.stream(values)
                .sorted()
                .filter(value -> {
                    double reached = IntStream.range(0, values.length)
                            .filter(i -> values[i] <= value)
                            .mapToDouble(i -> weights[i])
                            .sum();
                    return reached > 0 && reached >= probability;
                })
                .findFirst()
                .orElseThrow();
        assertThat(WeightedQuantiles.of(values.clone(), weights, new double[] {probability}, THREADS))
                .containsExactly(expected);
    }
}
