package dev.mote.smooth;

import dev.mote.Smoothing;
import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.MemoryCheck;
import dev.mote.option.ResamplingTrigger;

/** Estimates each smoother's memory, in bytes. */
record SmootherMemory(FilterJob job, long seriesRows, SmootherOptions options) {
    /** An array's overhead, at the launcher's alignment. */
    private static final int ARRAY_BYTES = 64;
    /** The records, label, cells and lists of a row and its estimate, counted as arrays. */
    private static final int ROW_OBJECTS = 16;
    /** The same for a level of a tree, besides its columns. */
    private static final int LEVEL_OBJECTS = 6;
    /** The ancestor maps that a fixed lag or a tree's backward pass holds besides those of its rows. */
    private static final int WORKING_MAPS = 4;
    /** A draw's indices, cumulative weights and bins, and its part in the ESS. */
    private static final int INDEX_BYTES = 28;
    /** A guess at c in an ancestry tree's size T + c·N·log N, with unpruned nodes. It varies with resampling. */
    private static final int TREE_FACTOR = 4;

    /**
     * What a method takes.
     *
     * @param stored the particles that it keeps, on the engine
     * @param working its other arrays and clouds there
     * @param host its results and records, in the heap
     */
    record Need(double stored, double working, double host) {
        double total() {
            return stored + working + host;
        }
    }

    /** The most particles that a row can have, over all replicates. */
    static long maxParticles(FilterJob job) {
        return (long) job.maxParticles() * job.replicates();
    }

    static int realBytes(FilterJob job) {
        return job.compiled().precision().bits() / Byte.SIZE;
    }

    /** For a number of rows. A fixed lag takes the series' length instead, which is −1 for a stream. */
    Need need(Smoothing method, long count) {
        double rows = (double) Math.max(1, count);
        double particles = (double) maxParticles(job);
        int states = job.compiled().facts().stateCount();
        return switch (method) {
            case FFBS ->
                new Need(
                        rows * historyRow(),
                        options.paths() * (drawBytes() + cloudBytes(3 * states)) + particles * Long.BYTES,
                        results(rows));
            case TWO_FILTER -> {
                double draws = TwoFilterSmoother.sampleSize(job);
                double regressed = Math.min(draws, RegressionSampler.MAX_SAMPLE);
                double fit = 2.0 * (states + 2) * (ARRAY_BYTES + 2 * states * Double.BYTES);
                yield new Need(
                        rows * historyRow(),
                        (draws + regressed) * drawBytes()
                                + draws * 2 * cloudBytes(2 * states + 2)
                                + particles * Integer.BYTES,
                        results(rows) + rows * fit);
            }
            case FIXED_LAG -> {
                double window = (double) Math.min(options.lag() + 1L, seriesRows < 0 ? Long.MAX_VALUE : seriesRows);
                yield new Need(window * particles * (columnBytes() + Integer.BYTES), tracing(), results(window));
            }
            case PATHS ->
                new Need(
                        expectedNodes(rows, particles) * AncestryTree.bytesPerNode(columnBytes()),
                        tracing() + (options.keepsPaths() ? options.paths() * drawBytes() : 0),
                        results(rows)
                                + rows * (ARRAY_BYTES * LEVEL_OBJECTS + columnBytes() / realBytes(job) * ARRAY_BYTES));
        };
    }

    /** One row of a history, if it resamples. */
    double historyRow() {
        return (double) maxParticles(job) * ParticleHistory.bytesPerParticle(job);
    }

    /** The columns of a particle that a fixed lag or a tree keeps. */
    long columnBytes() {
        int columns = job.compiled().method().marginalize()
                ? KalmanColumns.of(job.model()).end()
                : job.compiled().columns().outputWidth();
        return (long) columns * realBytes(job);
    }

    private double expectedNodes(double rows, double particles) {
        ResamplingTrigger trigger = job.policy().resampler().trigger();
        int period = trigger instanceof ResamplingTrigger.Periodic every ? every.rows() : 1;
        double depth = trigger instanceof ResamplingTrigger.EssBelow ess && ess.fraction() == 0
                ? rows
                : TREE_FACTOR * period * StrictMath.log1p(Math.min(rows, particles));
        return Math.min(rows * particles, rows * job.replicates() + depth * particles);
    }

    /** What an {@link AncestorEstimator} takes, with its maps. */
    private double tracing() {
        int width = job.compiled().columns().outputWidth();
        long step = 0;
        if (job.compiled().method().marginalize()) {
            KalmanColumns kalman = KalmanColumns.of(job.model());
            width = kalman.rtsShift();
            step = (long) (kalman.end() - width) * realBytes(job);
        }
        return maxParticles(job) * (cloudBytes(width) + INDEX_BYTES + WORKING_MAPS * (step + Integer.BYTES));
    }

    /** A sampled particle's values, and its places in the clouds of an estimate and of any draw of linear states. */
    private double drawBytes() {
        int width = job.compiled().columns().outputWidth();
        double linear = job.compiled().method().marginalize()
                ? cloudBytes(job.compiled().columns().modelWidth())
                : 0;
        return 2.0 * width * realBytes(job) + cloudBytes(width) + linear + INDEX_BYTES;
    }

    private double cloudBytes(int columns) {
        return (double) MemoryCheck.cloudBytes(job.compiled().precision(), columns);
    }

    /** The estimates of so many rows, which are held until the first row's is known. */
    private double results(double rows) {
        int width = job.compiled().columns().outputWidth();
        double paths = options.keepsPaths() ? (double) Double.BYTES * options.paths() * width : 0;
        return rows * (ARRAY_BYTES * (width + ROW_OBJECTS) + paths);
    }
}
