/**
 * The CPU engine: generated vector loops over tiles, on all cores. It touches {@code engine} and what that may touch.
 */
@NullMarked
package dev.mote.engine.simd;

import org.jspecify.annotations.NullMarked;
