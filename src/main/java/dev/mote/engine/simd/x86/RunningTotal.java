package dev.mote.engine.simd.x86;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * A running sum or maximum of ints that are not negative, in place. Each vector is scanned by doubling steps, and only
 * one operation per vector waits for the vector before it.
 */
public final class RunningTotal {
    private static final int VALUE = 0;
    private static final int MOVED = 1;
    private static final int BEFORE = 2;

    /** The registers from here on hold the table: the last lane's number, then each step's lanes and its mask. */
    private static final int LAST = 3;

    private final Executable code;
    private final MemorySegment table;

    public RunningTotal(VectorUnit unit, boolean isMaximum) {
        int lanes = unit.bytes / Integer.BYTES;
        int steps = Integer.numberOfTrailingZeros(lanes);
        int[] rows = new int[(1 + 2 * steps) * lanes];
        for (int lane = 0; lane < lanes; lane++) {
            rows[lane] = lanes - 1;
            for (int step = 0; step < steps; step++) {
                rows[(1 + 2 * step) * lanes + lane] = Math.max(0, lane - (1 << step));
                rows[(2 + 2 * step) * lanes + lane] = lane < 1 << step ? 0 : -1;
            }
        }
        table = MemorySegment.ofArray(rows);

        Opcode join = isMaximum ? Opcode.WORD_MAXIMUM : Opcode.WORD_ADD;
        Address values = new Address(1, 0, true);
        Assembler assembler = new Assembler(unit, false);
        for (int row = 0; row <= 2 * steps; row++) {
            assembler.memory(Opcode.LOAD, LAST + row, new Address(0, row * unit.bytes, false));
        }
        assembler.vector(Opcode.XOR, BEFORE, BEFORE, BEFORE);
        assembler.rewind(0);
        int top = assembler.loop(1);
        assembler.memory(Opcode.LOAD, VALUE, values);
        for (int step = 0; step < steps; step++) {
            assembler.vector(Opcode.PERMUTE, MOVED, LAST + 1 + 2 * step, VALUE);
            if (!isMaximum) {
                assembler.vector(Opcode.AND, MOVED, MOVED, LAST + 2 + 2 * step);
            }
            assembler.vector(join, VALUE, VALUE, MOVED);
        }
        assembler.vector(Opcode.PERMUTE, MOVED, LAST, VALUE);
        assembler.vector(join, VALUE, VALUE, BEFORE);
        assembler.memory(Opcode.STORE, VALUE, values);
        assembler.vector(join, BEFORE, BEFORE, MOVED);
        assembler.repeat(top);
        code = assembler.finish();
    }

    /** Scans some values, whose number is a multiple of {@link Loops#LANES}. */
    public void run(int[] values, int from, int count) {
        Objects.checkFromIndexSize(from, count, values.length);
        MemorySegment array = MemorySegment.ofArray(values);
        code.run(table, array, array, (long) from * Integer.BYTES, (long) count * Integer.BYTES);
    }
}
