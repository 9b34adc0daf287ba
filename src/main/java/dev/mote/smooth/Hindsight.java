package dev.mote.smooth;

import dev.mote.compile.Columns;
import dev.mote.compile.KalmanColumns;
import dev.mote.filter.Collector;
import dev.mote.filter.Job;
import dev.mote.filter.NormalMixture;
import dev.mote.filter.Sharing;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Estimates an earlier row from the ancestors of some weighted particles. */
final class Hindsight implements AutoCloseable {
    /** How many copies of a row's particles an estimate may hold at once. */
    static final int COPIES = 5;

    private final Collector.Scene scene;
    private final Columns columns;
    private final @Nullable KalmanColumns places;
    private @Nullable LinearStates reports;

    Hindsight(Collector.Scene scene) {
        this.scene = scene;
        Job job = scene.job();
        columns = job.compiled().columns();
        if (job.compiled().method().marginalize() && !job.compiled().method().looksBack()) {
            throw new IllegalArgumentException("A marginalised job must be prepared for smoothing.");
        }
        places = job.compiled().method().marginalize() ? KalmanColumns.of(job.model()) : null;
    }

    /** How many states are marginalised. */
    int linearStates() {
        return places == null ? 0 : places.size();
    }

    /** The link from a row to itself that later links start from. Its laws are the particles' own normals. */
    Link startAt(Generation latest) {
        if (places == null) {
            return Link.NONE;
        }
        double[][] normals = new double[places.size() + places.triangle()][];
        Arrays.fill(normals, new double[latest.count()]);
        System.arraycopy(latest.columns(), places.covariance(), normals, places.size(), places.triangle());
        return new Link(null, normals);
    }

    /** The filter's own estimate. */
    Smoothed ofLatest(Generation latest, double[] weights, double[][] paths, Sharing threads) {
        return summary(latest, weights, ess(weights), paths, threads);
    }

    /** Takes a link that began with {@link #startAt}, and the weights of the particles there. */
    Smoothed ofEarlier(Generation earlier, Link link, double[] weights, double[][] paths, Sharing threads) {
        double[] inherited = link.handBack(weights, earlier.count());
        if (places == null) {
            return summary(earlier, inherited, ess(inherited), paths, threads);
        }
        // Descendants of one ancestor have seen different things since, so each gives a normal of its own.
        int[] living =
                IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
        return summary(
                smoothed(earlier.only(link.ancestorsOf(living)), Generation.gather(link.laws(), living), places),
                Arrays.stream(living).mapToDouble(i -> weights[i]).toArray(),
                ess(inherited),
                paths,
                threads);
    }

    @Override
    public void close() {
        if (reports != null) {
            reports.close();
        }
    }

    /** Moves some copies of particles to their smoothed normals. */
    private Generation smoothed(Generation copies, double[][] normals, KalmanColumns kalman) {
        for (int state = 0; state < kalman.size(); state++) {
            double[] means = copies.columns()[kalman.states().get(state)];
            for (int i = 0; i < means.length; i++) {
                means[i] += normals[state][i];
            }
        }
        System.arraycopy(normals, kalman.size(), copies.columns(), kalman.covariance(), kalman.triangle());
        int states = scene.job().compiled().facts().stateCount();
        if (columns.shown() == states) {
            return copies;
        }
        if (reports == null) {
            reports = LinearStates.reporting(scene);
        }
        return new Generation(copies.row(), copies.moment(), reports.run(copies.moment(), copies.columns()));
    }

    private Smoothed summary(Generation particles, double[] weights, double ess, double[][] paths, Sharing threads) {
        double[] probabilities = scene.probabilities();
        Smoothed row = new Sample(particles.first(columns.shown()), weights)
                .summary(particles.row(), probabilities, ess, paths, threads);
        columns.variances().forEach((column, place) -> {
            double[] variances = particles.columns()[place];
            double within = 0;
            for (int i = 0; i < weights.length; i++) {
                within += weights[i] > 0 ? weights[i] * Math.max(0, variances[i]) : 0;
            }
            row.sds()[column] = Math.sqrt(row.sds()[column] * row.sds()[column] + within);
            if (probabilities.length > 0) {
                row.quantiles()[column] = new NormalMixture(particles.columns()[column], variances, weights)
                        .quantiles(probabilities, threads);
            }
        });
        return row;
    }

    private static double ess(double[] weights) {
        double squares = 0;
        for (double weight : weights) {
            squares += weight * weight;
        }
        return Math.clamp(1 / squares, 1, weights.length);
    }
}
