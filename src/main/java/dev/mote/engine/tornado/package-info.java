/**
 * The engine that hands Java kernels to TornadoVM. It touches {@code engine} and {@code program}, and {@code math} for
 * its self-test. The classes that need TornadoVM's SDK are in {@code src/tornado}, and the fixed kernels are in {@code
 * kernels/tornado}.
 */
@NullMarked
package dev.mote.engine.tornado;

import org.jspecify.annotations.NullMarked;
