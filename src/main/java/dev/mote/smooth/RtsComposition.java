package dev.mote.smooth;

import dev.mote.compile.kalman.KalmanColumns;
import dev.mote.engine.ParallelLoop;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Composes Rauch-Tung-Striebel steps. One of shift s, covariance C and gain G, and then an earlier one of s′, C′ and G′,
 * give s′ + G′·s, C′ + G′·C·G′ᵀ and G′·G. A step without a gain is a normal distribution, and gives another.
 */
final class RtsComposition {
    /** Particles in a block, whose columns stay in the cache. */
    private static final int BLOCK = 256;

    private RtsComposition() {}

    /** Each particle's step in a map, and then its ancestor's, for {@code size} linear states. */
    static double[][] compose(AncestorMap map, double[][] earlier, int size, ParallelLoop threads) {
        int count = map.rts()[0].length;
        double[][] composed = new double[map.rts().length][count];
        threads.forEach(Math.ceilDiv(count, BLOCK), block -> {
            int from = block * BLOCK;
            int[] indices = IntStream.range(from, Math.min(count, from + BLOCK)).toArray();
            double[][] part = composeBlock(
                    Gather.columns(map.rts(), indices), Gather.columns(earlier, map.ancestorsOf(indices)), size);
            for (int column = 0; column < part.length; column++) {
                System.arraycopy(part[column], 0, composed[column], from, indices.length);
            }
        });
        return composed;
    }

    private static double[][] composeBlock(double[][] later, double[][] earlier, int size) {
        int length = later[0].length;
        int gain = size + KalmanColumns.packedIndex(size, 0);
        double[][] sums = new double[later.length][];
        Arrays.setAll(sums, column -> column < gain ? earlier[column] : new double[length]);
        for (int i = 0; i < size; i++) {
            double[][] product = new double[size][length]; // Row i of G′·C.
            for (int k = 0; k < size; k++) {
                double[] factor = earlier[gain + i * size + k];
                addProduct(sums[i], factor, later[k]);
                for (int j = 0; j < size; j++) {
                    addProduct(product[j], factor, later[size + KalmanColumns.packedIndex(k, j)]);
                    if (later.length > gain) {
                        addProduct(sums[gain + i * size + j], factor, later[gain + k * size + j]);
                    }
                }
            }
            for (int j = 0; j <= i; j++) {
                for (int k = 0; k < size; k++) {
                    addProduct(sums[size + KalmanColumns.packedIndex(i, j)], product[k], earlier[gain + j * size + k]);
                }
            }
        }
        return sums;
    }

    private static void addProduct(double[] sums, double[] a, double[] b) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += a[i] * b[i];
        }
    }
}
