package dev.mote.engine.opencl;

import dev.mote.program.TileLayout;

/** How the indices below a count are divided among work-groups: into runs of one span each, of which the last may be shorter. */
record WorkSplit(int runs, int span) {
    /** Enough to fill a large card, and few enough that adding their results together takes little. */
    private static final int MAX_GPU_RUNS = 1024;

    private static final int MAX_CPU_RUNS = 64;

    /** For iterations that share nothing. A work-item of a GPU takes one, and a CPU's takes enough to be worth starting. */
    static WorkSplit ofIndependent(int count, BuiltKernel kernel) {
        return of(count, kernel.group > 1 ? kernel.group : Math.clamp(count / MAX_CPU_RUNS, 1, 4 * TileLayout.TILE));
    }

    /** For work-groups that each add a result of their own to the whole. The span is a multiple of a tile. */
    static WorkSplit ofReduction(int count, BuiltKernel kernel) {
        int tiles = Math.max(1, Math.ceilDiv(count, TileLayout.TILE));
        return of(count, Math.ceilDiv(tiles, kernel.group > 1 ? MAX_GPU_RUNS : MAX_CPU_RUNS) * TileLayout.TILE);
    }

    private static WorkSplit of(int count, int span) {
        return new WorkSplit(Math.ceilDiv(count, span), span);
    }
}
