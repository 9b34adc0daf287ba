package dev.mote.infer.fit;

import dev.mote.compile.parameter.ParameterTransform;
import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.compile.parameter.StateAugmentation.Perturbation;
import dev.mote.filter.AugmentedFilter.ParameterSample;
import dev.mote.filter.weights.Weights;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.Matrices;
import dev.mote.infer.MeanCovariance;
import dev.mote.infer.StartingPoints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One IF2 search (Ionides and others 2015). The perturbations of an iteration add up to the covariance τ Σ, where Σ
 * tracks that of the parameter particles. These then settle at about τ times the estimate's covariance, on any scale.
 * The temperature τ falls whenever the likelihood does not improve. The particles lag behind, so the search goes on
 * until the trend is flat.
 */
final class IteratedFiltering {
    private static final int MAX_ITERATIONS = 200;
    private static final double FIRST_TEMPERATURE = 8;
    private static final double LAST_TEMPERATURE = 0.1;
    private static final double COOLING = 0.8;

    /** A smaller gain in the log-likelihood may be noise. */
    private static final double MIN_IMPROVEMENT = 1;

    /** The last iterations, over which the estimate is averaged and the trend is measured. */
    private static final int WINDOW = 8;

    private static final double TREND_TOLERANCE = 0.02;

    private final StartingPoints starts;
    private final ParameterTransform transform;
    private final int dimension;
    private final double[] firstGain;
    private final double[] rowGain;
    private final List<double[]> means = new ArrayList<>();
    private final List<Double> logLikelihoods = new ArrayList<>();
    private final DoubleStream.Builder trace = DoubleStream.builder();
    private ParameterSample sample;
    private MeanCovariance moments;
    private double temperature = FIRST_TEMPERATURE;
    private double lastImprovement = Double.NEGATIVE_INFINITY;
    private int coldIterations;
    private boolean hasConverged;

    /** Takes, for each coordinate, whether anything after {@code initial} reads it. */
    IteratedFiltering(InferenceProblem problem, StartingPoints starts, Point start, boolean[] isReadLater) {
        this.starts = starts;
        transform = problem.transform();
        dimension = problem.dimension();
        // An initial-value parameter is perturbed only at the start, since no later row could select on it.
        double gain = 1 / Math.sqrt(problem.rows().size() + 1.0);
        rowGain = Matrices.tabulate(dimension, i -> isReadLater[i] ? gain : 0);
        firstGain = Matrices.tabulate(dimension, i -> isReadLater[i] ? gain : 1);
        int particles = problem.job().particles();
        double[] mean = start.coordinates();
        sample = new ParameterSample(Matrices.fromColumns(dimension, particles, _ -> mean), new double[particles]);
        moments = MeanCovariance.diagonal(mean, starts.scales).scaled(0.5 / Math.sqrt(temperature));
        means.add(mean);
    }

    /**
     * The next iteration's particles. Towards a bound the likelihood is flat in u, and they would drift far out. So
     * until the last temperature, a penalty proportional to √(1 + (u − median)²) pulls them back.
     */
    ParameterSample penalizedSample() {
        double strength = Math.min(1, temperature - LAST_TEMPERATURE);
        double[] logWeights = sample.logWeights().clone();
        for (int i = 0; i < dimension; i++) {
            for (int particle = 0; starts.isBounded[i] && particle < logWeights.length; particle++) {
                double distance = sample.coordinates()[i][particle] - starts.medians[i];
                logWeights[particle] -= strength * Math.sqrt(1 + distance * distance);
            }
        }
        return new ParameterSample(sample.coordinates(), logWeights);
    }

    /** The next iteration's. A finished search stays in its batch, with none. */
    Perturbation perturbation(boolean correlates) {
        if (remaining() == 0) {
            return Perturbation.none(dimension);
        }
        MeanCovariance full = moments.scaled(Math.sqrt(temperature));
        MeanCovariance noise = correlates ? full : MeanCovariance.diagonal(full.mean(), full.sds());
        return new Perturbation(firstGain, rowGain, noise.cholesky());
    }

    /** The fewest iterations that it still needs. */
    int remaining() {
        int cooling = (int) Math.ceil(StrictMath.log(LAST_TEMPERATURE / temperature) / StrictMath.log(COOLING));
        int needed = cooling + Math.max(1, WINDOW - coldIterations);
        return hasConverged ? 0 : Math.min(needed, MAX_ITERATIONS - logLikelihoods.size());
    }

    /** Ends an iteration. If its likelihood is zero, the previous particles are kept. */
    void update(double logLikelihood, ParameterSample filtered) {
        boolean improves = logLikelihood > lastImprovement + MIN_IMPROVEMENT;
        lastImprovement = improves ? logLikelihood : lastImprovement;
        logLikelihoods.add(logLikelihood);
        coldIterations += temperature == LAST_TEMPERATURE ? 1 : 0;
        temperature = improves ? temperature : Math.max(LAST_TEMPERATURE, temperature * COOLING);
        hasConverged = coldIterations >= WINDOW && !isRising();
        MeanCovariance found = MeanCovariance.of(filtered);
        if (logLikelihood > Double.NEGATIVE_INFINITY && Double.isFinite(found.mean()[0])) {
            sample = filtered;
            // During the ascent few particles survive, and their displacement says more than their covariance.
            MeanCovariance blend = moments.blended(improves ? found.about(moments.mean()) : found, 0.5);
            double[] sds = blend.sds();
            double divisor = Math.sqrt(Math.max(1, temperature));
            Arrays.setAll(sds, i -> Math.min(sds[i], Math.max(1, starts.spreads[i]) / divisor));
            moments = blend.withSds(sds);
            means.add(found.mean());
        }
        trace.add(logLikelihood);
        Arrays.stream(transform.at(means.getLast()).values()).forEach(trace);
    }

    /** 1 if converged, the estimate's coordinates, and each iteration's log-likelihood and values at the mean. */
    double[] result() {
        double[][] window =
                means.stream().skip(Math.max(0, means.size() - WINDOW)).toArray(double[][]::new);
        double[] estimate = Matrices.tabulate(dimension, i -> Matrices.mean(Matrices.column(window, i)));
        if (!transform.at(estimate).isInSupport()) {
            // A mean can fall in a gap of the prior, and a particle of positive weight cannot.
            int particle = Weights.of(sample.logWeights()).compensated().systematic(1, 0.5)[0];
            estimate = Matrices.column(sample.coordinates(), particle);
        }
        DoubleStream head = DoubleStream.concat(DoubleStream.of(hasConverged ? 1 : 0), Arrays.stream(estimate));
        return DoubleStream.concat(head, trace.build()).toArray();
    }

    /** Whether the window's later half exceeds its earlier half by more than the noise explains. */
    private boolean isRising() {
        List<Double> last = logLikelihoods.subList(logLikelihoods.size() - WINDOW, logLikelihoods.size());
        int half = WINDOW / 2;
        double trend = Matrices.mean(Matrices.tabulate(half, i -> last.get(half + i) - last.get(i)));
        double[] differences = Matrices.tabulate(WINDOW - 1, i -> last.get(i + 1) - last.get(i));
        return trend > TREND_TOLERANCE + 2 * Math.sqrt(MeanCovariance.variance(differences)) / Math.sqrt(half);
    }
}
