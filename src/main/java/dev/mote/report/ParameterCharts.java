package dev.mote.report;

import dev.mote.filter.weights.Weights;
import dev.mote.report.Chart.Axis;
import dev.mote.report.Chart.Kind;
import dev.mote.report.Chart.Layer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The charts of a profile, a fit and a posterior. */
public final class ParameterCharts {
    private static final int MAX_LINES = 8;
    private static final int MAX_PAIRED = 6;
    private static final int TRACE_POINTS = 400;

    /** A density omits 1 / TRIMMED of the draws in each tail, which would otherwise squeeze its bins. */
    private static final int TRIMMED = 500;

    /** Half the 95% point of χ² with one degree of freedom. */
    private static final double CUTOFF = 1.92;

    private ParameterCharts() {}

    public static ChartSection profile(String name, double[] values, double[] logLikelihoods, double[] errors) {
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .mapToInt(i -> i)
                .toArray();
        int[] shown = Arrays.stream(ThinnedSeries.indices(order.length, ThinnedSeries.MAX_POINTS))
                .map(i -> order[i])
                .toArray();
        double[] x = at(shown, i -> values[i]);
        double[] y = at(shown, i -> logLikelihoods[i]);
        double cut = Arrays.stream(logLikelihoods).max().orElseThrow() - CUTOFF;
        double[] low = at(shown, i -> logLikelihoods[i] - 2 * errors[i]);
        double[] high = at(shown, i -> logLikelihoods[i] + 2 * errors[i]);
        List<Layer> layers = List.of(
                Layer.of(Kind.LINE, "log-likelihood", 1, x, y),
                Layer.of(Kind.POINTS, "log-likelihood", 1, x, y),
                Layer.of(Kind.ERRORS, "2 standard errors", 2, x, low, high),
                horizontal("1.92 below the top", 7, x[0], x[x.length - 1], cut));
        Chart chart =
                new Chart("The log-likelihood along " + name, "", Axis.of(name), Axis.of("log-likelihood"), layers);
        return new ChartSection(
                "Profile",
                "The other parameters are held. If they were known, the values above the dashes would be a 95%"
                        + " interval.",
                List.of(chart));
    }

    /** Takes, for each start and iteration, the log-likelihood and then the values. */
    public static ChartSection searches(List<String> names, double[][][] traces, double[] estimates) {
        List<String> columns = new ArrayList<>(ChartSection.shown(names));
        columns.addFirst("log-likelihood");
        int longest =
                Arrays.stream(traces).mapToInt(trace -> trace.length).max().orElseThrow();
        List<Chart> charts = new ArrayList<>();
        for (String name : columns) {
            int column = charts.size();
            List<Layer> layers = new ArrayList<>();
            for (double[][] trace : Arrays.copyOf(traces, Math.min(MAX_LINES, traces.length))) {
                int[] all = IntStream.range(0, trace.length).toArray();
                layers.add(line("start ", layers.size() + 1, all, i -> trace[i][column]));
            }
            layers.add(horizontal("estimate", 0, 1, longest, estimates[column]));
            charts.add(new Chart(name, "", Axis.of("iteration"), Axis.of(name), layers));
        }
        return new ChartSection(
                "Searches",
                "The starts should end together. Their log-likelihoods are of a model whose parameters wander."
                        + ChartSection.omissionNote(names),
                charts);
    }

    /** Takes the parameters' names and then the reports', and 0 chains for weighted draws. */
    public static List<ChartSection> posterior(
            List<String> names, int parameters, Function<String, double[]> draws, double[] weights, int chains) {
        int[] sample =
                Weights.ofLinear(weights).systematic(Math.min(weights.length, 2 * ThinnedSeries.MAX_POINTS), 0.5);
        List<Chart> densities = new ArrayList<>();
        List<Chart> traces = new ArrayList<>();
        for (String name : ChartSection.shown(names)) {
            double[] values = draws.apply(name);
            double[] sorted = Arrays.stream(at(sample, i -> values[i]))
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            if (sorted.length > 0) {
                int trimmed = sorted.length / TRIMMED;
                Layer bars =
                        Histogram.density("", 1, values, weights, sorted[trimmed], sorted[sorted.length - 1 - trimmed]);
                densities.add(new Chart(name, "", Axis.of(name), Axis.fromZero("density"), List.of(bars)));
            }
            if (chains > 0 && names.indexOf(name) < parameters) {
                traces.add(trace(name, values, chains));
            }
        }
        List<Chart> pairs = new ArrayList<>();
        for (int second = 1; second < Math.min(parameters, MAX_PAIRED); second++) {
            for (String x : names.subList(0, second)) {
                String y = names.get(second);
                double[] xs = draws.apply(x);
                double[] ys = draws.apply(y);
                Layer points = Layer.of(Kind.POINTS, "", 1, at(sample, i -> xs[i]), at(sample, i -> ys[i]));
                pairs.add(new Chart(y + " against " + x, "", Axis.of(x), Axis.of(y), List.of(points)));
            }
        }
        return List.of(
                new ChartSection("Posterior densities", ChartSection.omissionNote(names), densities),
                new ChartSection(
                        "Traces",
                        "The draws after the warm-up. The chains should cover the same ground, with no trend.",
                        traces),
                new ChartSection(
                        "Pairs",
                        "An even sample of the draws"
                                + (parameters > MAX_PAIRED ? ", for the first " + MAX_PAIRED + " parameters." : "."),
                        pairs));
    }

    private static Chart trace(String name, double[] values, int chains) {
        int length = values.length / chains;
        int[] shown = ThinnedSeries.indices(length, TRACE_POINTS);
        List<Layer> layers = IntStream.range(0, Math.min(MAX_LINES, chains))
                .mapToObj(chain -> line("chain ", chain + 1, shown, i -> values[chain * length + i]))
                .toList();
        return new Chart(name, "", Axis.of("iteration"), Axis.of(name), layers);
    }

    private static Layer line(String prefix, int number, int[] iterations, IntToDoubleFunction value) {
        return Layer.of(Kind.LINE, prefix + number, number, at(iterations, i -> i + 1), at(iterations, value));
    }

    private static Layer horizontal(String name, int colour, double from, double to, double y) {
        return Layer.of(Kind.DASHES, name, colour, new double[] {from, to}, new double[] {y, y});
    }

    private static double[] at(int[] indices, IntToDoubleFunction value) {
        return Arrays.stream(indices).mapToDouble(value).toArray();
    }
}
