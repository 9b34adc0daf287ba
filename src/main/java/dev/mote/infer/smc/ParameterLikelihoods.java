package dev.mote.infer.smc;

import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.data.Row;
import java.util.BitSet;
import java.util.List;

/** The log-likelihoods of {@link ParameterParticles} or of their proposals, exact or estimated. */
interface ParameterLikelihoods {
    /** Starts some points before the first row, or resumes the particles after the rows that they have seen. */
    void reset(List<Point> points, List<Row> seen, long seed);

    /** Returns each point's log-likelihood with more rows, given that of the rows so far. */
    double[] add(List<Row> rows, double[] soFar);

    /** Saves each particle's ancestor as its state, before proposals take their place. */
    default void resample(int[] ancestors) {}

    /** Saves some particles' latest proposals as their states. */
    default void accept(BitSet particles) {}
}
