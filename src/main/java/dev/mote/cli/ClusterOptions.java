package dev.mote.cli;

import dev.mote.Cluster;
import dev.mote.EngineException;
import dev.mote.MoteException;
import dev.mote.ParticleFilter;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that spreads a command over Spark, whose classes are there only when they have been asked for. */
final class ClusterOptions {
    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            description = "Shares the work on Apache Spark, as in spark://host:7077 or local[4].")
    private @Nullable String master;

    /** A connection to a cluster, or to none. */
    record Connection(@Nullable Cluster cluster) implements AutoCloseable {
        ParticleFilter applyTo(ParticleFilter filter) {
            return cluster == null ? filter : filter.cluster(cluster);
        }

        @Override
        public void close() {
            try {
                if (cluster instanceof AutoCloseable open) {
                    open.close();
                }
            } catch (Exception e) {
                throw new EngineException("Spark did not stop cleanly: " + e.getMessage(), e);
            }
        }
    }

    boolean isGiven() {
        return master != null;
    }

    /** Under spark-submit, the master is the one that it was given. */
    Connection connect() {
        String chosen = master == null ? System.getProperty("spark.master") : master;
        if (chosen == null) {
            return new Connection(null);
        }
        try {
            return new Connection((Cluster) Class.forName("dev.mote.spark.SparkCluster")
                    .getMethod("connect", String.class)
                    .invoke(null, chosen));
        } catch (ReflectiveOperationException | NoClassDefFoundError e) {
            if (e instanceof InvocationTargetException && e.getCause() instanceof MoteException failure) {
                throw failure;
            }
            throw new EngineException(
                    "--spark needs Apache Spark 4 on the class path. Set SPARK_HOME to where it is installed.", e);
        }
    }
}
