/**
 * A small scalar instruction set, with its builder, simplifier and interpreter. It touches only the API's
 * {@link dev.mote.Precision}.
 */
@NullMarked
package dev.mote.program;

import org.jspecify.annotations.NullMarked;
