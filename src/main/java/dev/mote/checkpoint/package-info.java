/** The checkpoint file, and its record of the rows that a filter has seen. It may touch {@code data}. */
@NullMarked
package dev.mote.checkpoint;

import org.jspecify.annotations.NullMarked;
