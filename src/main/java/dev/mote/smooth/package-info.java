/** The smoothers, each a collector on a filter. It touches {@code filter} and what that does, and no engine by name. */
@NullMarked
package dev.mote.smooth;

import org.jspecify.annotations.NullMarked;
