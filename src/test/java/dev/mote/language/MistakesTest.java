package dev.mote.language;

import static dev.mote.language.Models.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake is pointed at and explained. In the models, § marks where the caret belongs and ¶ ends a line. */
class MistakesTest {
    @Test
    void messageShowsTheLineWithACaret() {
        assertThat(refusal("param sigma = 1\ninitial {\t𝛼 ~ normal(0, sgima) }"))
                .isEqualTo("""
                model:2:25: unknown name 'sgima'. Did you mean 'sigma'?
                  initial { 𝛼 ~ normal(0, sgima) }
                                          ^""");
    }

    @Test
    void aModelsOwnInfIsNeverReadAsInfinity() {
        assertPointedAt("initial { x = min(§inf, 1); inf = 2 }", "read here before it is set");
        assertPointedAt("initial { x = 1 }¶transition { let inf = 2 }¶report many = §inf > 1", "'inf'");
    }

    @Test
    void longLineIsShownAroundTheCaret() {
        String[] lines =
                refusal("initial { x = " + "1 + ".repeat(500) + "oops }").split("\n");
        assertThat(lines[1]).hasSizeLessThan(210);
        assertThat(lines[2].indexOf('^')).isEqualTo(lines[1].indexOf("oops"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '"', textBlock = """
            §                                            → there is no model here
            §intial { x = 1 }                            → Did you mean 'initial'?
            §a = 1                                       → Put 'param' or 'const' before it
            param a§                                     → '= VALUE', '~ PRIOR' or both
            param a = 0§,5                               → decimal mark is a point
            initial §{ x = 1¶observe { }                 → lacks its '}'
            initial { x = §(1 + 2¶}                      → lacks its ')'
            initial { x = §2x }                          → write 2 * x
            initial { x = 2 §** 3 }                      → x^2
            initial { x = 2; y = x§² }                   → x^2
            initial { x = 1 §// one }                    → a comment starts with #
            initial { x = 1 §&& 2 }                      → write 'and'
            initial { x = 1 < 2 §< 3 }                   → a < b and b < c
            initial { x = §1e999 }                       → too large
            initial { x = §“a” }                         → has no quoted text
            initial { x = 1¶  §+ 2 }                     → end the line above with it
            initial { x ~ normal(0, sd §= 1) }           → arguments have no names
            initial { x §<- 1 }                          → '=' to set 'x'
            initial { §if 1 then x = 1 }                 → x = if C then A else B
            initial { x = if 1 then 2 §}                 → 'else'
            initial { for i in 1§:3 { } }                → 1..n
            initial { }¶§initial { }                     → only one 'initial'
            §transition { }                              → needs an 'initial'
            """)
    void syntax(String marked, String advice) {
        assertPointedAt(marked, advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '"', textBlock = """
            initial { x = §unheard }                              → Declare it with param, const, input or let
            initial { x ~ §nromal(0, 1) }                         → Did you mean 'normal'?
            initial { x ~ §gompertz(1, 1) }                        → There are: normal, lognormal
            initial { x = §sqr(2) }                               → Did you mean 'sqrt'?
            initial { x = §pow(2, 3) }                            → x^y
            initial { x = §normal(0, 1) }                         → Draw from it with '~'
            initial { x ~ §3 }                                    → use '='
            initial { x ~ §gamma(1) }                             → gamma takes 2 arguments, not 1: gamma(shape, rate)
            initial { x = §atan2(1) }                             → atan2(y, x)
            initial { x = §sum(1, 2) }                            → sum(i in 1..n, EXPR)
            initial { x = §y; y = 1 }                             → is a state, and is read here before it is set
            initial { x[1] = 1; x[2] = §x[3] }                    → read before it is set
            initial { §x[2] = 1 }                                 → never sets x[1]
            initial { level = 1 }¶transition { §levle = 2 }       → Did you mean 'level'?
            initial { for i in 1..2 { let a = i }; x = §a }       → is gone here
            initial { x = §dt }                                   → not in 'initial'
            initial { x = 1; y = §prev(x) }                       → only in 'transition'
            initial { x = 1 }¶transition { x = prev(§2) }         → prev takes a state
            initial { x = 1 }¶transition { x = §y }¶observe { y ~ poisson(x) } → is an observation
            initial { x = 1 }¶transition { §factor x }            → belongs in 'observe'
            initial { x = 1 }¶transition { let §x = 2 }           → already a state
            initial { x = 1 }¶transition every §0 { }             → must be positive
            initial { x = 1 }¶observe { §x = 2 }                  → cannot change one
            initial { x = 1 }¶observe { §x ~ poisson(1) }         → Data.column()
            initial { x = 1 }¶observe { y[§x] ~ poisson(1) }      → must be a constant
            initial { x = 1 }¶reset §z                            → not a state
            initial { x = [1, 2]; §x1 = 3 }                       → would both be called x1
            param a = 1¶initial { §a = 2 }                        → is a parameter, so it cannot be set
            param a = 1¶param §a = 2                              → already a parameter
            param n = 2¶initial { for i in 1..§n { } }            → Use a const
            param a = 1¶const b = §a                              → A const cannot read one
            const a = §b¶const b = 1¶initial { }                  → Move that up
            const a = §0 / 0¶initial { }                          → does not come out as a number
            """)
    void names(String marked, String advice) {
        assertPointedAt(marked, advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '"', textBlock = """
            initial { x = [1, 2] §+ [1, 2, 3] }                     → an array of 2, and the right side is an array of 3
            initial { x = [[1, 2], §[3]] }                          → the first element is an array of 2
            initial { x = [[1, 2], [3, 4]] §* [1, 2] }              → not a matrix product
            initial { x ~ normal([1, 2], §[1, 2, 3]) }              → an earlier argument is an array of 2
            initial { x ~ mixture([1], [§normal([1], 1)]) }         → use a 'for' loop
            initial { x = hypot(§[1, 2], 1) }                       → one number is needed
            initial { x = [[1, 2]] §@ [1, 2, 3] }                   → the left side of '@' is a 1 by 2 array
            initial { x = 2 §@ [1, 2] }                             → use '*'
            initial { x = solve(§[[1, 2]], [1]) }                   → needs a square matrix
            initial { x = solve([[1]], §[1, 2]) }                   → b is an array of 2
            initial { x = §transpose([1, 2]) }                      → as a row or a column
            initial { x = §zeros(200, 200) }                        → at most 10000 numbers
            initial { x = [1, 2][§2..1] }                           → is empty
            initial { x = [1, 2][§2..3] }                           → the index 3 is out of range
            initial { x = [1, 2]; x[§1..2] = 0 }                    → a slice of 2 to one number
            initial { x[1..2][§1] = 0 }                             → in the same brackets
            initial { x = 0 }¶observe { y[§1..2] ~ normal([x, x], 1) } → a slice cannot stand here
            fn f(a) = g(a)¶fn g(a) = §f(a)¶initial { x = f(1) }     → cannot be recursive
            fn f(a) { let b §~ normal(a, 1); b }                    → cannot draw
            fn f(a) { §return a }                                   → its result alone
            fn f(a, §a) = a                                         → two arguments are named
            fn f(a) = a¶fn §f(b) = b                                → already a function
            fn f(a) = a¶initial { x = §f(1, 2) }                    → takes 1 argument
            fn f() = §b¶initial { let b = 1; x = f() }              → unknown name 'b'
            fn drift(a) = a¶initial { x = §drfit(1) }               → Did you mean 'drift'?
            fn f(a) = a¶initial { x ~ §f(1) }                       → expected a distribution
            initial { x = [1, 2] }¶transition { §x ~ normal(0, 1) } → use a 'for' loop
            initial { x = 1 }¶report r = §if x then [1, 2] else 3   → 'then' gives an array of 2
            initial { x ~ mvnormal([0, 0], §[1, 1]) }               → must be a 2 by 2 array
            initial { x ~ categorical(§0.5) }                       → must be an array
            initial { x ~ mixture([1, 1], §[normal(0, 1)]) }        → as many distributions
            initial { x = logpdf(normal(0, 1), §[1, 2]) }           → scores one number
            param b[3] = §[1, 2]                                    → 'b' is an array of 3
            param b[§0] = 1                                         → at least 1
            const v = [1, 2]¶initial { x = v[§3] }                  → the indices of v run from 1 to 2
            const v = [1, 2]¶initial { x = v[§1e30] }               → the index 1.0E30 is out of range
            initial { x[§0] = 1 }                                   → the index 0 is out of range
            initial { x = [1, 2] }¶transition { x[§3] = 1 }         → from 1 to 2
            initial { x = [1, 2][§1.5] }                            → whole number
            initial { x = 1; y = x[§1] }                            → one index too many
            """)
    void shapes(String marked, String advice) {
        assertPointedAt(marked, advice);
    }

    private static void assertPointedAt(String marked, String advice) {
        String text = marked.replace('¶', '\n');
        String[] before = text.substring(0, text.indexOf('§')).split("\n", -1);
        int column = before[before.length - 1].length() + 1;
        assertThat(refusal(text.replace("§", "")))
                .startsWith("model:" + before.length + ":" + column + ": ")
                .contains(advice)
                .endsWith("\n " + " ".repeat(column) + "^");
    }
}
