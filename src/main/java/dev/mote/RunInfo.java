package dev.mote;

import dev.mote.engine.Engine;
import dev.mote.filter.Job;
import java.util.Locale;

/** How a run was done: with its model and data, this is enough to repeat it. */
public final class RunInfo {
    private final Job job;
    private final Engine engine;
    private final long rows;
    private final long resumedRows;
    private final double seconds;
    private final long particleSteps;

    RunInfo(Job job, Engine engine, long rows, double seconds, long particleSteps) {
        this(job, engine, rows, 0, seconds, particleSteps);
    }

    RunInfo(Job job, Engine engine, long rows, long resumedRows, double seconds, long particleSteps) {
        this.resumedRows = resumedRows;
        this.particleSteps = particleSteps;
        this.job = job;
        this.engine = engine;
        this.rows = rows;
        this.seconds = seconds;
    }

    /** Returns the engine that ran, which is never {@link EngineKind#AUTO}. */
    public EngineKind engine() {
        return EngineKind.valueOf(engine.name().toUpperCase(Locale.ROOT));
    }

    /** Returns the hardware, in words. */
    public String device() {
        return engine.device();
    }

    /** Returns the particles' format. */
    public Precision precision() {
        return job.compiled().precision();
    }

    /** Returns the seed, whether it was given or picked at random. */
    public long seed() {
        return job.seed();
    }

    /** Returns the particles that each replicate began with. */
    public int particles() {
        return job.particles();
    }

    /** Returns the number of independent filters. */
    public int replicates() {
        return job.replicates();
    }

    /** Returns the number of rows, with those of any checkpoint that was resumed. */
    public long rows() {
        return rows;
    }

    /** Returns how many of the rows came with a checkpoint. They count in neither the steps nor the seconds. */
    public long resumedRows() {
        return resumedRows;
    }

    /** Returns the particles of all the replicates, summed over the rows. */
    public long particleSteps() {
        return particleSteps;
    }

    /** Returns the time that the computation took, without start-up, reading, writing or building kernels. */
    public double seconds() {
        return seconds;
    }
}
