package dev.mote.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mote.Data;
import dev.mote.FilterResult;
import dev.mote.Fitter;
import dev.mote.Jvm;
import dev.mote.Model;
import dev.mote.ParticleFilter;
import dev.mote.Profiler;
import dev.mote.Sampler;
import dev.mote.cli.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Date;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two executors, each in a process of its own on loopback. */
@Tag("spark")
class SparkTest {
    private static final Model MODEL = Model.read(Path.of("examples/nile.mote"));
    private static final Data NILE = Data.read(Path.of("examples/nile.csv"));
    private static final ParticleFilter FILTER =
            ParticleFilter.of(MODEL).particles(200).seed(1);

    private static SparkSession spark;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws IOException {
        Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
        spark = SparkSession.builder()
                .master("local-cluster[2,1,1024]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.log.level", "OFF")
                .config("spark.sql.shuffle.partitions", 2)
                .config("spark.sql.warehouse.dir", folder.toString())
                .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @Test
    void replicatesAndGridPointsHaveTheirLocalBits() {
        ParticleFilter filter = FILTER.replicates(5);
        ParticleFilter spread = filter.cluster(SparkCluster.of(spark));
        assertThat(spread.run(NILE).mean("level"))
                .containsExactly(filter.run(NILE).mean("level"));
        assertThat(Profiler.of(spread).vary("drift", 10, 80, 5).run(NILE).points())
                .isEqualTo(
                        Profiler.of(filter).vary("drift", 10, 80, 5).run(NILE).points());
    }

    @Test
    void killingAnExecutorInMidJobChangesNothing() throws Exception {
        AtomicBoolean hasKilled = new AtomicBoolean();
        AtomicInteger lost = new AtomicInteger();
        spark.sparkContext().listenerBus().waitUntilEmpty();
        spark.sparkContext().addSparkListener(new SparkListener() {
            @Override
            public void onTaskStart(SparkListenerTaskStart start) {
                if (!hasKilled.getAndSet(true)) {
                    executor(start.taskInfo().executorId()).destroyForcibly();
                }
            }

            @Override
            public void onTaskEnd(SparkListenerTaskEnd end) {
                lost.addAndGet(end.reason() instanceof ExecutorLostFailure ? 1 : 0);
            }
        });
        double[] spread = Sampler.of(FILTER.cluster(SparkCluster.of(spark)))
                .draws(500)
                .run(NILE)
                .draws("drift");
        assertThat(lost).hasPositiveValue();
        assertThat(spread)
                .containsExactly(Sampler.of(FILTER).draws(500).run(NILE).draws("drift"));
    }

    @Test
    void aDatasetOfSeriesGivesADatasetOfEstimates() {
        Dataset<Row> table = spark.createDataFrame(
                List.of(
                        RowFactory.create(1, Date.valueOf("2020-01-03"), "963"),
                        RowFactory.create(2, Date.valueOf("2020-01-01"), "lots"),
                        RowFactory.create(1, Date.valueOf("2020-01-01"), "1120.5"),
                        RowFactory.create(1, Date.valueOf("2020-01-02"), null)),
                StructType.fromDDL("`river.id` int, day date, Volume string"));
        Data first = Data.of("volume", 1120.5, Double.NaN, 963);
        ParticleFilter filter = FILTER.quantiles(0.05);
        FilterResult alone = filter.run(first);

        List<Row> rows = SparkPanel.of(table, "river.id", "day")
                .filter(filter)
                .orderBy("`river.id`", "day")
                .collectAsList();
        assertThat(rows.subList(0, 3).stream()
                        .mapToDouble(row -> row.getAs("level_q5"))
                        .toArray())
                .containsExactly(alone.quantile("level", 0.05));
        assertThat(rows.get(2).<Date>getAs("day")).isEqualTo(Date.valueOf("2020-01-03"));
        assertThat(rows.get(3).<String>getAs("error")).contains("The series 2", "lots");

        Dataset<Row> stamped = table.withColumn("day", functions.col("day").cast("timestamp"));
        Row fit = SparkPanel.of(stamped, "river.id", "day")
                .fit(Fitter.of(FILTER))
                .where("error is null")
                .first();
        assertThat(fit.<Double>getAs("noise"))
                .isEqualTo(Fitter.of(FILTER).run(first).estimate("noise"));
    }

    @Test
    void underSparkSubmitTheCommandLineUsesItsMaster() throws IOException {
        Path data = Files.writeString(folder.resolve("long.csv"), "id,volume\na,1100\nb,900\na,1000\n");
        List<String> words =
                List.of("filter", "examples/nile.mote", data.toString(), "--by", "id", "--seed", "1", "-o", "-");
        List<String> arguments = new ArrayList<>(List.of(
                "--master",
                "local[2]",
                "--conf",
                "spark.extraListeners=" + Witness.class.getName(),
                "--class",
                "dev.mote.cli.Main",
                "spark-internal"));
        arguments.addAll(words);
        Jvm submitted = Jvm.run(
                List.of("@scripts/spark.options"),
                Map.of(),
                "org.apache.spark.deploy.SparkSubmit",
                arguments.toArray(String[]::new));
        assertThat(submitted.out())
                .as(submitted.err())
                .isEqualTo(Console.run(words.toArray(String[]::new)).out());
        assertThat(submitted.err()).contains(Witness.WORDS);
    }

    /** Shows that Spark has had a task. */
    public static final class Witness extends SparkListener {
        static final String WORDS = "A task has ended.";

        @Override
        public void onTaskEnd(SparkListenerTaskEnd end) {
            System.err.println(WORDS);
        }
    }

    /** One of the processes that this test has started. Its arguments are too long to read, but it works in its own folder. */
    private static ProcessHandle executor(String id) {
        return ProcessHandle.current()
                .children()
                .filter(child -> {
                    try {
                        return Path.of("/proc", Long.toString(child.pid()), "cwd")
                                .toRealPath()
                                .endsWith(id);
                    } catch (IOException gone) {
                        return false;
                    }
                })
                .findFirst()
                .orElseThrow();
    }
}
