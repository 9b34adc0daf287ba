package dev.mote.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Data;
import dev.mote.Forecaster;
import dev.mote.Model;
import dev.mote.Panel;
import dev.mote.ParticleFilter;
import dev.mote.SerializingCluster;
import dev.mote.Smoother;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code smooth} and {@code forecast} with {@code --by}, against the same commands on each series alone. */
class ByCommandsTest {
    private static final String MODEL = """
            input u
            initial    { x ~ normal(0, 1) }
            transition { x ~ normal(x + u, sqrt(dt)) }
            observe    { y ~ uniform(x - 9, x + 9) }
            """;

    private static final Map<String, String> SERIES = Map.of("a", "1,0,0.5\n2,1,\n4,0,1.5\n", "=b", "3,1,2\n3.5,0,1\n");

    @TempDir
    private Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        write("m.mote", MODEL);
        write("all.csv", "id,t,u,y\na,1,0,0.5\n=b,3,1,2\nwild,1,0,900\na,2,1,\n=b,3.5,0,1\na,4,0,1.5\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--quantiles 0.5 -o -", "--lag 1 -o -", "--paths 3 --write-paths -"})
    void eachSeriesIsSmoothedAsIfAlone(String options) throws IOException {
        Console all = run("smooth", "all.csv", options + " --by id");
        assertThat(all.status()).isEqualTo(3);
        assertThat(all.err()).contains("id wild: ", "zero weight", "1 of 3 series failed");
        assertThat(all.out()).isEqualTo(joined(alone("smooth", "a", options), alone("smooth", "=b", options)));
    }

    @Test
    void eachSeriesTakesItsOwnFutureOrTheOneForAll() throws IOException {
        String a = alone("forecast", "a", "-o - --future " + write("a.csv", "t,u\n5,1\n7,2\n"));
        String b = alone("forecast", "=b", "-o - --future " + write("b.csv", "t,u\n4,-1\n"));
        Path own = write("own.csv", "t,u,id\n5,1,a\n4,-1,=b\n7,2,a\n");
        Console all = run("forecast", "all.csv", "-o - --by id --future " + own);
        assertThat(all.out()).isEqualTo(joined(a, b));
        assertThat(all.err()).contains("id wild: The future data has no row for this series.");

        String shared = "-o - --future " + folder.resolve("a.csv");
        assertThat(run("forecast", "all.csv", shared + " --by id").out())
                .isEqualTo(joined(a, alone("forecast", "=b", shared)));
    }

    @Test
    void theJsonHasEachSeriesUsualKeys() throws IOException {
        assertThat(JsonLeaves.of(run("smooth", "all.csv", "--by id --json").out()))
                .containsEntry("failed", "1")
                .containsEntry("series/a/rows", "3")
                .containsKeys("series/a/method", "series/=b/lowest_ess", "series/wild/error");
    }

    @Test
    void whatNoSeriesCouldDoIsRefusedOnce() {
        assertThat(run("forecast", "all.csv", "--by id").err()).containsOnlyOnce("Give the number of rows");
        assertThat(run("smooth", "all.csv", "--by id --save " + folder.resolve("state"))
                        .err())
                .containsOnlyOnce("A checkpoint holds one filter");
        assertThat(run("smooth", "all.csv", "--by id --method ffbs --lag 2").err())
                .containsOnlyOnce("uses all later rows");
        assertThat(run("smooth", "all.csv", "--by id --method two-filter --write-paths -")
                        .err())
                .containsOnlyOnce("no whole paths");
    }

    @Test
    void aClusterCanSendTheTasksAndTheirResults() throws IOException {
        ParticleFilter here =
                ParticleFilter.of(Model.parse(MODEL)).particles(200).seed(1);
        Panel panel = Panel.of(Data.read(folder.resolve("all.csv")), "id");
        List<List<String>> found = new ArrayList<>();
        for (ParticleFilter filter : List.of(here, here.cluster(new SerializingCluster()))) {
            List<String> rows = new ArrayList<>();
            panel.smooth(
                    Smoother.of(filter),
                    outcome -> rows.add(
                            outcome.failure().isPresent()
                                    ? "failed"
                                    : outcome.result().rows().toString()));
            panel.forecast(
                    Forecaster.of(filter).future(Data.of("t", 5, 6).with("u", 1, 2)),
                    outcome -> rows.add(
                            outcome.failure().isPresent()
                                    ? "failed"
                                    : outcome.result().rows().toString()));
            found.add(rows);
        }
        assertThat(found.getLast())
                .isEqualTo(found.getFirst())
                .hasSize(6)
                .filteredOn("failed"::equals)
                .hasSize(2);
    }

    /** The table of the two series. A name that a spreadsheet would take for a formula stays text. */
    private static String joined(String a, String b) {
        return Stream.of(
                        a.lines().limit(1).map(line -> "id," + line),
                        a.lines().skip(1).map(line -> "a," + line),
                        b.lines().skip(1).map(line -> CsvCells.text("=b") + "," + line))
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private String alone(String command, String series, String options) throws IOException {
        write("one.csv", "t,u,y\n" + SERIES.get(series));
        Console run = run(command, "one.csv", options);
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    private Console run(String command, String data, String options) {
        return Console.run(Stream.concat(
                        Stream.of(
                                command,
                                folder.resolve("m.mote").toString(),
                                folder.resolve(data).toString()),
                        Stream.of((options + " -n 200 --seed 1").split(" ")))
                .toArray(String[]::new));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
