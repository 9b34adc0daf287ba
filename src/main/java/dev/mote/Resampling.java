package dev.mote;

/** How a filter picks the particles that go on. In each scheme, a particle's mean offspring is N times its weight. */
public enum Resampling {
    /** One uniform in each of N equal strata. It is never noisier than independent picks. */
    STRATIFIED,
    /** One uniform for all the strata. It is a little quicker, and usually as good. */
    SYSTEMATIC,
    /** N independent picks. It is the noisiest, and the one that most theory assumes. */
    MULTINOMIAL,
    /** Each particle gets the whole part of N times its weight, and the rest are independent picks by what is left. */
    RESIDUAL
}
