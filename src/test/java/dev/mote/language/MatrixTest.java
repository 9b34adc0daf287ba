package dev.mote.language;

import static dev.mote.language.Models.fault;
import static dev.mote.language.Models.filter;
import static dev.mote.language.Models.rows;
import static dev.mote.language.Models.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.EngineKind;
import dev.mote.FilterResult;
import dev.mote.Installed;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Matrix algebra and slices. */
class MatrixTest {
    private static final String MATRICES = "param m = [[1, 2, 3], [4, 5, 6]]\nparam v = [1, 0, -1]\n";

    @ParameterizedTest
    @CsvSource(delimiter = '→', textBlock = """
            m @ v                               → -2 -2
            [1, 10] @ m                         → 41 52 63
            [v @ v]                             → 2
            m @ transpose(m)                    → 14 32 32 77
            2 * m @ v + 1                       → -3 -3
            diag([2, 3]) @ m                    → 2 4 6 12 15 18
            diag(transpose(m) @ m)              → 17 29 45
            cholesky([[4, 2], [2, 10]])         → 2 0 1 3
            cholesky([[0, 0], [0, 9]])          → 0 0 0 3
            solve([[0, 2], [4, 0]], m)          → 1 1.25 1.5 0.5 1 1.5
            solve([[2^-70, 1], [2^-69, 4]], [2, 6]) * [2^-70, 1] → 1 1
            zeros(2, 2) + 1                     → 1 1 1 1
            v[2..3]                             → 0 -1
            m[1..2, 3]                          → 3 6
            m[2, 1..2]                          → 4 5
            m[2..2, 2..3]                       → 5 6
            m[1..2][2]                          → 4 5 6
            m[1..2, v[1] + 1]                   → 2 5
            """)
    void values(String expression, String expected) {
        assertThat(states(MATRICES + "initial { x = " + expression + " }"))
                .containsExactly(Arrays.stream(expected.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @Test
    void aSliceIsSetFromTheOldValues() {
        assertThat(states("initial { x[1..3] = [1, 2, 3]; x[2..3] = x[1..2] }")).containsExactly(1, 1, 2);
        assertThat(states("initial { x = zeros(2, 2); x[1..2, 2] = [5, 6] }")).containsExactly(0, 5, 0, 6);
        assertThat(run("initial { x = [1, 2, 3] }\ntransition { x[1] = 9; x[2..3] = prev(x[1..2]) }", 2)
                        .mean("x2"))
                .containsExactly(2, 1);
    }

    /** A scaled permutation plus small whole numbers is well conditioned, needs pivoting, and has an exact right side. */
    @Property(tries = 40, seed = "1")
    void solveFindsTheVectorThatWasMultiplied(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(6);
        List<Integer> order = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        Collections.shuffle(order, random);
        double[] x = random.ints(n, -9, 10).asDoubleStream().toArray();
        double[][] a = new double[n][];
        double[] b = new double[n];
        for (int i = 0; i < n; i++) {
            a[i] = random.ints(n, -1, 2).asDoubleStream().toArray();
            a[i][order.get(i)] = 20;
            for (int j = 0; j < n; j++) {
                b[i] += a[i][j] * x[j];
            }
        }
        String matrix = (random.nextBoolean() ? "param" : "const") + " a = " + Arrays.deepToString(a);
        assertThat(states(matrix + "\ninitial { x = solve(a, " + Arrays.toString(b) + ") }"))
                .containsExactly(x, within(1e-13));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', textBlock = """
            solve([[1, 2], [2, 4]], [1, 1])                                        → singular
            solve([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]], [1, 0, 0])  → singular
                solve([[1, 3, 0], [5, 15, 0], [0, 1, 1]], [1, 1, 1])                   → singular
            solve(diag([0, 1]), [0, 1])                                            → singular
            cholesky([[1, 2], [2, 1]])                                             → positive semidefinite
            cholesky([[1, 0.5], [0, 1]])                                           → symmetric
            """)
    void aMatrixWithNoAnswerIsAFault(String expression, String cause) {
        assertThat(fault(filter("initial { x = " + expression + " }"), rows(1))).contains(cause);
    }

    @Property(tries = 200, seed = "2")
    void aProductThroughFewerColumnsIsAlwaysSingular(@ForAll long seed, @ForAll Precision precision) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(5);
        String product = sparse(random, n, n - 1) + " @ " + sparse(random, n - 1, n);
        ParticleFilter filter = filter("initial { x = solve(" + product + ", zeros(" + n + ") + 1) }");
        assertThat(fault(filter.precision(precision).particles(1), rows(1))).contains("singular");
    }

    @Test
    void aDefaultsFaultCountsOnlyWhereTheDefaultIsUsed() {
        Model model = Model.parse("param s = -1\nparam f = cholesky([[s]])\ninitial { x = f[1, 1] }");
        assertThat(Installed.filter(model.with("f", 3), EngineKind.REFERENCE)
                        .particles(1)
                        .run(rows(1))
                        .mean("x"))
                .containsExactly(3);
        assertThatThrownBy(() -> Installed.filter(model, EngineKind.REFERENCE).run(rows(1)))
                .hasMessageContaining("cholesky([-1]): the matrix must be positive semidefinite");
    }

    private static String sparse(Random random, int rows, int columns) {
        return Arrays.deepToString(Stream.generate(() -> random.ints(columns, -9, 10)
                        .map(entry -> entry % 2 * entry)
                        .toArray())
                .limit(rows)
                .toArray());
    }

    private static double[] states(String text) {
        FilterResult result = run(text, 1);
        return Model.parse(text).states().stream()
                .mapToDouble(name -> result.mean(name)[0])
                .toArray();
    }
}
