package dev.mote.engine.simd;

import dev.mote.engine.simd.x86.VectorUnit;

/** Loops in x86-64 machine code of Mote's own making. They need no warm-up, which costs the Vector API seconds. */
public record MachineCode(VectorUnit unit) implements Backend {
    @Override
    public String described() {
        return unit.bits() + "-bit vectors, as machine code";
    }
}
