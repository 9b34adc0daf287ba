/**
 * The filter's loop, and what drives it for batches, augmented states and comparisons; also SMC over any Java type. It may
 * touch its sub-packages, {@code checkpoint}, {@code compile}, {@code data}, {@code engine}, {@code math} and {@code program}.
 */
@NullMarked
package dev.mote.filter;

import org.jspecify.annotations.NullMarked;
