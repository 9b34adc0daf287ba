package dev.mote.engine;

import dev.mote.Resampling;
import dev.mote.math.Threefry;
import dev.mote.program.Graph;
import dev.mote.program.Pass;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import dev.mote.program.Word;
import java.util.List;

/**
 * A request to resample.
 *
 * <p>The cumulative weights are scaled to [0, N·2^20): N strata of length 2^20. Offspring j descends from the particle
 * whose {@linkplain CdfInterval interval} holds the point j·2^20 + u, where u is a 20-bit uniform: the stratum's own,
 * or in systematic resampling that of stratum 0. {@link Spacings} defines the other two schemes.
 *
 * @param andMask applied to each random word, and then {@code orMask}, so that a test can choose the uniforms
 */
public record ResamplingRequest(
        Resampling scheme, ResamplingCriterion criterion, Timing timing, long seed, long row, int andMask, int orMask) {
    /** The uniforms of a quad of strata, as 32-bit words, from the quad's number, the stream and {@link #words}. */
    public static final Routine UNIFORMS = new Routine("strata", ResamplingRequest::uniforms);

    /** Takes the place of a kernel's pass number in the generator's key. */
    private static final int RESAMPLING_PASS = -1;

    /** Which advance decides, and which resamples. */
    public enum Timing {
        /** The next advance does both. */
        AT_ONCE(0),
        /** The next advance only decides. Where resampling is due, its passes take {@link Pass#ifPostponed}. */
        POSTPONING(1),
        /** The next advance resamples just where the one before it postponed that, whatever the weights are by now. */
        AS_POSTPONED(2);

        /** Its number in decide.cl. */
        public final int code;

        Timing(int code) {
            this.code = code;
        }
    }

    public static ResamplingRequest random(Resampling scheme, ResamplingCriterion criterion, long seed, long row) {
        return new ResamplingRequest(scheme, criterion, Timing.AT_ONCE, seed, row, -1, 0);
    }

    public static ResamplingRequest random(Resampling scheme, double essBelow, long seed, long row) {
        return random(scheme, ResamplingCriterion.essBelow(essBelow), seed, row);
    }

    public ResamplingRequest with(Timing other) {
        return new ResamplingRequest(scheme, criterion, other, seed, row, andMask, orMask);
    }

    /** Whether any weights could make the next advance resample. */
    public boolean canResample() {
        return timing != Timing.POSTPONING && criterion.threshold() > 0;
    }

    /** Whether the advance after a filter's summary begins by resampling, in the very arithmetic that a device uses. */
    public boolean isDue(WeightSummary summary, Type real) {
        return canResample()
                && !summary.hasFailed()
                && (timing == Timing.AS_POSTPONED ? summary.postponed() : criterion.holds(summary, real));
    }

    /** Whether that advance postpones a resampling that is due. */
    public boolean postpones(WeightSummary summary, Type real) {
        return timing == Timing.POSTPONING && !summary.hasFailed() && criterion.holds(summary, real);
    }

    /** The last inputs of {@link #UNIFORMS}. */
    public int[] words() {
        return new int[] {(int) seed, (int) (seed >>> 32), (int) row, andMask, orMask};
    }

    private static List<Word> uniforms(Routine.Parameters parameters) {
        return randomWords(parameters).stream()
                .map(word -> word.shiftRight(Integer.SIZE - CdfInterval.STRATUM_BITS))
                .toList();
    }

    /** Declares the inputs of {@link #UNIFORMS}, and returns a quad's words after the masks. */
    static List<Word> randomWords(Routine.Parameters parameters) {
        Word quad = parameters.word();
        Word filter = parameters.word();
        Graph graph = quad.graph();
        List<Word> key = List.of(parameters.word(), parameters.word(), filter, graph.word(RESAMPLING_PASS));
        List<Word> counter = List.of(quad, parameters.word(), graph.word(0), graph.word(0));
        Word keep = parameters.word();
        Word force = parameters.word();
        return Threefry.block(key, counter).stream()
                .map(word -> word.and(keep).or(force))
                .toList();
    }
}
