package dev.mote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.mote.cli.Console;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The likelihood along a grid. */
class ProfilerTest {
    private static final Model MODEL = Model.parse("""
            param slope ~ uniform(-1, 1)
            param drift = 2 - slope
            initial { x ~ normal(0, 1) }
            transition { x ~ normal(slope * x, drift) }
            observe { y ~ normal(x, 1) }
            """);
    private static final double[] Y = new Kalman(0, 1, 0.8, 1.2, 1).simulate(40, 5);
    private static final Data DATA = Data.of("y", Y);

    @Test
    void matchesKalmanWithinItsOwnErrors() {
        Profile profile = Profiler.of(
                        Installed.filter(MODEL, EngineKind.SIMD).particles(1000).replicates(64))
                .vary("slope", 0.1, 1, 10)
                .run(DATA);
        assertThat(profile.points()).extracting(Profile.Point::value).contains(0.1, 0.3, 0.7, 1.0);
        for (Profile.Point point : profile.points()) {
            double error = point.standardError().orElseThrow();
            assertThat(error).isLessThan(0.1);
            assertThat(point.logLikelihood())
                    .isCloseTo(
                            new Kalman(0, 1, point.value(), 2 - point.value(), 1).logLikelihood(Y), within(4 * error));
        }
    }

    /** So many particles take the five points in two trips, the last of them padded. */
    @Test
    void eachPointIsWhatTheFilterGivesThere() {
        Data few = Data.of("y", 0.5, -1, 2);
        Profile profile = Profiler.of(Installed.filter(MODEL, EngineKind.SIMD)
                        .particles(600_000)
                        .replicates(2))
                .vary("slope", 0.1, 0.9, 5)
                .run(few);
        assertThat(profile.points()).hasSize(5);
        for (Profile.Point point : profile.points()) {
            FilterSummary alone = Installed.filter(MODEL.with("slope", point.value()), EngineKind.SIMD)
                    .particles(600_000)
                    .replicates(2)
                    .summarize(few);
            assertThat(point.logLikelihood()).isEqualTo(alone.logLikelihood());
            assertThat(point.standardError()).isEqualTo(alone.logLikelihoodError());
        }
    }

    @Test
    void aZeroLikelihoodIsAPointAndAllZeroIsAFailure() {
        Model bounded = Model.parse("""
                param reach = 1
                initial { x ~ normal(0, 1) }
                transition { x ~ normal(x, 1) }
                observe { y ~ uniform(-reach, reach) }
                """);
        Profiler profiler = Profiler.of(ParticleFilter.of(bounded).particles(10));
        Profile profile = profiler.vary("reach", 1, 5, 3).run(Data.of("y", 2));
        assertThat(profile.points().getFirst().logLikelihood()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(profile.best().logLikelihood()).isCloseTo(-Math.log(6), within(1e-12));
        assertThat(profile.notes()).isEmpty();
        assertThatThrownBy(() -> profiler.vary("reach", 1, 5, 3).run(Data.of("y", 9)))
                .isInstanceOf(FilterException.class);
    }

    @Test
    void theCommandWritesTheTableAndWarnsOfAnEdge() {
        Console console = Console.run(
                "profile",
                "examples/nile.mote",
                "examples/nile.csv",
                "-n",
                "200",
                "--seed",
                "1",
                "--vary",
                "drift=90,140",
                "-o",
                "-");
        assertThat(console.out())
                .startsWith("drift,log_likelihood,log_likelihood_se\n90,-64")
                .hasLineCount(3);
        assertThat(console.err()).contains("highest at an end of the grid, drift = 90");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            drift; NAME=FROM:TO:POINTS
            drift=1:2; NAME=FROM:TO:POINTS
            drift=5:9:1; from 2 to 100000 points
            drift=5:x:3; not 'x'
            drfit=5:9:3; no parameter 'drfit'
            drift=100:200:3; drift = 200 is outside the support
            """)
    void aWrongGridIsRefused(String grid, String words) {
        Console console = Console.run("profile", "examples/nile.mote", "examples/nile.csv", "--vary", grid);
        assertThat(console.status()).isEqualTo(2);
        assertThat(console.err()).contains(words);
    }
}
