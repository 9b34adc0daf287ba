package dev.mote.language;

import static dev.mote.language.Models.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each expression is worked out in all three places where one can be: in the compiler, once for all particles, and in
 * each particle. It may read a = 7, b = 2, h = 0.5, z = 0, v = [10, 20, 30] and m = [[1, 2], [3, 4]].
 */
class ExpressionTest {
    private static final String NAMES = "@a = 7; @b = 2; @h = 0.5; @z = 0; @v = [10, 20, 30]; @m = [[1, 2], [3, 4]]";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a + b * 3                       | 13
            (a + b) * 3                     | 27
            a - b - 1                       | 4
            a / b / b                       | 1.75
            a / b * 4                       | 14
            a % 4 * b                       | 6
            b * a % 4                       | 2
            1 + a % 4                       | 4
            b ^ 3 ^ b                       | 512
            -b ^ 2                          | -4
            (-b) ^ 3                        | -8
            b ^ -b                          | 0.25
            b ^ -1 ^ b                      | 0.5
            3 * b ^ 2                       | 12
            z ^ z                           | 1
            a - -b                          | 9
            +a                              | 7
            a % 3                           | 1
            -a % 3                          | 2
            a % -3                          | -2
            -a % -3                         | -1
            a % 1.5                         | 1
            a < b + 6                       | 1
            a < 7                           | 0
            a <= 7                          | 1
            a > 7                           | 0
            a >= 7                          | 1
            a == 7                          | 1
            a != 7                          | 0
            (a > b) + (b > h)               | 2
            not a == b                      | 1
            not z and z                     | 0
            not not a                       | 1
            a or z and z                    | 1
            (a or z) and z                  | 0
            h and -b                        | 1
            z or z                          | 0
            if z or a then 1 else 2         | 1
            if a then 1 else 2 + 10         | 1
            if z then 1 else if z then 2 else 3 | 3
            1 + if z then 1 else 2 * b      | 5
            1e3 + .5 + 2. + 25E-2 + 1e+1    | 1012.75
            a − b × 3 + 5e−1                | 1.5
            (a ≥ b) + (a ≤ b) + (a ≠ b)     | 2
            """)
    void operatorsBindAsTheManualSays(String expression, double expected) {
        assertThat(values(expression)).containsOnly(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            if a > 0 then a else sqrt(-a)                   | 7
            if a < 0 then log(-a) else b                    | 2
            if a > 3 then 0 else v[a]                       | 0
            if a > 0 then 1 else if sqrt(-a) > 1 then 2 else 3 | 1
            if a > 0 then 1 else max(sqrt(-a), 0)           | 1
            if a > 0 then 1 else logpdf(normal(0, -a), 1)   | 1
            a < 0 and sqrt(-a) > 1                          | 0
            a > 0 or sqrt(-a) > 1                           | 1
            """)
    void branchNotTakenIsNoFault(String expression, double expected) {
        assertThat(values(expression)).containsOnly(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v[b]                                    | 20
            v[a - 4]                                | 30
            m[b][1]                                 | 3
            m[1, b]                                 | 2
            m[b][m[1][2]]                           | 4
            [a, b][b]                               | 2
            (v + 1)[b] + (100 - v)[1]               | 111
            (v * v / v)[3]                          | 30
            (-m)[2][b]                              | -4
            sqrt([a + b, 16])[1]                    | 3
            (if z then v else 2 * v)[b]             | 40
            sum(v) + sum(m)                         | 70
            sum(v > 15)                             | 2
            sum(i in 1..100, i * b)                 | 10100
            sum(i in -2..2, i ^ b)                  | 10
            sum(i in 3..2, a)                       | 0
            sum(i in 1..2, sum(j in 1..i, m[i][j])) | 8
            sum(i in 1..2, m[i])[b]                 | 6
            min(a, b) + max(a, b, 9)                | 11
            max(v) - min(v)                         | 20
            abs(-a) + floor(-h) + floor(a / b)      | 9
            round(b + h) * 10 + round(-h)           | 29
            """)
    void arraysAndSumsGiveExactValues(String expression, double expected) {
        assertThat(values(expression)).containsOnly(expected);
    }

    static Stream<Arguments> closedForms() {
        double logTwoPi = Math.log(2 * Math.PI);
        return Stream.of(
                        Map.entry("exp(b)", Math.E * Math.E),
                        Map.entry("log(a)", Math.log(7)),
                        Map.entry("log1p(h * 1e-20) * 1e20", 0.5),
                        Map.entry("expm1(h * 1e-20) * 1e20", 0.5),
                        Map.entry("sqrt(b)", Math.sqrt(2)),
                        Map.entry("a ^ h", Math.sqrt(7)),
                        Map.entry("sin(pi / 3 / b)", 0.5),
                        Map.entry("cos(pi * b / 3)", -0.5),
                        Map.entry("atan2(b, -b)", 0.75 * Math.PI),
                        Map.entry("tanh(log(b))", 0.6),
                        Map.entry("logit(h / b)", -Math.log(3)),
                        Map.entry("inv_logit(log(a))", 0.875),
                        Map.entry("lgamma(a)", Math.log(720)),
                        Map.entry("logpdf(normal(1, b), a)", -4.5 - Math.log(2) - logTwoPi / 2),
                        Map.entry("logpdf(lognormal(1, b), 1)", -0.125 - Math.log(2) - logTwoPi / 2),
                        Map.entry("logpdf(uniform(b, a), 3)", Math.log(0.2)),
                        Map.entry("logpdf(student_t(b, 5, b), a)", -1.5 * Math.log(3) - Math.log(2)),
                        Map.entry("logpdf(cauchy(1, b), a)", -Math.log(20 * Math.PI)),
                        Map.entry("logpdf(laplace(1, b), a)", -3 - Math.log(4)),
                        Map.entry("logpdf(half_normal(b), 6)", -4.5 - logTwoPi / 2),
                        Map.entry("logpdf(exponential(b), a)", Math.log(2) - 14),
                        Map.entry("logpdf(gamma(3, b), a)", Math.log(4 * 49) - 14),
                        Map.entry("logpdf(inv_gamma(3, b), h)", Math.log(4 * 16) - 4),
                        Map.entry("logpdf(beta(b, 3), 0.25)", Math.log(12 * 0.25 * 0.75 * 0.75)),
                        Map.entry("logpdf(bernoulli(b / a), z)", Math.log(5.0 / 7)),
                        Map.entry("logpdf(binomial(a, h), b)", Math.log(21.0 / 128)),
                        Map.entry("logpdf(poisson(a), b)", Math.log(24.5) - 7),
                        Map.entry("logpdf(neg_binomial(6, b), 1)", Math.log(2 * 0.75 / 16)),
                        Map.entry("logpdf(categorical(v / 60), b)", -Math.log(3)),
                        Map.entry(
                                "logpdf(mvnormal([z, 1], [[b, 1], [1, b]]), [1, b])",
                                -1.0 / 3 - Math.log(3) / 2 - logTwoPi),
                        Map.entry("logpdf(mixture([1, 3], [uniform(z, b), uniform(z, 4)]), 1)", Math.log(5.0 / 16)),
                        Map.entry("logpdf(poisson(z), z) + logpdf(bernoulli(b - 1), 1)", 0.0),
                        Map.entry("logpdf(binomial(z, h), z) + logpdf(binomial(a, b - 1), a)", 0.0))
                .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
    }

    /** The tolerance is the densities' bound of 32ε·(1 + size). */
    @ParameterizedTest
    @MethodSource("closedForms")
    void functionsAndDensitiesMatchClosedForms(String expression, double expected) {
        assertThat(values(expression))
                .allSatisfy(value ->
                        assertThat(value).isCloseTo(expected, within(32 * 0x1p-52 * (1 + Math.abs(expected)))));
    }

    /** Adding zero gives both zeros one sign. */
    private static List<Double> values(String expression) {
        return Stream.of(
                        NAMES.replace("@", "const ") + "\ninitial { unused = 0 }",
                        NAMES.replace("@", "param ") + "\ninitial { unused = 0 }",
                        "initial { " + NAMES.replace("@", "") + " }")
                .map(names ->
                        run(names + "\nreport r = " + expression, 1).last().mean("r") + 0.0)
                .toList();
    }
}
