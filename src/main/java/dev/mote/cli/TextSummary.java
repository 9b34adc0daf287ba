package dev.mote.cli;

import dev.mote.Estimate;
import dev.mote.FilterSummary;
import dev.mote.RunInfo;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;

/** Writes a run's summary for a person. */
final class TextSummary {
    private static final int LABEL_WIDTH = 16;
    private static final int MOST_QUANTITIES = 20;
    private static final int DIGITS = 6;
    private static final int MOST_DIGITS = 15;

    private TextSummary() {}

    static void write(RunInfo info, PrintWriter out) {
        line(out, "Simulated", counted(info.rows(), "row"));
        engine(info, out);
    }

    static void write(FilterSummary summary, Statistics statistics, PrintWriter out) {
        RunInfo info = summary.info();
        OptionalDouble error = summary.logLikelihoodError();
        String spread = error.isEmpty()
                ? ""
                : " (standard error " + rounded(error.getAsDouble(), 2) + ", from " + info.replicates()
                        + " replicates)";
        line(out, "Log-likelihood", decimals(summary.logLikelihood(), 4) + spread);
        Estimate last = summary.last();
        line(out, "Last row", last.timeName() + " " + last.label());
        List<String> quantities = statistics.quantities();
        for (String quantity : quantities.subList(0, Math.min(MOST_QUANTITIES, quantities.size()))) {
            line(out, "  " + quantity, described(statistics.names(), statistics.values(last, quantity)));
        }
        if (quantities.size() > MOST_QUANTITIES) {
            line(out, "  ...", quantities.size() - MOST_QUANTITIES + " more, which -o and --json give");
        }
        line(
                out,
                "ESS",
                decimals(last.ess(), 0) + " of " + last.particles() + " at the last row, "
                        + decimals(summary.lowestEss(), 0) + " at the lowest; resampled after " + summary.resamplings()
                        + " of " + counted(info.rows(), "row"));
        engine(info, out);
        line(out, "Speed", speed(info));
    }

    static String speed(RunInfo info) {
        double steps = (double) info.particleSteps();
        return rounded(steps / info.seconds() / 1e6, 3) + " million particle-steps a second ("
                + rounded(info.seconds(), 3) + " s)";
    }

    static void engine(RunInfo info, PrintWriter out) {
        line(
                out,
                "Engine",
                info.engine() + " on " + info.device() + ", float"
                        + info.precision().bits() + ", seed " + info.seed());
    }

    /** A value that is large beside its sd gets the digits that the sd needs. */
    static String described(List<String> names, double[] values) {
        double ratio = Math.abs(values[0] / values[1]);
        int digits = Double.isFinite(ratio)
                ? Math.clamp(Math.round(Math.log10(ratio + 1)) + 3, DIGITS, MOST_DIGITS)
                : DIGITS;
        StringJoiner text = new StringJoiner(", ");
        for (int i = 0; i < values.length; i++) {
            text.add(names.get(i) + " " + rounded(values[i], i == 1 ? DIGITS - 2 : digits));
        }
        return text.toString();
    }

    static String counted(long count, String thing) {
        return count + " " + thing + (count == 1 ? "" : "s");
    }

    static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal number = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e15 ? number.toPlainString() : number.toString();
    }

    static String decimals(double value, int places) {
        return Math.abs(value) < 1e12
                ? new BigDecimal(value).setScale(places, RoundingMode.HALF_EVEN).toPlainString()
                : Double.toString(value);
    }

    static void line(PrintWriter out, String label, String value) {
        out.println(label + " ".repeat(Math.max(1, LABEL_WIDTH - label.length())) + value);
    }
}
