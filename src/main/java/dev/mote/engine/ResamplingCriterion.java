package dev.mote.engine;

import dev.mote.Precision;
import dev.mote.math.Exponentials;
import dev.mote.program.Bool;
import dev.mote.program.Interpreter;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import java.util.List;

/**
 * When resampling is due: if the ESS, or the perplexity exp(−Σ W log W), is below a threshold. It is a function of one
 * filter's record, in the record's precision, so the host and a device always agree.
 *
 * @param threshold infinity means always, and 0 never
 * @param logWeightColumn for the perplexity, a column that holds the log-weights, in an advance that takes moments. It
 *     is negative for the ESS.
 */
public record ResamplingCriterion(double threshold, int logWeightColumn) {
    /** From the threshold, the largest log-weight, Σw, and the centre and offset of the log-weights' mean. */
    public static final Routine PERPLEXITY_BELOW =
            new Routine("perplexity_below", ResamplingCriterion::perplexityBelow);

    public static ResamplingCriterion essBelow(double threshold) {
        return new ResamplingCriterion(threshold, -1);
    }

    /** −Σ W log W &lt; fraction · log N. Equal weights never meet it, since N^1 and exp(0) are exact. */
    public static ResamplingCriterion entropyBelow(double fraction, int particles, int logWeightColumn) {
        return new ResamplingCriterion(StrictMath.pow(particles, fraction), logWeightColumn);
    }

    /** Takes the summary of a filter that has not failed. */
    boolean holds(WeightSummary summary, Type real) {
        if (logWeightColumn < 0) {
            return real.round(summary.weightSum() * summary.weightSum())
                    < real.round(real.round(threshold) * summary.squaredWeightSum());
        }
        double[] fields = summary.record();
        int centre = WeightSummary.centre(logWeightColumn);
        long[] inputs = {
            real.encode(threshold),
            real.encode(fields[WeightSummary.MAX_LOG_WEIGHT]),
            real.encode(fields[WeightSummary.WEIGHT_SUM]),
            real.encode(fields[centre]),
            real.encode(fields[centre + 1])
        };
        Precision precision = real == Type.F64 ? Precision.FLOAT64 : Precision.FLOAT32;
        return new Interpreter(PERPLEXITY_BELOW.program(precision)).run(inputs)[0] != 0;
    }

    /** The perplexity is Σw / exp(mean − max). Adding the offset last keeps its digits where the log-weights are huge. */
    private static List<Bool> perplexityBelow(Routine.Parameters parameters) {
        Real threshold = parameters.real();
        Real max = parameters.real();
        Real weightSum = parameters.real();
        Real centre = parameters.real();
        Real offset = parameters.real();
        Real meanLogWeight = centre.minus(max).plus(offset).min(0);
        return List.of(weightSum.below(threshold.times(Exponentials.weight(meanLogWeight))));
    }
}
