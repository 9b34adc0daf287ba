package dev.mote.compile;

/** What {@code y ~ DIST} does in {@code observe}. */
enum Purpose {
    /** It scores the column's cell. */
    FILTERING,

    /** It draws one. */
    SIMULATION
}
