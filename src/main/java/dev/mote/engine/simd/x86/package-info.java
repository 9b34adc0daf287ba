/**
 * Vector loops as x86-64 machine code, which is at full speed from its first run. It touches only {@code program}'s
 * operations.
 */
@NullMarked
package dev.mote.engine.simd.x86;

import org.jspecify.annotations.NullMarked;
