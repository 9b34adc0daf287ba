/**
 * Draws what follows a filter's particles: the next row's observations, or the rows past the end. It may use {@code
 * compile}, {@code data}, {@code engine}, {@code filter} and {@code program}, and knows no engine by name.
 */
@NullMarked
package dev.mote.predict;

import org.jspecify.annotations.NullMarked;
