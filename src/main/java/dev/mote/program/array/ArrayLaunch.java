package dev.mote.program.array;

import java.util.List;

/**
 * One run of a kernel, for each index below a count.
 *
 * @param scalars their bits, as {@link dev.mote.program.Type} says that values travel
 * @param operations about those of one iteration
 */
public record ArrayLaunch(ArrayKernel kernel, int count, List<ArrayStorage> arrays, long[] scalars, long operations) {}
