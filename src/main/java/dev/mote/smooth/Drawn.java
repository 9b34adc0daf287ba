package dev.mote.smooth;

/**
 * Some of a row's particles, which may repeat.
 *
 * @param values each one's states and reports, one array for each. Marginalised states are drawn.
 */
record Drawn(int[] particles, double[][] values) {}
