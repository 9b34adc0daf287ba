package dev.mote.filter.system;

import dev.mote.InputException;
import dev.mote.Precision;
import dev.mote.engine.Engine;
import dev.mote.option.Options;
import dev.mote.program.TileLayout;

/** Refuses a job that cannot fit, before it takes any memory. */
public final class MemoryCheck {
    /** What each replicate costs on the host besides its particles: its summaries, in slots of a small model. */
    private static final int REPLICATE_SLOTS = 16;

    /** A cumulative weight, a bin, and a parent. */
    private static final int COLLECTING_BYTES = 14;

    /** A value, a log-weight, a weight and an ancestor, each with room to be copied. */
    private static final int RESIZING_BYTES = 40;

    private MemoryCheck() {}

    /** What a particle takes for a change of size, and for its weight and its pooled copy if anything looks at it. */
    public static long extraBytes(FilterJob job, boolean collects) {
        long pooled = job.replicates() > 1
                ? cloudBytes(
                        job.compiled().precision(), job.compiled().columns().modelWidth())
                : 0;
        // The first cloud owns the workspace, so it outlives a change of size.
        long firstCloud =
                Math.ceilDiv(cloudBytes(job.compiled().precision(), job.width()) * job.particles(), job.maxParticles());
        return (collects ? COLLECTING_BYTES + pooled : 0)
                + (job.policy().goal(PilotGoal.ReachEss.class).isPresent() ? RESIZING_BYTES + firstCloud : 0);
    }

    /** About what a particle takes in a cloud with so many columns: two generations, a log-weight and two integers. */
    public static long cloudBytes(Precision precision, int columns) {
        return (2L * columns + 1) * precision.bits() / Byte.SIZE + 2 * Integer.BYTES + 1;
    }

    /** Takes the bytes that each particle needs beside the filter's own. */
    public static void require(FilterJob job, Engine engine, long extraBytes) {
        int columns = job.width();
        Precision precision = job.compiled().precision();
        long own = cloudBytes(precision, columns);
        long slots = engine.capacity(precision, columns, job.scheme()) * own / (own + extraBytes);
        long each = slots / job.replicates() - (job.replicates() == 1 ? 0 : REPLICATE_SLOTS);
        if (new TileLayout(job.particles()).padded() <= each) {
            return;
        }
        long largest = each >= TileLayout.TILE
                ? each / TileLayout.TILE * TileLayout.TILE
                : Long.highestOneBit(Math.max(0, each));
        String asked = (job.particles() == Integer.MAX_VALUE ? "So many" : job.particles()) + " particles"
                + (job.replicates() == 1 ? "" : " in each of " + job.replicates() + " replicates");
        String limit = largest >= TileLayout.tileLength(1)
                ? "The largest N that fits is " + largest + "."
                : "At most " + slots / (new TileLayout(job.particles()).padded() + REPLICATE_SLOTS)
                        + " such replicates fit.";
        throw new InputException(asked + " do not fit in the memory of the " + engine.name() + " engine ("
                + engine.device() + "). " + limit
                + (precision == Precision.FLOAT64
                        ? " With " + Options.PRECISION.with(Precision.FLOAT32) + ", more do."
                        : ""));
    }

    /** The refusal for when other users of the heap have left less than it seemed to have. */
    static InputException exhausted(FilterJob job, OutOfMemoryError cause) {
        return new InputException(
                "Java ran out of memory with " + job.particles() + " particles. Use fewer, or give it more with -Xmx.",
                cause);
    }
}
