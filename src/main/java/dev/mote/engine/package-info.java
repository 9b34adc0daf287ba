/**
 * The narrow interface between algorithms and engines, the arithmetic that all engines must agree on, and what those
 * with a driver share. It touches {@code program} and {@code math}, and no engine beneath it.
 */
@NullMarked
package dev.mote.engine;

import org.jspecify.annotations.NullMarked;
