package dev.mote.engine.simd;

import dev.mote.engine.simd.x86.Loops;
import java.lang.foreign.MemorySegment;

/**
 * Two stretches of main memory that will be needed soon. The loops that move memory are short, and would wait for it.
 * So a plan that only computes asks for these as it goes. They are hints, and any place does no harm.
 */
final class Outlook {
    MemorySegment first = MemorySegment.NULL;
    MemorySegment second = MemorySegment.NULL;
    long firstByte;
    long secondByte;

    /** Each stretch starts as far past a place as the loop that uses it looks ahead itself. */
    void set(MemorySegment one, long oneByte, MemorySegment other, long otherByte) {
        first = one;
        firstByte = oneByte + Loops.AHEAD;
        second = other;
        secondByte = otherByte + Loops.AHEAD;
    }
}
