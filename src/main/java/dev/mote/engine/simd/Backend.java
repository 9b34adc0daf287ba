package dev.mote.engine.simd;

/** What turns a plan's segments into something that runs. The bits are the same with each. */
public sealed interface Backend permits Vectors, MachineCode {
    /** The quickest on this machine. */
    static Backend best() {
        return MachineCode.AVX512.isAvailable()
                ? MachineCode.AVX512
                : MachineCode.AVX2.isAvailable() ? MachineCode.AVX2 : Vectors.WHEN_WARM;
    }

    /** What it runs on, in words. */
    String described();
}
