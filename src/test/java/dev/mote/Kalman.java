package dev.mote;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * The exact filter for x' = slope·x + N(0, drift²) and y = x + N(0, noise²), whose first row observes N(mean, sd²).
 */
public record Kalman(double mean, double sd, double slope, double drift, double noise) {
    /** The exact answer at one row. */
    public record Step(double mean, double sd, double logPredictive) {}

    public String text() {
        return "initial { x ~ normal(" + mean + ", " + sd + ") }\n"
                + "transition { x ~ normal(" + slope + " * x, " + drift + ") }\n"
                + "observe { y ~ normal(x, " + noise + ") }\n";
    }

    public Model model() {
        return Model.parse(text());
    }

    /** Observations drawn with Java's own generator. */
    public double[] simulate(int rows, long seed) {
        Random random = new Random(seed);
        double x = mean + sd * random.nextGaussian();
        double[] y = new double[rows];
        for (int row = 0; row < rows; row++) {
            y[row] = x + noise * random.nextGaussian();
            x = slope * x + drift * random.nextGaussian();
        }
        return y;
    }

    public List<Step> filter(double[] y) {
        List<Step> steps = new ArrayList<>();
        double m = mean;
        double variance = sd * sd;
        for (double observed : y) {
            double logPredictive = 0;
            if (!Double.isNaN(observed)) {
                double total = variance + noise * noise;
                logPredictive = -0.5 * (Math.log(2 * Math.PI * total) + (observed - m) * (observed - m) / total);
                m += variance / total * (observed - m);
                variance *= noise * noise / total;
            }
            steps.add(new Step(m, Math.sqrt(variance), logPredictive));
            m *= slope;
            variance = slope * slope * variance + drift * drift;
        }
        return steps;
    }

    public double logLikelihood(double[] y) {
        return filter(y).stream().mapToDouble(Step::logPredictive).sum();
    }
}
