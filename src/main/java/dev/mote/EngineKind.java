package dev.mote;

import java.util.Locale;

/** Where the particles are moved. For one model, data, seed and precision, all give the same bits. */
public enum EngineKind {
    /** A GPU if there is one and the job is large enough to gain from it, and otherwise {@link #SIMD}. */
    AUTO,

    /** A plain interpreter on one thread. It is slow, and the others are checked against it. */
    REFERENCE,

    /** The CPU's vector units, on all cores. */
    SIMD,

    /** An OpenCL device. */
    OPENCL,

    /** A device of TornadoVM's. It needs TornadoVM's SDK, and {@link #AUTO} never picks it. */
    TORNADO;

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
