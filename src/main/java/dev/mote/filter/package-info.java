/**
 * The filter loop and what it collects. It touches {@code compile}, {@code data} and the {@code engine} interface, and
 * knows no engine by name.
 */
@NullMarked
package dev.mote.filter;

import org.jspecify.annotations.NullMarked;
