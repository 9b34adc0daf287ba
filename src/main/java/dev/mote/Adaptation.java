package dev.mote;

/** What a filter aims for when it sets the model's {@code tune} numbers at each row. */
public enum Adaptation {
    /** The proposal's weighted mean log-density over a pilot's draws, at its highest: the cross-entropy method. */
    CE,
    /** The least Kullback-Leibler distance from the target to the proposal. */
    KL,
    /** The least χ² distance, which is the highest effective sample size. */
    CHI2
}
