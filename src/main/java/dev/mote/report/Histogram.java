package dev.mote.report;

import java.util.Arrays;

/** Weighted histograms with bins of equal width. */
public final class Histogram {
    private static final int BINS = 40;

    private Histogram() {}

    /** The total weight in each bin from low to high. Integers in a short range get a bin each. */
    public static Chart.Layer proportions(
            String name, int colour, double[] values, double[] weights, double low, double high) {
        boolean isInteger = high - low <= 2 * BINS
                && low == Math.rint(low)
                && Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        int bins = isInteger ? (int) (high - low) + 1 : high > low ? BINS : 1;
        double from = isInteger || bins == 1 ? low - 0.5 : low;
        double width = isInteger || bins == 1 ? 1 : (high - low) / bins;
        double[][] columns = new double[3][bins];
        Arrays.setAll(columns[0], bin -> from + bin * width);
        Arrays.setAll(columns[1], bin -> from + (bin + 1) * width);
        for (int i = 0; i < values.length; i++) {
            if (values[i] >= low && values[i] <= high) {
                columns[2][Math.min(bins - 1, (int) ((values[i] - from) / width))] += weights[i];
            }
        }
        return Chart.Layer.of(Chart.Kind.BARS, name, colour, columns);
    }

    /** The same, divided by the bin width. */
    public static Chart.Layer density(
            String name, int colour, double[] values, double[] weights, double low, double high) {
        Chart.Layer bars = proportions(name, colour, values, weights, low, high);
        double width = bars.columns().get(1)[0] - bars.columns().get(0)[0];
        double[] heights = bars.columns().get(2);
        Arrays.setAll(heights, bin -> heights[bin] / width);
        return bars;
    }
}
