/**
 * Loops over arrays that an engine holds: the form in which work across particles is written, once for all engines. It
 * touches {@code program} alone.
 */
@NullMarked
package dev.mote.program.array;

import org.jspecify.annotations.NullMarked;
