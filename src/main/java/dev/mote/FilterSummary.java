package dev.mote;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a filter found over all its rows. It is immutable. */
public sealed class FilterSummary permits FilterResult {
    private final Totals totals;

    /** The parts of a summary. */
    record Totals(
            RunInfo info,
            double logLikelihood,
            OptionalDouble error,
            Estimate last,
            long resamplings,
            double lowestEss,
            List<String> notes,
            @Nullable Report report) {}

    FilterSummary(Totals totals) {
        this.totals = totals;
    }

    /** Returns the logarithm of an unbiased estimate of the likelihood: with replicates, of their mean. */
    public final double logLikelihood() {
        return totals.logLikelihood;
    }

    /**
     * Returns the Monte Carlo standard error of the log-likelihood. It comes from the replicates if there are any, and
     * else from the ancestry, if {@link ParticleFilter#standardErrors()} was called and enough ancestors survive.
     */
    public final OptionalDouble logLikelihoodError() {
        return totals.error.isPresent() ? totals.error : totals.last.logLikelihoodError();
    }

    /** Returns whether {@link ParticleFilter#standardErrors()} was called, so that {@link Estimate#meanError} can be. */
    public final boolean hasStandardErrors() {
        return totals.last.hasErrors();
    }

    /** Returns how each observation fell within its predictions. It is empty without {@link ParticleFilter#predictions}. */
    public final Map<String, Calibration> calibrations() {
        return totals.last.calibrations();
    }

    /** Returns the last row's estimate. */
    public final Estimate last() {
        return totals.last;
    }

    /** Returns the number of rows after which the trigger fired. */
    public final long resamplings() {
        return totals.resamplings;
    }

    /** Returns the lowest effective sample size of any row. */
    public final double lowestEss() {
        return totals.lowestEss;
    }

    /** Returns the remarks on how the data was read, and the warnings. */
    public final List<String> notes() {
        return totals.notes;
    }

    /** Returns the engine, the seed and the other facts of the run. */
    public final RunInfo info() {
        return totals.info;
    }

    /**
     * Returns the page of the run's charts.
     *
     * @throws InputException unless it was asked for with {@link ParticleFilter#reporting}, in a run of one series
     */
    public final Report report() {
        if (totals.report == null) {
            throw new InputException("The report was not asked for. Call reporting() before a run of one series.");
        }
        return totals.report;
    }

    Totals totals() {
        return totals;
    }
}
