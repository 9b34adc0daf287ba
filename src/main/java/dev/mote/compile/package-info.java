/**
 * A syntax tree to a checked model, and that to kernels. It touches {@code language}, {@code math} and {@code program},
 * and no engine.
 */
@NullMarked
package dev.mote.compile;

import org.jspecify.annotations.NullMarked;
