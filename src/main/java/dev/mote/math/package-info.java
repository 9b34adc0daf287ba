/**
 * The random generator, the elementary functions and the distributions, each written once as a program. It touches only
 * {@code program}.
 */
@NullMarked
package dev.mote.math;

import org.jspecify.annotations.NullMarked;
