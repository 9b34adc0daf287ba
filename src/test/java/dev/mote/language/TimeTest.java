package dev.mote.language;

import static dev.mote.language.Models.BLANK;
import static dev.mote.language.Models.csv;
import static dev.mote.language.Models.rows;
import static dev.mote.language.Models.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mote.Data;
import dev.mote.FilterResult;
import dev.mote.InputException;
import dev.mote.ParticleFilter;
import dev.mote.Precision;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When each block runs, and the times that it sees. */
class TimeTest {
    /** It counts the transitions, and keeps the times of the latest. */
    private static final String CLOCK = """
            initial { began = t; steps = 0; now = 0; gap = 0; times = 0 }
            transition %s { steps = steps + 1; now = t; gap = dt; times = times + t }
            report seen = t
            """;

    @Test
    void firstRowObservesInitial() {
        FilterResult result = run(CLOCK.formatted(""), Data.of("t", 10, 12, 12, 12.5));
        assertThat(result.mean("began")).containsOnly(10);
        assertThat(result.mean("steps")).containsExactly(0, 1, 2, 3);
        assertThat(result.mean("now")).containsExactly(0, 12, 12, 12.5);
        assertThat(result.mean("gap")).containsExactly(0, 2, 0, 0.5);
        assertThat(result.mean("seen")).containsExactly(10, 12, 12, 12.5);
    }

    @Test
    void startMovesTheStateToTheFirstRow() {
        FilterResult result = run("start -3\n" + CLOCK.formatted(""), Data.of("t", 10, 12));
        assertThat(result.mean("began")).containsOnly(-3);
        assertThat(result.mean("gap")).containsExactly(13, 2);
    }

    @Test
    void startAtTheFirstRowMovesNothing() {
        assertThat(run("start 1\n" + CLOCK.formatted(""), 2).mean("steps")).containsExactly(0, 1);
    }

    @Test
    void startAfterTheFirstRowIsRefused() {
        assertThatThrownBy(() -> run("start 2\n" + CLOCK.formatted(""), 2))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("model:1:7: the model starts after the first row");
    }

    @Test
    void datesCountInDaysFromTheFirstRow() {
        FilterResult result = run(CLOCK.formatted(""), csv("date,u\n2024-02-28,1\n2024-03-01,1\n2025-03-01,1\n"));
        assertThat(result.mean("seen")).containsExactly(0, 2, 367);
        assertThat(result.mean("gap")).containsExactly(0, 2, 365);
    }

    @Test
    void rowsWithoutTimesAreCounted() {
        assertThat(run("input u\n" + CLOCK.formatted(""), Data.of("u", 5, 6, 9)).mean("seen"))
                .containsExactly(1, 2, 3);
    }

    @Test
    void subStepsAreTheFewestEqualOnes() {
        FilterResult result = run("start 0\n" + CLOCK.formatted("every 1"), Data.of("t", 2, 3.5, 3.5, 3.75));
        assertThat(result.mean("steps")).containsExactly(2, 4, 4, 5);
        assertThat(result.mean("gap")).containsExactly(1, 0.75, 0.75, 0.25);
        assertThat(result.mean("times")).containsExactly(3, 9.25, 9.25, 13);
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 0.1, 0.4, 3",
        "0.1, 1000000.1, 1000000.4, 3",
        "1/12, 2001, 2002, 12",
        "0.1, 0, 0.3009, 3",
        "0.1, 0, 0.3011, 4",
        "1/12, 2020.0833, 2020.1667, 1",
        "1, 0, 0.001, 1"
    })
    void roundedTimesAddNoSubStep(String longest, double from, double to, int steps) {
        assertThat(run(CLOCK.formatted("every " + longest), Data.of("t", from, to))
                        .mean("steps"))
                .containsExactly(0, steps);
    }

    @Test
    void unevenSubStepsGetOneNoteIfTheyAreTreatedAlike() {
        String model = "initial { x = 0 }\ntransition every 1 { x = x + %s }";
        Data uneven = Data.of("t", 0, 1, 2.5, 4, 5);
        assertThat(run(model.formatted("1"), uneven).notes())
                .singleElement()
                .asString()
                .contains("the first gap takes 1 of 1, and the one before 2.5 takes 2 of 0.75", "reads no dt");
        assertThat(run(model.formatted("dt"), uneven).notes()).isEmpty();
        assertThat(run(model.formatted("1"), Data.of("t", 0, 1, 1, 4, 5.001)).notes())
                .isEmpty();
    }

    @Test
    void aCountThatIsImpossibleBeforeAnyTransitionNamesStart() {
        ParticleFilter filter =
                Models.filter("reset n\ninitial { n = 0 }\ntransition { n = n + 1 }\nobserve { y ~ binomial(n, 0.5) }");
        assertThat(Models.fault(filter, Data.of("y", 1))).contains("nothing has been added to 'n'. Add 'start T'");
        assertThat(Models.fault(filter, Data.of("y", 0, 2))).doesNotContain("start");
    }

    @Test
    void prevIsFromTheStartOfTheSubStep() {
        FilterResult result = run("initial { x = 1; lag = 0 }\ntransition every 0.25 { x = 2 * x; lag = prev(x) }", 2);
        assertThat(result.mean("lag")).containsExactly(0, 8);
    }

    @Test
    void equalTimesNeedAModelThatReadsThem() {
        assertThatThrownBy(() -> run("initial { x = 0 }\ntransition { x = x + 1 }", Data.of("t", 1, 1)))
                .isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "every 0.5"})
    void resetComesAfterEachRowsEstimate(String every) {
        FilterResult result = run("""
                start 0
                reset cases, pair[2]
                initial { cases = 100; pair = [0, 0] }
                transition %s { cases = cases + dt; pair = pair + dt }
                observe { y ~ normal(cases, 1) }
                """.formatted(every), Data.of("t", 1, 3, 3, 6).with("y", 1, BLANK, 1, 1));
        assertThat(result.mean("cases")).containsExactly(101, 2, 0, 3);
        assertThat(result.mean("pair1")).containsExactly(1, 3, 3, 6);
        assertThat(result.mean("pair2")).containsExactly(1, 2, 0, 3);
    }

    @Test
    void observeSeesTheWholeGap() {
        FilterResult result = run("initial { x = 0 }\ntransition every 0.25 { }\nreport gap = dt", rows(2));
        assertThat(result.mean("gap")).containsExactly(0, 1);
    }

    @Test
    void float32KeepsLargeTimesExact() {
        FilterResult result = Models.filter("initial { x = 0 }\ntransition { x = x + dt + (t - 1.7e9) }")
                .precision(Precision.FLOAT32)
                .particles(1)
                .run(Data.of("t", 1.7e9, 1.7e9 + 0.5));
        assertThat(result.mean("x")).containsExactly(0, 1);
    }
}
