/**
 * Data files to rows, and rows to CSV. It touches no other package, apart from the API's exceptions and option types.
 */
@NullMarked
package dev.mote.data;

import org.jspecify.annotations.NullMarked;
