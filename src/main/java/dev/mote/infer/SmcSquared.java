package dev.mote.infer;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.compile.CheckedModel;
import dev.mote.compile.Space;
import dev.mote.data.Row;
import dev.mote.engine.Streams;
import dev.mote.filter.Batch;
import dev.mote.program.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * SMC² (Chopin, Jacob and Papaspiliopoulos 2013): parameter particles, each with a filter, take in the rows one by one, and
 * are resampled and moved by PMMH when their weights grow uneven. A row that would leave too few of them comes in by
 * steps of its likelihood's power, which is valid for estimated likelihoods too (Duan and Fulop 2015).
 */
public final class SmcSquared implements Algorithm {
    private static final int USUAL_DRAWS = 1000;
    private static final int FIRST_PARTICLES = 128;

    /** A run that picks its own N keeps all its filters within so many slots. */
    private static final long MOST_SLOTS = 1 << 24;

    private static final int MOST_GROWTH = 8;
    private static final int MOST_STAGES_IN_A_ROW = 100;

    /** Moves that are accepted less often than this call for a look at the noise. */
    private static final double STICKY = 0.25;

    /** PMMH sticks where the log-likelihood's variance is well above 1. */
    private static final double NOISY = 2.5;

    @Override
    public Optional<String> objection(CheckedModel model) {
        return model.facts().stateCount() == 0 ? Optional.of("is for models that have a state") : Optional.empty();
    }

    @Override
    public Harvest run(Problem problem, Plan plan) {
        int draws = plan.draws().orElse(USUAL_DRAWS);
        int fewest = 2 * (problem.priors().dimension() + 1);
        if (draws < fewest) {
            throw new InputException(
                    "smc2 needs at least " + fewest + " draws for these parameters, not " + draws + ".");
        }
        int particles =
                problem.choosesParticles() ? FIRST_PARTICLES : problem.job().particles();
        while (true) {
            try (Batch batch = problem.open(particles, draws, Streams.OWN)) {
                Attempt attempt = new Attempt(problem, batch, particles);
                Optional<Harvest> harvest = attempt.run();
                if (harvest.isPresent()) {
                    return harvest.get();
                }
                // Starting again costs less than the longer run will, and spares the evidence a noisy exchange of
                // filters.
                particles = attempt.wanted;
            }
        }
    }

    /** One trip through the rows, with filters of one size. */
    private static final class Attempt {
        final Problem problem;
        final int particles;
        final int mostParticles;
        final FilterPopulation population;
        int wanted;
        double logEvidence;

        Attempt(Problem problem, Batch batch, int particles) {
            this.problem = problem;
            this.particles = particles;
            wanted = particles;
            mostParticles =
                    problem.choosesParticles() ? (int) Long.highestOneBit(MOST_SLOTS / batch.filters()) : particles;
            population = new FilterPopulation(problem, batch, problem.job().seedFor("smc2", particles));
        }

        /** Returns nothing if it should start again with more particles. */
        Optional<Harvest> run() {
            List<Row> rows = problem.rows();
            Observer observer = problem.observer();
            for (int row = 0; row < rows.size(); row++) {
                observer.progress(row, rows.size());
                if (observer.isCancelled()) {
                    observer.note("The run was stopped, so the draws rest on the first " + row + " of " + rows.size()
                            + " rows.");
                    return Optional.of(harvest(false));
                }
                population.add(rows.get(row));
                if (!weigh(row)) {
                    return Optional.empty();
                }
            }
            // A last move leaves draws that are distinct, and of equal weight.
            if (!rejuvenate(rows.size() - 1)) {
                return Optional.empty();
            }
            observer.progress(rows.size(), rows.size());
            warn();
            return Optional.of(harvest(true));
        }

        private boolean weigh(int row) {
            for (int stage = 1; ; stage++) {
                logEvidence += population.raisePower(stage == MOST_STAGES_IN_A_ROW);
                if (logEvidence == Double.NEGATIVE_INFINITY) {
                    throw new FilterException("At " + problem.timeName() + " "
                            + problem.rows().get(row).label()
                            + ", the likelihood is zero for every draw of the parameters.\nCheck that row and the priors, or"
                            + " raise --draws or -n.");
                }
                if (population.hasWholeRow()) {
                    return true;
                }
                if (!rejuvenate(row)) {
                    return false;
                }
            }
        }

        /** Returns whether the attempt should go on. */
        private boolean rejuvenate(int row) {
            if (population.rejuvenate() >= STICKY) {
                return true;
            }
            // The variance grows in proportion to the rows, and falls in proportion to N.
            double variance = population.noise();
            if (variance > NOISY) {
                double growth = Math.min(MOST_GROWTH, variance * problem.rows().size() / (row + 1));
                wanted = Math.max(
                        wanted, Layout.tileLength(1) * (int) Math.ceil(particles * growth / Layout.tileLength(1)));
            }
            if (wanted > particles && mostParticles > particles) {
                wanted = Math.min(wanted, mostParticles);
                return false;
            }
            return true;
        }

        private void warn() {
            if (wanted > particles) {
                problem.observer()
                        .note("With " + particles + " particles in each filter, the log-likelihood is too noisy for"
                                + " the draws to move well. Try -n " + wanted + ", or --proposal auto.");
            }
            if (!population.hasMixed()) {
                problem.observer()
                        .note("The last moves left the draws close to where they began, so they are worth fewer"
                                + " than their number. Compare runs with other seeds.");
            }
        }

        private Harvest harvest(boolean isComplete) {
            double[] weights = population.weights();
            List<Space.Point> points = population.points();
            int[] kept = IntStream.range(0, weights.length)
                    .filter(i -> weights[i] > 0)
                    .toArray();
            double[][] values = new double[problem.priors().dimension()][];
            Arrays.setAll(
                    values,
                    place -> Arrays.stream(kept)
                            .mapToDouble(i -> points.get(i).values()[place])
                            .toArray());
            return new Harvest(
                    values,
                    0,
                    Arrays.stream(kept).mapToDouble(i -> weights[i]).toArray(),
                    particles,
                    isComplete ? OptionalDouble.of(logEvidence) : OptionalDouble.empty(),
                    OptionalDouble.empty(),
                    Map.of("acceptance_rate", population.acceptanceRate()),
                    isComplete);
        }
    }
}
