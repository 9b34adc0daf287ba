package dev.mote.compile;

import dev.mote.Auxiliary;
import dev.mote.Proposal;

/**
 * The choices that change a filter's kernels.
 *
 * @param scoresProposal whether {@code propose} also scores its draws under a second set of tuning numbers
 * @param looksBack whether marginalised particles hold the backward law of {@link KalmanColumns}
 */
public record Method(
        Proposal proposal, Auxiliary auxiliary, boolean marginalize, boolean scoresProposal, boolean looksBack) {
    static final Method BOOTSTRAP = new Method(Proposal.PRIOR, Auxiliary.NONE, false, false, false);

    public boolean looksAhead() {
        return auxiliary != Auxiliary.NONE;
    }

    /** The same for a smoother. Its filter has the same bits, and any marginalised particles look back. */
    public Method forSmoothing() {
        return new Method(proposal, auxiliary, marginalize, scoresProposal, marginalize);
    }

    boolean isAutomatic() {
        return proposal != Proposal.PRIOR && proposal != Proposal.MODEL;
    }

    /** Unlike a record's own equals, this needs no linking at start-up. */
    String key() {
        return proposal + " " + auxiliary + " " + marginalize + " " + scoresProposal + " " + looksBack;
    }
}
