/** Weights, resamplers and weighted particles, which know no model. It may touch {@code engine}, {@code math} and {@code program}. */
@NullMarked
package dev.mote.filter.weights;

import org.jspecify.annotations.NullMarked;
