package dev.mote.infer;

import java.util.random.RandomGenerator;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The mean and covariance of weighted points, and two Metropolis proposals of that shape. */
final class Ellipsoid {
    /** The independent proposal is a Student-t, so that points in the target's tails do not stick. */
    private static final int FREEDOM = 8;

    private final int dimension;
    private final RealVector centre;
    private final RealMatrix root;

    Ellipsoid(double[][] points, double[] weights) {
        dimension = points[0].length;
        centre = new ArrayRealVector(dimension);
        for (int i = 0; i < points.length; i++) {
            centre.combineToSelf(1, weights[i], new ArrayRealVector(points[i], false));
        }
        RealMatrix covariance = new Array2DRowRealMatrix(dimension, dimension);
        for (int i = 0; i < points.length; i++) {
            RealVector offset = new ArrayRealVector(points[i], false).subtract(centre);
            covariance = covariance.add(offset.outerProduct(offset).scalarMultiply(weights[i]));
        }
        for (int i = 0; i < dimension; i++) {
            // Points on a line, or all in one place, must still give a proposal that can leave it.
            double floor = 1e-16 * (1e-16 + centre.getEntry(i) * centre.getEntry(i));
            covariance.setEntry(i, i, covariance.getEntry(i, i) * (1 + 1e-6) + floor);
        }
        root = new CholeskyDecomposition(covariance, 1e-9, 0).getL();
    }

    double[] centre() {
        return centre.toArray();
    }

    /** An independent draw. */
    double[] draw(RandomGenerator random) {
        double squares = 0;
        for (int i = 0; i < FREEDOM; i++) {
            double normal = random.nextGaussian();
            squares += normal * normal;
        }
        return moved(centre, Math.sqrt(FREEDOM / squares), random);
    }

    /** The log-density of {@link #draw}, but for a constant. */
    double logDensity(double[] point) {
        RealVector standard = new ArrayRealVector(point).subtract(centre);
        MatrixUtils.solveLowerTriangularSystem(root, standard);
        return -0.5 * (FREEDOM + dimension) * StrictMath.log1p(standard.dotProduct(standard) / FREEDOM);
    }

    /** A symmetric step. Its length is random, from that which suits a normal target down to a tenth of it. */
    double[] step(double[] from, RandomGenerator random) {
        double scale = 2.38 / Math.sqrt(dimension) * StrictMath.pow(10, -random.nextDouble() * random.nextDouble());
        return moved(new ArrayRealVector(from), scale, random);
    }

    /** The largest, over the coordinates, of the correlation between where points were and where they are. */
    static double largestCorrelation(double[][] before, double[][] after) {
        double largest = 0;
        for (int place = 0; place < before[0].length; place++) {
            RealVector first = centred(before, place);
            RealVector second = centred(after, place);
            double scale = first.getNorm() * second.getNorm();
            largest = Math.max(largest, scale > 0 ? first.dotProduct(second) / scale : 1);
        }
        return largest;
    }

    private static RealVector centred(double[][] points, int place) {
        RealVector values = new ArrayRealVector(points.length);
        double sum = 0;
        for (int i = 0; i < points.length; i++) {
            values.setEntry(i, points[i][place]);
            sum += points[i][place];
        }
        return values.mapSubtractToSelf(sum / points.length);
    }

    private double[] moved(RealVector from, double scale, RandomGenerator random) {
        RealVector normals = new ArrayRealVector(dimension).mapToSelf(_ -> scale * random.nextGaussian());
        return from.add(root.operate(normals)).toArray();
    }
}
