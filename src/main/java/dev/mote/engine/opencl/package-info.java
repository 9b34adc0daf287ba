/**
 * The OpenCL engine, through JOCL. It touches {@code engine} and what that may touch.
 */
@NullMarked
package dev.mote.engine.opencl;

import org.jspecify.annotations.NullMarked;
