package dev.mote.infer;

import dev.mote.filter.Swarm;
import java.util.Arrays;

/** A centre and a covariance over the free parameters' coordinates. Nothing may change its arrays. */
record Ellipse(double[] centre, double[][] covariance) {
    /** A pivot below this share of its variance is round-off. */
    private static final double LEAST_PIVOT = 1e-12;

    /** One whose coordinates are independent. */
    static Ellipse upright(double[] centre, double[] sds) {
        double[][] covariance = new double[sds.length][sds.length];
        for (int i = 0; i < sds.length; i++) {
            covariance[i][i] = sds[i] * sds[i];
        }
        return new Ellipse(centre, covariance);
    }

    /** The weighted moments of at most so many of some particles, evenly spaced. They are NaN if none has weight. */
    static Ellipse of(Swarm.Flock flock, int most) {
        double[] logWeights = flock.logWeights();
        int stride = Math.ceilDiv(logWeights.length, most);
        double[] weights = new double[logWeights.length / stride];
        Arrays.setAll(weights, k -> logWeights[k * stride]);
        normalize(weights);
        int size = flock.coordinates().length;
        double[] centre = new double[size];
        double[][] offsets = new double[size][weights.length];
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            double[] own = flock.coordinates()[i];
            for (int k = 0; k < weights.length; k++) {
                centre[i] += weights[k] * own[k * stride];
            }
            for (int k = 0; k < weights.length; k++) {
                offsets[i][k] = Math.sqrt(weights[k]) * (own[k * stride] - centre[i]);
            }
            for (int j = 0; j <= i; j++) {
                covariance[i][j] = dot(offsets[i], offsets[j]);
                covariance[j][i] = covariance[i][j];
            }
        }
        return new Ellipse(centre, covariance);
    }

    /** Turns log-weights into weights that sum to 1. */
    static void normalize(double[] logWeights) {
        double top = Arrays.stream(logWeights).max().orElseThrow();
        Arrays.setAll(logWeights, k -> StrictMath.exp(logWeights[k] - top));
        double total = Arrays.stream(logWeights).sum();
        Arrays.setAll(logWeights, k -> logWeights[k] / total);
    }

    static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }

    double[] sds() {
        double[] sds = new double[centre.length];
        Arrays.setAll(sds, i -> Math.sqrt(covariance[i][i]));
        return sds;
    }

    Ellipse at(double[] other) {
        return new Ellipse(other, covariance);
    }

    /** The same correlations with other sds. A coordinate that had no spread has no correlation. */
    Ellipse withSds(double[] others) {
        double[] own = sds();
        Ellipse result = upright(centre, others);
        for (int i = 0; i < own.length; i++) {
            for (int j = 0; j < i; j++) {
                double correlation = own[i] * own[j] > 0 ? covariance[i][j] / (own[i] * own[j]) : 0;
                result.covariance[i][j] = correlation * others[i] * others[j];
                result.covariance[j][i] = result.covariance[i][j];
            }
        }
        return result;
    }

    Ellipse scaled(double factor) {
        return withSds(Arrays.stream(sds()).map(sd -> sd * factor).toArray());
    }

    /** The same, with no sd above its limit. */
    Ellipse within(double[] limits) {
        double[] sds = sds();
        Arrays.setAll(sds, i -> Math.min(sds[i], limits[i]));
        return withSds(sds);
    }

    /** The covariance's lower Cholesky factor, with a column of zeros for each direction that has no spread. */
    double[][] root() {
        int size = centre.length;
        double[][] root = new double[size][size];
        for (int j = 0; j < size; j++) {
            double pivot = covariance[j][j] - dot(root[j], root[j]);
            if (pivot > LEAST_PIVOT * covariance[j][j]) {
                double diagonal = Math.sqrt(pivot);
                for (int i = j + 1; i < size; i++) {
                    root[i][j] = (covariance[i][j] - dot(root[i], root[j])) / diagonal;
                }
                root[j][j] = diagonal;
            }
        }
        return root;
    }

    /** That factor, or the one that ignores the correlations. */
    double[][] root(boolean correlates) {
        return correlates ? root() : upright(centre, sds()).root();
    }
}
