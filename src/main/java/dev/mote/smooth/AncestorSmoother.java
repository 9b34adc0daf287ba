package dev.mote.smooth;

import dev.mote.InputException;
import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.compile.schedule.TimedRow;
import dev.mote.data.Row;
import dev.mote.engine.ParallelLoop;
import dev.mote.filter.collect.Particles;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.NormalMixture;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a row from the ancestors of later particles, under those particles' weights. Marginalised states get the
 * Rauch-Tung-Striebel (RTS) smoother along each ancestral path.
 */
abstract class AncestorSmoother extends ParticleSmoother {
    /** How many states are marginalised. */
    final int linearStates;

    final int outputWidth;
    private final @Nullable KalmanColumns kalman;
    private @Nullable KalmanKernelRunner reports;

    AncestorSmoother(Context context, SmootherOptions options) {
        super(context, options);
        kalman = job.compiled().method().marginalize() ? KalmanColumns.of(job.model()) : null;
        if (kalman != null && !job.compiled().method().storesRtsStep()) {
            throw new IllegalArgumentException("A marginalised job must be prepared for smoothing.");
        }
        linearStates = kalman == null ? 0 : kalman.size();
        outputWidth = job.compiled().columns().outputWidth();
    }

    /** Copies the filter's particles. */
    final ParticleGeneration generation(Particles particles, Row row, @Nullable TimedRow before) {
        double from = before == null
                ? job.model().start().orElse(row.time())
                : before.values().time();
        TimedRow time =
                new TimedRow(before == null ? 0 : before.row() + 1, row.time() - from, FilterJob.rowValues(row));
        return new ParticleGeneration(row, time, particles.columns(kalman == null ? outputWidth : kalman.rtsShift()));
    }

    /** The map from the filter's particles to the row before. */
    final AncestorMap parents(Particles particles) {
        IntStream rts = kalman == null ? IntStream.empty() : IntStream.range(kalman.rtsShift(), kalman.end());
        return new AncestorMap(
                particles.parents().orElse(null),
                rts.mapToObj(particles::column).toArray(double[][]::new));
    }

    /** The identity map that starts the RTS recursion, with shift 0 and the filtering covariance. */
    final AncestorMap startAt(ParticleGeneration last) {
        if (kalman == null) {
            return AncestorMap.IDENTITY;
        }
        double[][] normals = new double[linearStates + kalman.packedSize()][];
        Arrays.fill(normals, new double[last.count()]);
        System.arraycopy(last.columns(), kalman.covariance(), normals, linearStates, kalman.packedSize());
        return new AncestorMap(null, normals);
    }

    final SmoothedEstimate filtered(ParticleGeneration particles, double[] weights, ParallelLoop threads) {
        return estimate(particles.row(), particles.columns(), weights, weights, threads);
    }

    /** Takes a map that began with {@link #startAt}, and the weights of the particles there. */
    final SmoothedEstimate smoothed(
            ParticleGeneration earlier, AncestorMap map, double[] weights, ParallelLoop threads) {
        double[] totals = map.sumByAncestor(weights, earlier.count());
        if (kalman == null) {
            return filtered(earlier, totals, threads);
        }
        // Descendants of one ancestor have different paths since, so each gives its own normal.
        int[] alive =
                IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
        double[][] columns = Gather.columns(earlier.columns(), map.ancestorsOf(alive));
        double[][] normals = Gather.columns(map.rts(), alive);
        for (int state = 0; state < linearStates; state++) {
            double[] means = columns[kalman.states().get(state)];
            for (int i = 0; i < means.length; i++) {
                means[i] += normals[state][i];
            }
        }
        System.arraycopy(normals, linearStates, columns, kalman.covariance(), kalman.packedSize());
        if (outputWidth > states) {
            reports = reports == null ? KalmanKernelRunner.forReports(context) : reports;
            columns = reports.run(earlier.time(), columns);
        }
        return estimate(earlier.row(), columns, Gather.values(weights, 0, alive), totals, threads);
    }

    final InputException outOfMemory(String label, String what, String remedy, OutOfMemoryError cause) {
        return new InputException(
                "At " + context.timeName() + " " + label + ", the " + what + " outgrew Java's memory. Use " + remedy
                        + ". " + SmootherMemory.heapAdvice(),
                cause);
    }

    @Override
    public final void close() {
        if (reports != null) {
            reports.close();
        }
    }

    /** A marginalised column is a normal mixture, whose variance is Var(means) + E(variances). */
    private SmoothedEstimate estimate(
            Row row, double[][] columns, double[] weights, double[] totals, ParallelLoop threads) {
        double[] probabilities = context.probabilities();
        SmoothedEstimate estimate =
                SmoothedEstimate.of(row, Arrays.copyOf(columns, outputWidth), weights, totals, probabilities, threads);
        job.compiled().columns().variances().forEach((column, varianceColumn) -> {
            double[] variances = columns[varianceColumn];
            double within = 0;
            for (int i = 0; i < weights.length; i++) {
                within += weights[i] > 0 ? weights[i] * Math.max(0, variances[i]) : 0;
            }
            double between = estimate.sds()[column];
            estimate.sds()[column] = Math.sqrt(between * between + within);
            if (probabilities.length > 0) {
                estimate.quantiles()[column] =
                        new NormalMixture(columns[column], variances, weights).quantiles(probabilities, threads);
            }
        });
        return estimate;
    }
}
