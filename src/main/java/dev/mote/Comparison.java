package dev.mote;

import java.util.Optional;

/** How one device compares with the reference engine. */
public final class Comparison {
    private final Device device;
    private final Verdict verdict;
    private final String description;
    private final Optional<RunInfo> info;

    /** What a check can find. */
    public enum Verdict {
        /** Every particle, weight and sum has the reference's bits at every row. */
        IDENTICAL,
        /** The device cannot give the same bits, and its results agree within their Monte Carlo error. */
        AGREES,
        /** The device gives wrong results. */
        DIFFERS,
        /** The device could not run the job. */
        FAILED,
        /** The engine has no device here. */
        ABSENT
    }

    Comparison(Device device, Verdict verdict, String description, Optional<RunInfo> info) {
        this.device = device;
        this.verdict = verdict;
        this.description = description;
        this.info = info;
    }

    /** Returns the device that was checked. */
    public Device device() {
        return device;
    }

    /** Returns what was found. */
    public Verdict verdict() {
        return verdict;
    }

    /** Returns the finding for a person to read, with the first row, stage and particle that differ. */
    public String description() {
        return description;
    }

    /** Returns the seed, the time and the other facts of a run on this device alone, if it finished one. */
    public Optional<RunInfo> info() {
        return info;
    }
}
