package dev.mote.engine.simd;

import dev.mote.engine.simd.x86.VectorUnit;
import java.util.Optional;

/** What turns a plan's segments into something that runs. The bits are the same with each. */
public sealed interface Backend permits Vectors, MachineCode {
    /** The quickest on this machine. */
    static Backend best() {
        Optional<VectorUnit> unit = VectorUnit.widest();
        return unit.isPresent() ? new MachineCode(unit.get()) : Vectors.WHEN_WARM;
    }

    /** What it runs on, in words. */
    String described();
}
