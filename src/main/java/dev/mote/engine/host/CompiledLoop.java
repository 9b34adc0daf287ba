package dev.mote.engine.host;

/** An {@link dev.mote.program.array.ArrayKernel} as a class. */
interface CompiledLoop {
    /** Runs one or more iterations. It takes the primitive columns of each array. */
    void run(Object[][] arrays, long[] scalars, int from, int to);
}
