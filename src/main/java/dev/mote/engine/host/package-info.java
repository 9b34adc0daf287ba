/** A {@link dev.mote.engine.Workspace} in the Java heap, for the engines that keep one there. It knows no engine by name. */
@NullMarked
package dev.mote.engine.host;

import org.jspecify.annotations.NullMarked;
