package dev.mote.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.engine.ParallelLoop;
import dev.mote.engine.Workspace;
import dev.mote.engine.host.CompiledWorkspace;
import dev.mote.program.Type;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws by weight on the engine. */
class SystematicSamplerTest {
    private final Workspace workspace = new CompiledWorkspace(Type.F64, ParallelLoop.SEQUENTIAL, (_, _) -> {
        throw new UnsupportedOperationException();
    });

    @ParameterizedTest
    @CsvSource({
        "1, 0, 1, 7",
        "9, 2, 7, 1",
        "50000, 0, 50000, 3000",
        "50000, 0, 3, 1024",
        "50000, 49999, 50000, 10",
        "50000, 20000, 30000, 70000"
    })
    void eachCountIsWithinOneOfItsExpectation(int particles, int from, int to, int draws) {
        Random random = new Random(2);
        long[] ends = new long[1 + particles];
        for (int i = 0; i < particles; i++) {
            ends[i + 1] = ends[i] + (i >= from && i < to ? 1 + random.nextInt(1 << 30) : 0);
        }
        SystematicSampler.Cdf cdf =
                new SystematicSampler.Cdf(workspace.integers(HostArray.of(ends)), 1, particles, ends[particles]);
        Integers drawn = workspace.ints(1, draws);
        new SystematicSampler(workspace, draws, 3).drawSorted(cdf, drawn);
        int[] sorted = workspace.read(drawn).get().ints(0);
        int[] counts = new int[particles];
        Arrays.stream(sorted).forEach(particle -> counts[particle]++);
        assertThat(sorted).isSorted();
        assertThat(IntStream.range(0, particles)).allMatch(i -> {
            double expected = (double) draws * (double) (ends[i + 1] - ends[i]) / (double) ends[particles];
            return counts[i] >= Math.floor(expected) && counts[i] <= Math.ceil(expected);
        });
        new SystematicSampler(workspace, draws, 3).drawShuffled(cdf, drawn);
        int[] shuffled = workspace.read(drawn).get().ints(0);
        Arrays.sort(shuffled);
        assertThat(shuffled).isEqualTo(sorted);
    }

    /**
     * Under a uniform permutation of n, the values' correlation with any other order has mean 0 and variance 1 / (n − 1). Each check is
     * at 4.5 standard errors, for a false alarm in 150,000.
     */
    @Test
    void theOrderIsAsGoodAsRandom() {
        int count = 1000;
        int repeats = 1000;
        long[] ends = LongStream.rangeClosed(1, count).toArray();
        SystematicSampler.Cdf cdf = new SystematicSampler.Cdf(workspace.integers(HostArray.of(ends)), 0, count, count);
        Integers drawn = workspace.ints(1, count);
        double centre = (count - 1) / 2.0;
        double variance = (count * count - 1) / 12.0;
        double[] moments = new double[4];
        for (int repeat = 0; repeat < repeats; repeat++) {
            SystematicSampler sampler = new SystematicSampler(workspace, count, repeat);
            sampler.drawShuffled(cdf, drawn);
            int[] last = workspace.read(drawn).get().ints(0);
            sampler.drawShuffled(cdf, drawn);
            int[] order = workspace.read(drawn).get().ints(0);
            double withPosition = 0;
            double withLast = 0;
            for (int i = 0; i < count; i++) {
                withPosition += (order[i] - centre) * (i - centre) / variance;
                withLast += (order[i] - centre) * (last[i] - centre) / variance;
            }
            moments[0] += withPosition / Math.sqrt(count) / repeats;
            moments[1] += withLast / Math.sqrt(count) / repeats;
            moments[2] += withPosition * withPosition / count / repeats;
            moments[3] += withLast * withLast / count / repeats;
        }
        assertThat(Arrays.copyOf(moments, 2)).containsExactly(new double[2], within(4.5 / Math.sqrt(repeats)));
        assertThat(Arrays.copyOfRange(moments, 2, 4))
                .containsExactly(new double[] {1, 1}, within(4.5 * Math.sqrt(2.0 / repeats)));
    }
}
