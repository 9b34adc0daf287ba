package dev.mote.report;

import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.math.Logarithms;
import dev.mote.program.Routine;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * How many particles have each log10(N·W). The bins are fixed, so the engine can count them before the host knows their range.
 *
 * @param counts for each bin from {@link #FLOOR} up
 */
record LogWeightHistogram(long[] counts) {
    /** Lower values are counted here. */
    static final int FLOOR = -12;

    private static final int BINS_PER_DECADE = 32;
    private static final int MAX_BARS = 40;
    private static final double LOG_TEN = 2.302585092994046;
    private static final Routine LOG = Routine.unary("log_of_sum", Logarithms::log);

    /** The bin of equal weights, which lie at its middle. */
    private static final int ZERO_BIN = -FLOOR * BINS_PER_DECADE;

    static Supplier<LogWeightHistogram> queue(WeightedParticles particles) {
        Workspace workspace = particles.workspace();
        double logCount = StrictMath.log(particles.count());
        Integers counts = workspace.longs(1, ZERO_BIN + (int) (logCount / LOG_TEN * BINS_PER_DECADE) + 2);
        workspace.forEach("count_log_weights", particles.count(), (loop, i) -> {
            RealValue shift = loop.real(logCount)
                    .minus(particles
                            .summary(loop.constant(WeightSummary.WEIGHT_SUM))
                            .apply(LOG));
            RealValue place = particles
                    .logWeight(i)
                    .plus(shift)
                    .times(BINS_PER_DECADE / LOG_TEN)
                    .plus(ZERO_BIN + 0.5);
            counts.add(place.toInteger().max(0).min(loop.integer(counts.length() - 1L)), loop.constant(1));
        });
        Supplier<HostArray> counted = workspace.take(counts);
        return () -> new LogWeightHistogram(counted.get().longs(0));
    }

    /** The share of the particles in each bar. The bars span at least −0.5 to 0.5. */
    Chart.Layer bars() {
        int low = ZERO_BIN - BINS_PER_DECADE / 2;
        int high = ZERO_BIN + BINS_PER_DECADE / 2;
        for (int bin = 0; bin < counts.length; bin++) {
            low = counts[bin] > 0 ? Math.min(low, bin) : low;
            high = counts[bin] > 0 ? Math.max(high, bin) : high;
        }
        int merged = Math.ceilDiv(high - low + 1, MAX_BARS);
        double[][] columns = new double[3][Math.ceilDiv(high - low + 1, merged)];
        for (int bar = 0; bar < columns[0].length; bar++) {
            columns[0][bar] = (low + bar * merged - ZERO_BIN - 0.5) / BINS_PER_DECADE;
            columns[1][bar] = columns[0][bar] + (double) merged / BINS_PER_DECADE;
        }
        double total = (double) Arrays.stream(counts).sum();
        for (int bin = low; bin <= Math.min(high, counts.length - 1); bin++) {
            columns[2][(bin - low) / merged] += (double) counts[bin] / total;
        }
        return Chart.Layer.of(Chart.Kind.BARS, "", 1, columns);
    }
}
