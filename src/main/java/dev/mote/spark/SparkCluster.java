package dev.mote.spark;

import dev.mote.Cluster;
import dev.mote.EngineException;
import dev.mote.Monitor;
import java.io.IOException;
import java.io.Serializable;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.apache.spark.sql.SparkSession;

/**
 * A {@link Cluster} of Spark's executors. A task whose executor is lost runs again elsewhere, with the same result.
 *
 * {@snippet :
 * Posterior posterior = Sampler.of(filter.cluster(SparkCluster.of(spark))).chains(16).run(data);
 * }
 */
public final class SparkCluster implements Cluster, AutoCloseable {
    private static final int POLL_MILLIS = 200;
    private static final String LOG_SETTINGS = "log4j2.configurationFile";

    private final JavaSparkContext context;
    private final boolean isOwned;

    private SparkCluster(JavaSparkContext context, boolean isOwned) {
        this.context = context;
        this.isOwned = isOwned;
    }

    /** Returns the cluster of a session whose executors have Mote's jars. Closing it leaves the session open. */
    public static SparkCluster of(SparkSession session) {
        return new SparkCluster(JavaSparkContext.fromSparkContext(session.sparkContext()), false);
    }

    /**
     * Starts Spark for Mote alone, with any {@code spark.*} system properties. Unless those say otherwise, it sends the
     * executors the jars in Mote's own folder, has no web page, and logs only errors.
     *
     * @param master such as {@code spark://host:7077} or {@code local[4]}
     * @throws EngineException if Spark cannot start
     */
    public static SparkCluster connect(String master) {
        if (System.getProperty("spark.master") == null && System.getProperty(LOG_SETTINGS) == null) {
            System.setProperty(LOG_SETTINGS, "classpath:dev/mote/spark/log4j2.properties");
        }
        SparkConf settings = new SparkConf()
                .setMaster(master)
                .setIfMissing("spark.app.name", "Mote")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.executor.extraJavaOptions", "--enable-native-access=ALL-UNNAMED");
        if (master.startsWith("local")) {
            settings.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        try {
            if (!master.matches("local(\\[.*)?") && !settings.contains("spark.jars")) {
                settings.setJars(ownJars());
            }
            JavaSparkContext context = new JavaSparkContext(settings);
            // Until executors have joined, Spark cannot tell how many tasks it could run.
            context.parallelize(List.of(0), 1).count();
            return new SparkCluster(context, true);
        } catch (Exception e) {
            // Scala throws checked exceptions without declaring them.
            throw failure("Spark could not start on " + master, e);
        }
    }

    @Override
    public int width() {
        return context.defaultParallelism();
    }

    @Override
    public List<Serializable> run(List<Task> tasks, Monitor monitor) {
        monitor.progress(0, tasks.size());
        int cores = (int) Math.ceil(context.getConf().getDouble("spark.task.cpus", 1));
        JavaFutureAction<List<Serializable>> job = context.parallelize(tasks, tasks.size())
                .map(task -> task.call(cores))
                .collectAsync();
        try {
            while (!monitor.isCancelled()) {
                try {
                    List<Serializable> results = List.copyOf(job.get(POLL_MILLIS, TimeUnit.MILLISECONDS));
                    monitor.progress(tasks.size(), tasks.size());
                    return results;
                } catch (TimeoutException _) {
                    int done = done(job);
                    if (done > 0) {
                        monitor.progress(done, tasks.size());
                    }
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            if (!monitor.isCancelled()) {
                throw failure("Spark could not finish the work", e);
            }
        }
        job.cancel(true);
        throw new CancellationException("The run was cancelled, and what the cluster had done is lost.");
    }

    /** Stops Spark, if {@link #connect} started it. */
    @Override
    public void close() {
        if (isOwned) {
            context.close();
        }
    }

    private int done(JavaFutureAction<?> job) {
        JavaSparkStatusTracker tracker = context.statusTracker();
        return job.jobIds().stream()
                .map(tracker::getJobInfo)
                .filter(Objects::nonNull)
                .flatMap(info -> Arrays.stream(info.stageIds()).mapToObj(tracker::getStageInfo))
                .filter(Objects::nonNull)
                .mapToInt(stage -> stage.numCompletedTasks())
                .sum();
    }

    private static String[] ownJars() throws IOException, URISyntaxException {
        Path own = Path.of(Cluster.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        try (Stream<Path> files = Files.list(own.resolveSibling("."))) {
            return files.map(file -> file.normalize().toUri().toString())
                    .filter(name -> name.endsWith(".jar"))
                    .toArray(String[]::new);
        }
    }

    private static EngineException failure(String what, Exception e) {
        Throwable root = e;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new EngineException(
                what + ": "
                        + String.valueOf(root.getMessage()).lines().findFirst().orElse(""),
                e);
    }
}
