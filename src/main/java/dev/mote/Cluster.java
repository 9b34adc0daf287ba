package dev.mote;

import java.io.Serializable;
import java.util.List;

/**
 * Machines that share a run's series, replicates, grid points, starts and chains. The results are those of a local run. {@code
 * dev.mote.spark.SparkCluster} is one, and any service that can run serializable tasks will do.
 */
public interface Cluster {
    /** Work that may be done anywhere that has the same release of Mote, any number of times. */
    interface Task extends Serializable {
        /**
         * Does the work.
         *
         * @param cores how many it has to itself
         * @return its result, which the cluster hands back unread
         */
        Serializable call(int cores);
    }

    /** Returns how many tasks can run at once. */
    int width();

    /**
     * Runs some tasks, and returns their results in order.
     *
     * @param monitor hears, on the calling thread, how many of the tasks are done, and may cancel them
     * @throws EngineException if the cluster fails
     * @throws java.util.concurrent.CancellationException if they are cancelled
     */
    List<Serializable> run(List<Task> tasks, Monitor monitor);
}
