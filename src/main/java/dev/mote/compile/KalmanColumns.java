package dev.mote.compile;

import java.util.List;

/**
 * Where a marginalised particle keeps its Kalman filter. A covariance is kept as its lower triangle, row by row.
 *
 * <p>One that {@linkplain Method#looksBack looks back} also holds a backward law. If its linear states lie δ from their
 * Kalman means, then its parent's lie a normal amount from the parent's means, of mean shift + gain·δ. The law's columns
 * are the shift, that normal's covariance, and the gain, row by row.
 *
 * @param states the columns of the linear states' means
 * @param covariance the first column of their covariance
 * @param law the first column after the filter's own, where any backward law starts
 */
public record KalmanColumns(List<Integer> states, int covariance, int law) {
    /** For a model that can be marginalised. */
    public static KalmanColumns of(CheckedModel model) {
        return of(model.structure().linearPart(), model.facts());
    }

    static KalmanColumns of(LinearPart part, CompiledModel.Facts facts) {
        int shown = facts.columns().size();
        int reports = shown - facts.stateCount();
        return new KalmanColumns(
                part.states(), shown, shown + place(part.states().size(), 0) + reports);
    }

    /** An entry's place in a covariance. */
    public static int place(int row, int column) {
        return row >= column ? row * (row + 1) / 2 + column : place(column, row);
    }

    /** How many states are linear. */
    public int size() {
        return states.size();
    }

    /** How many columns a covariance takes. */
    public int triangle() {
        return place(size(), 0);
    }

    /** The first column of the backward law's covariance. */
    public int spread() {
        return law + size();
    }

    /** The first column of the backward law's gain. */
    public int gain() {
        return spread() + triangle();
    }

    /** The first column after the backward law. */
    public int end() {
        return gain() + size() * size();
    }
}
