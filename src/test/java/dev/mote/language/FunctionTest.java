package dev.mote.language;

import static dev.mote.language.Models.fault;
import static dev.mote.language.Models.filter;
import static dev.mote.language.Models.refusal;
import static dev.mote.language.Models.rows;
import static dev.mote.language.Models.run;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model's own functions. In the models, ¶ ends a line. */
class FunctionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '→', textBlock = """
            fn f(a, b) = a - b¶initial { x = f(f(5, 1), 3) }                              → 1
            initial { x = f() }¶fn f() = g(2)¶fn g(a) = a^3                               → 8
            fn f(a) { let b = a + 1; let b = b * b¶b - a }¶initial { x = f(2) }           → 7
            fn f(v) = 2 * v¶initial { x = f([1, 4])[2] }                                  → 8
            const a = 1¶param p = 10¶fn f(a) = a + p¶initial { x = f(2) + a }             → 13
            const i = 7¶fn f() = i¶initial { x = sum(i in 1..2, f()) }                    → 14
            fn f(a) { let b = 5; a }¶initial { let b = 1; x = f(0) + b }                  → 1
            fn exp(a) = a + 1¶initial { x = exp(1) }                                      → 2
            fn f(a) = a + 1¶const f = f(1)¶param fn = 3¶initial { x = f(f) * fn }         → 9
            fn f(a) = sqrt(a)¶param p = -1¶initial { x = if p > 0 then f(p) else 4 }      → 4
            """)
    void values(String model, double expected) {
        assertThat(run(model.replace('¶', '\n'), 1).mean("x")).containsExactly(expected);
    }

    @Test
    void aFaultNamesTheFunctionsLine() {
        assertThat(fault(filter("initial { x = f(-1) }\nfn f(a) = sqrt(a)"), rows(1)))
                .contains("model:2: sqrt(-1)");
    }

    @Test
    void aMistakeNamesTheCallToo() {
        assertThat(refusal("fn f(a) = a[3]\ninitial { x = f([1, 2]) }"))
                .startsWith("model:1:13: the index 3 is out of range")
                .contains("the call of 'f' at model:2.");
    }

    @Test
    void longAndBranchingChainsOfCallsAreRefused() {
        assertThat(refusal(chain(5000, "f%d(a)"))).contains("nests more than 100 deep");
        assertThat(refusal(chain(45, "f%1$d(a) + f%1$d(a)"))).contains("too large");
    }

    private static String chain(int length, String body) {
        return IntStream.rangeClosed(1, length)
                .mapToObj(i -> "fn f" + i + "(a) = " + body.formatted(i - 1) + "\n")
                .collect(Collectors.joining("", "fn f0(a) = a\n", "initial { x = f" + length + "(1) }"));
    }
}
