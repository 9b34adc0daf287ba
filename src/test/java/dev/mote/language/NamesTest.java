package dev.mote.language;

import static dev.mote.language.Models.logNormalDensity;
import static dev.mote.language.Models.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Data;
import dev.mote.FilterResult;
import dev.mote.Model;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A user's name works in every role, whatever else it means. Each stands second, so that a change of order shows. */
class NamesTest {
    private static final Data TIMES = Data.of("when", 1, 2).time("when");

    static Stream<String> names() {
        return Stream.of(("t dt pi beta gamma normal exp sum prev logpdf min kernel float class int get_global_id start"
                        + " reset const param input report initial transition observe every in for let factor tune"
                        + " σ Größe 水位 x₀ 𝛼 _ e E1 NaN")
                .split(" "));
    }

    @ParameterizedTest
    @MethodSource("names")
    void asState(String name) {
        String model = "initial { a = 1; @ = 10 }\ntransition { a = a + 1; @ = 2 * prev(@) }".replace("@", name);
        assertThat(Model.parse(model).quantities()).containsExactly("a", name);
        assertThat(run(model, TIMES).mean("a")).containsExactly(1, 2);
        assertThat(run(model, TIMES).mean(name)).containsExactly(10, 20);
    }

    @ParameterizedTest
    @MethodSource("names")
    void asInput(String name) {
        String model = "input a, @\ninitial { x = a - @ }\ntransition { x = a - @ }".replace("@", name);
        assertThat(run(model, TIMES.with("a", 10, 20).with(name, 1, 3)).mean("x"))
                .containsExactly(9, 17);
    }

    @ParameterizedTest
    @MethodSource("names")
    void asParameter(String name) {
        String model = "param a = 10; param @ = 1\ninitial { x = a - @ }\ntransition { x = x - @ }".replace("@", name);
        assertThat(run(model, TIMES).mean("x")).containsExactly(9, 8);
        assertThat(Model.parse(model).with(name, 3).explain()).contains("a = 10, " + name + " = 3");
    }

    @ParameterizedTest
    @MethodSource("names")
    void asConstLocalCounterAndReport(String name) {
        for (String model : List.of(
                "const @ = 3\ninitial { x = @ }\ntransition { x = @ }",
                "initial { let @ = 1; @ = @ + 2; x = @ }\ntransition { let @ = 3; x = @ }",
                "initial { for @ in 3..3 { x = @ } }\ntransition { x = sum(@ in 1..2, @) }",
                "initial { a = 2 }\nreport @ = a + 1\nreport x = @")) {
            assertThat(run(model.replace("@", name), TIMES).mean("x")).as(model).containsExactly(3, 3);
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void asObservation(String name) {
        FilterResult result = run(
                "initial { x = 0 }\nobserve { a ~ normal(x, 1); @ ~ normal(x, 2) }".replace("@", name),
                TIMES.with("a", 1, 1).with(name, 3, 3));
        assertThat(result.last().logPredictive())
                .isCloseTo(logNormalDensity(1, 0, 1) + logNormalDensity(3, 0, 2), within(1e-13));
    }
}
