package dev.mote.engine.simd.x86;

import java.util.Arrays;

/**
 * Encodes one function of the System V calling convention. Its arguments are three arrays (rdi, rsi, rdx), a start in
 * the last two (rcx) and a length (r8), both in bytes. It keeps a loop's position in rax, and uses no stack.
 */
final class Assembler {
    /** The mask register that comparisons write on AVX-512. */
    static final int MASK = 1;

    private static final int[] ARRAY_REGISTERS = {7, 6, 2};

    final VectorUnit unit;
    final boolean wide;

    private byte[] code = new byte[1024];
    private int size;

    /** Begins a function whose lanes have 64 bits, or else 32. */
    Assembler(VectorUnit unit, boolean wide) {
        this.unit = unit;
        this.wide = wide;
        bytes(0x48, 0x01, 0xCE); // add rsi, rcx
        bytes(0x48, 0x01, 0xCA); // add rdx, rcx
    }

    /** Starts at position 0 of so many bytes, or if that is 0, of the length that the function was given. */
    void rewind(int length) {
        bytes(0x31, 0xC0); // xor eax, eax
        if (length == 0) {
            bytes(0x4D, 0x89, 0xC1); // mov r9, r8
        } else {
            bytes(0x41, 0xB9); // mov r9d, length
            word(length);
        }
    }

    /** Opens a loop that goes round for as long as so many vectors are left. Returns what {@link #repeat} takes. */
    int loop(int vectors) {
        int top = size;
        bytes(0x4C, 0x8D, 0x90); // lea r10, [rax + step]
        word(vectors * unit.bytes);
        bytes(0x4D, 0x39, 0xCA); // cmp r10, r9
        bytes(0x0F, 0x8F); // jg past the loop
        word(0);
        return top;
    }

    void repeat(int top) {
        bytes(0x4C, 0x89, 0xD0); // mov rax, r10
        bytes(0xE9); // jmp top
        word(top - (size + Integer.BYTES));
        int end = size;
        int body = top + 16;
        size = body - Integer.BYTES;
        word(end - body);
        size = end;
    }

    /** An instruction on three registers. One that has no second operand takes 0 for it. */
    void vector(Opcode opcode, int first, int second, int third) {
        prefix(opcode, first, second, third);
        bytes(0xC0 | (first & 7) << 3 | (third & 7));
    }

    /** The same, with a constant byte. */
    void vector(Opcode opcode, int first, int second, int third, int immediate) {
        vector(opcode, first, second, third);
        bytes(immediate);
    }

    /** A load or a store. */
    void memory(Opcode opcode, int register, Address address) {
        prefix(opcode, register, 0, 0);
        int base = ARRAY_REGISTERS[address.array()];
        if (address.moves()) {
            bytes(0x84 | (register & 7) << 3, base);
        } else {
            bytes(0x80 | (register & 7) << 3 | base);
        }
        word(address.bytes());
    }

    Executable finish() {
        bytes(0xC5, 0xF8, 0x77); // vzeroupper
        bytes(0xC3); // ret
        return Executable.of(Arrays.copyOf(code, size));
    }

    /** A VEX or EVEX prefix, and the opcode. The registers' high bits go into it inverted. */
    private void prefix(Opcode opcode, int first, int second, int third) {
        int high = (~first & 8) << 4 | (~third & 16) << 2 | (~third & 8) << 2 | opcode.map;
        int middle = (~second & 15) << 3 | 4 | opcode.prefix(wide);
        if (unit == VectorUnit.AVX2) {
            bytes(0xC4, high, (wide && opcode.hasWidthBit() ? 0x80 : 0) | middle, opcode.code(wide));
        } else {
            int mask = opcode == Opcode.BLEND_BY_MASK ? MASK : 0;
            int last = (opcode == Opcode.STORE_FIRST_LANE ? 0 : 0x40) | (~second & 16) >> 1 | mask;
            bytes(0x62, high | (~first & 16), (wide ? 0x80 : 0) | middle, last, opcode.code(wide));
        }
    }

    private void word(int value) {
        bytes(value, value >> 8, value >> 16, value >> 24);
    }

    private void bytes(int... values) {
        if (size + values.length > code.length) {
            code = Arrays.copyOf(code, 2 * code.length);
        }
        for (int value : values) {
            code[size++] = (byte) value;
        }
    }
}
