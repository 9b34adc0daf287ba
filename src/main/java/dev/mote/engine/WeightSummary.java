package dev.mote.engine;

import java.util.function.IntToDoubleFunction;

/**
 * The sums of one filter's weights, w = exp(log-weight − maxLogWeight).
 *
 * @param weightSum Σw: NaN after a fault, and 0 if no particle has any weight
 * @param squaredWeightSum Σw²
 * @param means one for each column, or none if moments were not asked for
 * @param record the fields that the moments were read from, which hold each mean in two parts; or none
 * @param postponed whether its advance {@linkplain ResamplingRequest#postpones postponed} a resampling
 */
public record WeightSummary(
        double maxLogWeight,
        double weightSum,
        double squaredWeightSum,
        double[] means,
        double[] variances,
        double[] record,
        boolean postponed) {
    /** The first fields of a record, which is how an engine stores a tile's summary. */
    public static final int MAX_LOG_WEIGHT = 0;

    public static final int WEIGHT_SUM = 1;
    public static final int SQUARED_SUM = 2;

    private static final double[] NO_MOMENTS = {};

    /** One that no engine's advance has given. */
    public WeightSummary(
            double maxLogWeight, double weightSum, double squaredWeightSum, double[] means, double[] variances) {
        this(maxLogWeight, weightSum, squaredWeightSum, means, variances, NO_MOMENTS, false);
    }

    /** The place of a column's centre. The mean's offset from it comes next, and then the variance. */
    public static int centre(int column) {
        return 3 + 3 * column;
    }

    /** The length of a record. */
    public static int fields(int columns) {
        return centre(columns);
    }

    /** Reads an engine's record of a whole filter, which has the moments of so many columns. */
    public static WeightSummary of(IntToDoubleFunction field, int columns) {
        double[] means = columns == 0 ? NO_MOMENTS : new double[columns];
        double[] variances = columns == 0 ? NO_MOMENTS : new double[columns];
        double[] record = columns == 0 ? NO_MOMENTS : new double[fields(columns)];
        for (int at = 0; at < record.length; at++) {
            // Adding 0 turns −0 into 0: which of the two a sum gives depends on how it was padded.
            record[at] = field.applyAsDouble(at) + 0.0;
        }
        for (int column = 0; column < columns; column++) {
            int at = centre(column);
            means[column] = record[at] + record[at + 1];
            variances[column] = Math.max(0.0, record[at + 2]);
        }
        return new WeightSummary(
                field.applyAsDouble(MAX_LOG_WEIGHT) + 0.0,
                field.applyAsDouble(WEIGHT_SUM),
                field.applyAsDouble(SQUARED_SUM),
                means,
                variances,
                record,
                false);
    }

    public WeightSummary withPostponed(boolean is) {
        return is == postponed
                ? this
                : new WeightSummary(maxLogWeight, weightSum, squaredWeightSum, means, variances, record, is);
    }

    public WeightSummary withMoments(double[] otherMeans, double[] otherVariances) {
        return new WeightSummary(
                maxLogWeight, weightSum, squaredWeightSum, otherMeans, otherVariances, record, postponed);
    }

    public boolean hasFailed() {
        return !(weightSum > 0);
    }

    public double effectiveSampleSize() {
        return weightSum * weightSum / squaredWeightSum;
    }
}
