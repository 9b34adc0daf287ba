package dev.mote.filter;

import dev.mote.engine.Summary;
import java.util.Arrays;
import java.util.OptionalDouble;

/** The likelihood of the rows so far, from each replicate and from all together. */
final class Likelihood {
    private final double logParticles;
    private final double[] logLikelihoods;

    /** The logarithm of the mass with which each replicate will begin the next row. */
    private final double[] logMasses;

    private double pooled;

    Likelihood(int particles, int replicates) {
        logParticles = StrictMath.log(particles);
        logLikelihoods = new double[replicates];
        logMasses = new double[replicates];
        Arrays.fill(logMasses, logParticles);
    }

    /**
     * Takes in one replicate's row. Its factor is the mass after the row over the mass before, so weights that were not
     * resampled count as they should, and the product is unbiased.
     *
     * @param scored false if the row cannot have changed a weight, when the factor is exactly 1
     * @return the factor's logarithm
     */
    double add(int replicate, Summary summary, boolean scored, boolean resampled) {
        double logMass = StrictMath.log(summary.mass());
        double factor = summary.hasFailed()
                ? Double.NEGATIVE_INFINITY
                : scored ? summary.top() + (logMass - logMasses[replicate]) : 0;
        logLikelihoods[replicate] += factor;
        logMasses[replicate] = resampled ? logParticles : logMass;
        return factor;
    }

    /** Ends a row, and returns how much the logarithm of the mean likelihood grew. */
    double pool() {
        double before = pooled;
        pooled = logLikelihoods[0];
        if (logLikelihoods.length > 1) {
            double top = top();
            double sum = 0;
            for (double logLikelihood : logLikelihoods) {
                sum += StrictMath.exp(logLikelihood - top);
            }
            pooled = top + StrictMath.log(sum / logLikelihoods.length);
        }
        return pooled - before;
    }

    /** The logarithm of the mean likelihood. */
    double value() {
        return pooled;
    }

    /** A replicate's likelihood, as a share of all of theirs. */
    double share(int replicate) {
        return logLikelihoods.length == 1
                ? 1
                : StrictMath.exp(logLikelihoods[replicate] - pooled) / logLikelihoods.length;
    }

    /** The standard error of {@link #value} by the delta method: that of the mean likelihood, over the mean. */
    OptionalDouble standardError() {
        int count = logLikelihoods.length;
        double squares = 0;
        for (int replicate = 0; replicate < count; replicate++) {
            double deviation = share(replicate) * count - 1;
            squares += deviation * deviation;
        }
        return count == 1 ? OptionalDouble.empty() : OptionalDouble.of(Math.sqrt(squares / (count - 1) / count));
    }

    private double top() {
        double top = Double.NEGATIVE_INFINITY;
        for (double logLikelihood : logLikelihoods) {
            top = Math.max(top, logLikelihood);
        }
        return top;
    }
}
