package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SmcTest {
    /** Self-avoiding walks on the square lattice. A site is 100·x + y. Each step picks among the free neighbours. */
    private static final SmcModel<int[]> WALKS = new SmcModel<>() {
        @Override
        public int[] first(RandomGenerator random) {
            return new int[1];
        }

        @Override
        public int[] move(int[] previous, int step, RandomGenerator random) {
            int[] free = free(previous);
            int[] walk = Arrays.copyOf(previous, step + 1);
            walk[step] = free.length == 0 ? 0 : free[random.nextInt(free.length)];
            return walk;
        }

        @Override
        public double logWeight(int[] previous, int[] state, int step) {
            return step == 0 ? 0 : Math.log(free(previous).length);
        }

        private static int[] free(int[] walk) {
            return IntStream.of(1, -1, 100, -100)
                    .map(move -> walk[walk.length - 1] + move)
                    .filter(site -> Arrays.stream(walk).noneMatch(own -> own == site))
                    .toArray();
        }
    };

    @ParameterizedTest
    @EnumSource
    void countsSelfAvoidingWalks(Resampling scheme) {
        Smc<int[]> smc = Smc.of(WALKS)
                .particles(200)
                .resample(scheme)
                .resampleWhen(scheme.ordinal() % 2 == 0 ? Trigger.entropy(0.99) : Trigger.every(3));
        double[] ratios = IntStream.range(0, 40)
                .mapToDouble(seed -> Math.exp(smc.seed(seed).run(21).logEvidence()) / 897_697_164)
                .toArray();
        double error = Math.sqrt(Arrays.stream(ratios)
                        .map(ratio -> (ratio - 1) * (ratio - 1))
                        .sum())
                / ratios.length;
        assertThat(error).isLessThan(0.02);
        assertThat(Arrays.stream(ratios).sum() / ratios.length).isCloseTo(1, within(5 * error));
    }

    @Test
    void threadsChangeNothing() {
        Smc<int[]> smc =
                Smc.of(WALKS).particles(3000).resampleWhen(Trigger.ess(0.9)).seed(1);
        SmcResult<int[]> one = smc.threads(1).run(12);
        assertThat(smc.threads(5).run(12)).usingRecursiveComparison().isEqualTo(one);
        assertThat(one.mean(walk -> walk.length)).isCloseTo(12, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"NaN, the log-weight of word is NaN", "-Infinity, every particle has zero weight"})
    void aBadWeightNamesItsStep(double logWeight, String words) {
        SmcModel<String> model = new SmcModel<>() {
            @Override
            public String first(RandomGenerator random) {
                return "word";
            }

            @Override
            public String move(String previous, int step, RandomGenerator random) {
                return previous;
            }

            @Override
            public double logWeight(String previous, String state, int step) {
                return step == 2 ? logWeight : 0;
            }
        };
        assertThatThrownBy(() -> Smc.of(model).run(5))
                .isInstanceOf(FilterException.class)
                .hasMessageContainingAll("At step 2", words);
    }
}
