package dev.mote.smooth;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The least-squares regression of each of some variables on those before it. */
final class RegressionFit {
    /** A logistic of this scale has 1.09 times the sd. */
    private static final double SCALE_PER_SD = 0.6;

    /** A whole number that the sample hardly moves is still tried at its neighbours. */
    private static final double LEAST_WHOLE_SCALE = 0.25;

    /** Keeps a sample that lies in a plane from being singular. */
    private static final double RIDGE = 1e-9;

    private final double[] means;
    private final double[] scales;
    private final double[][] slopes;

    /** Takes each variable's sample, all finite. */
    RegressionFit(double[][] samples, boolean[] isWhole) {
        int size = samples.length;
        means = Arrays.stream(samples).mapToDouble(RegressionFit::mean).toArray();
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int k = 0; k < samples[i].length; k++) {
                    sum += (samples[i][k] - means[i]) * (samples[j][k] - means[j]);
                }
                covariance[i][j] = sum / samples[i].length;
                covariance[j][i] = covariance[i][j];
            }
            covariance[i][i] =
                    covariance[i][i] > 0 ? covariance[i][i] * (1 + RIDGE) : RIDGE * (1 + means[i] * means[i]);
        }
        RealMatrix root = new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 0, 0).getL();
        scales = new double[size];
        slopes = new double[size][];
        for (int i = 0; i < size; i++) {
            scales[i] = Math.max(SCALE_PER_SD * root.getEntry(i, i), isWhole[i] ? LEAST_WHOLE_SCALE : 0);
            slopes[i] = i == 0 ? new double[0] : slopes(root, i);
        }
    }

    /** The inputs that a kernel takes for some of the variables, given all those before the first. */
    DoubleStream inputs(int from, int to) {
        DoubleStream.Builder inputs = DoubleStream.builder();
        Arrays.stream(means, 0, to).forEach(inputs);
        for (int i = from; i < to; i++) {
            inputs.add(scales[i]);
            Arrays.stream(slopes[i]).forEach(inputs);
        }
        return inputs.build();
    }

    private static double[] slopes(RealMatrix root, int row) {
        RealVector slopes = root.getRowVector(row).getSubVector(0, row);
        for (int i = row - 1; i >= 0; i--) {
            double rest = slopes.getEntry(i);
            for (int j = i + 1; j < row; j++) {
                rest -= root.getEntry(j, i) * slopes.getEntry(j);
            }
            slopes.setEntry(i, rest / root.getEntry(i, i));
        }
        return slopes.toArray();
    }

    private static double mean(double[] sample) {
        double sum = 0;
        for (double value : sample) {
            sum += value - sample[0];
        }
        return sample[0] + sum / sample.length;
    }
}
