package dev.mote.language;

import static dev.mote.language.Models.BLANK;
import static dev.mote.language.Models.fault;
import static dev.mote.language.Models.filter;
import static dev.mote.language.Models.logNormalDensity;
import static dev.mote.language.Models.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Data;
import dev.mote.FilterResult;
import dev.mote.Kalman;
import dev.mote.Proposal;
import dev.mote.Smoother;
import dev.mote.Smoothing;
import dev.mote.Trigger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Distributions with arrays for arguments, and what the compiler derives through them, through {@code @} and through functions. */
class ElementwiseTest {
    private static final Kalman FIRST = new Kalman(1, 2, 0.8, 1, 0.7);
    private static final Kalman SECOND = new Kalman(-1, 2, 0.5, 0.3, 1.5);
    private static final double[] Y1 = {0.5, 1.8, BLANK, -0.4};
    private static final double[] Y2 = {BLANK, -2, 0.3, 1};
    private static final Data DATA = Data.of("y1", Y1).with("y2", Y2);

    /** The two models above, in the coordinates z = m·x. */
    private static final String ROTATED = """
            param m = [[1, 2], [3, 1]]
            fn own(z) = solve(m, z)
            fn moved(z, noise) {
              let x = diag([0.8, 0.5]) @ own(z)
              m @ (x + noise)
            }
            initial    { let x ~ normal([1, -1], 2); z = m @ x }
            transition { let noise ~ normal(0, [1, 0.3]); z = moved(z, noise) }
            observe    { y ~ normal(own(z), [0.7, 1.5]) }
            """;

    private static final String PLAIN = """
            initial    { x ~ normal([1, -1], 2) }
            transition { x ~ normal([0.8, 0.5] * x, [1, 0.3]) }
            observe    { y ~ normal(x, [0.7, 1.5]) }
            """;

    private static final double EXACT = Stream.concat(FIRST.filter(Y1).stream(), SECOND.filter(Y2).stream())
            .mapToDouble(Kalman.Step::logPredictive)
            .sum();

    @Test
    void aLinearModelIsStillMarginalised() {
        assertThat(filter(ROTATED).marginalize().particles(1).run(DATA).logLikelihood())
                .isCloseTo(EXACT, within(1e-12));
    }

    /** With the optimal proposal, the first row's weights are equal. */
    @Test
    void aLinearModelStillGetsTheOptimalProposal() {
        FilterResult result =
                filter(ROTATED).proposal(Proposal.OPTIMAL).particles(50).run(DATA);
        assertThat(result.estimates().getFirst().ess()).isCloseTo(50, within(1e-9));
        assertThat(result.estimates().getFirst().logPredictive())
                .isCloseTo(FIRST.filter(Y1).getFirst().logPredictive(), within(1e-12));
    }

    @Test
    void itIsALoopOverTheElements() {
        String loops = """
                initial    { for i in 1..2 { x[i] ~ normal([1, -1][i], 2) } }
                transition { for i in 1..2 { x[i] ~ normal([0.8, 0.5][i] * x[i], [1, 0.3][i]) } }
                observe    { for i in 1..2 { y[i] ~ normal(x[i], [0.7, 1.5][i]) } }
                """;
        String whole = "propose { x[1..2] ~ normal(x / 2, 2) }";
        String each = "propose { for i in 1..2 { x[i] ~ normal(x[i] / 2, 2) } }";
        assertThat(smoothed(PLAIN)).containsExactly(smoothed(loops), within(1e-12));
        assertThat(smoothed(PLAIN + whole)).containsExactly(smoothed(loops + each), within(1e-12));
    }

    /** A lookahead's terms have a floor, which their sum would be under for every particle. */
    @Test
    void eachElementOfALookaheadIsATermOfItsOwn() {
        String model =
                "initial { x ~ normal(0, 0.1) }\ntransition { x ~ normal(x, 0.02) }\nobserve { %1$s }\nlookahead { %1$s }";
        Data data = Data.of("t", 1, 2, 3);
        for (int i = 1; i <= 10; i++) {
            data = data.with("y" + i, 95 + i, 100, 105 - i);
        }
        assertThat(resampled(model.formatted("y ~ poisson(zeros(10) + 100 * exp(x))"), data))
                .containsExactly(
                        resampled(model.formatted("for i in 1..10 { y[i] ~ poisson(100 * exp(x)) }"), data),
                        within(1e-12));
    }

    @Test
    void aMatrixScoresAColumnForEachElement() {
        Data data = Data.of("y1_1", 1).with("y1_2", 2).with("y2_1", BLANK).with("y2_2", 0);
        assertThat(run("initial { x = [[1, 0], [3, 4]] }\nobserve { y ~ normal(x, 2) }", data)
                        .logLikelihood())
                .isCloseTo(
                        logNormalDensity(1, 1, 2) + logNormalDensity(2, 0, 2) + logNormalDensity(0, 4, 2),
                        within(1e-14));
    }

    @Test
    void anElementsArgumentsCountOnlyWhereItsCellIsPresent() {
        String model = "initial { s = [1, 0] }\nobserve { y ~ normal(0, s) }";
        assertThat(run(model, Data.of("y1", 1).with("y2", BLANK)).logLikelihood())
                .isCloseTo(logNormalDensity(1, 0, 1), within(1e-15));
        assertThat(fault(filter(model), Data.of("y1", 1).with("y2", 1)))
                .contains("normal(0, 0)", "sd must be positive");
    }

    private static double[] resampled(String model, Data data) {
        return filter(model)
                .particles(100)
                .seed(1)
                .resampleWhen(Trigger.always())
                .run(data)
                .mean("x");
    }

    private static double[] smoothed(String model) {
        return Smoother.of(filter(model).particles(100).seed(1))
                .method(Smoothing.FFBS)
                .paths(50)
                .run(DATA)
                .mean("x2");
    }
}
