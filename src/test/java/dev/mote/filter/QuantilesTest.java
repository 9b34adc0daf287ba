package dev.mote.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class QuantilesTest {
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
        assertThat(Quantiles.of(values.clone(), weights, new double[] {probability}))
                .containsExactly(expected);
    }
}
