package dev.mote.infer.smc;

import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.engine.StreamIds;
import dev.mote.filter.FilterBatch;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.system.SavedFilters;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.LikelihoodNoise;
import dev.mote.infer.PosteriorDraws;
import dev.mote.infer.PosteriorSampler;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * SMC² (Chopin, Jacob and Papaspiliopoulos 2013): IBIS with a filter for each parameter particle, and PMMH moves. A row
 * that would take the ESS too low is tempered in, which is valid for estimated likelihoods too (Duan and Fulop 2015).
 */
public final class SmcSquared implements PosteriorSampler {
    private static final int DEFAULT_DRAWS = 1000;
    private static final int FIRST_PARTICLES = 128;
    private static final int MAX_MOVES = 40;

    /** A run that chooses its own N keeps all its filters within so many slots. */
    private static final long MAX_SLOTS = 1 << 24;

    /** Below this acceptance rate, the likelihood's noise is measured. */
    private static final double LOW_ACCEPTANCE = 0.25;

    @Override
    public PosteriorDraws run(InferenceProblem problem, OptionValues options) {
        int size = ParameterParticles.size(problem, options, DEFAULT_DRAWS);
        int maxParticles = problem.particlesOr((int) Long.highestOneBit(MAX_SLOTS / size));
        for (int particles = problem.particlesOr(FIRST_PARTICLES); ; ) {
            FilterJob job = problem.job().withParticles(particles);
            Engine engine = problem.engines().choose(particles, size);
            try (FilterBatch batch = FilterBatch.resumable(
                    job, engine, size, StreamIds.OWN, problem.timeName(), problem.monitor()::count)) {
                var sample = new ParameterParticles(problem, new FilterLikelihoods(batch), size, MAX_MOVES);
                boolean canGrow = particles < maxParticles;
                int wanted = new Attempt(problem, batch, sample, particles).run(canGrow);
                if (wanted == particles || !canGrow) {
                    return sample.draws(particles);
                }
                // A restart costs less than the longer run will, and spares the evidence a noisy exchange step.
                particles = Math.min(wanted, maxParticles);
            }
        }
    }

    /** One pass over the rows, with filters of one size. Its methods return the size that the noise calls for. */
    private record Attempt(InferenceProblem problem, FilterBatch batch, ParameterParticles sample, int particles) {
        /** If the filters can grow, it ends as soon as they should. */
        int run(boolean canGrow) {
            int rows = problem.rows().size();
            int wanted = particles;
            for (int row = 0; row < rows; row++) {
                problem.progress(row, rows);
                if (problem.isCancelled()) {
                    return particles;
                }
                sample.addRows(1);
                while (!sample.reweight()) {
                    wanted = Math.max(wanted, resampleMove());
                    if (canGrow && wanted > particles) {
                        return wanted;
                    }
                }
            }
            wanted = Math.max(wanted, resampleMove());
            if (canGrow && wanted > particles) {
                return wanted;
            }
            problem.progress(rows, rows);
            if (wanted > particles) {
                problem.note("With " + particles + " particles in each filter, the log-likelihood is too noisy for"
                        + " the draws to move well. Try " + Options.PARTICLES.with(wanted) + problem.proposalHint());
            }
            return wanted;
        }

        private int resampleMove() {
            if (sample.resampleMove() >= LOW_ACCEPTANCE || problem.isCancelled()) {
                return particles;
            }
            int seen = sample.rows().size();
            var atMean = Collections.nCopies(batch.filters(), sample.mean().parameters());
            long seed = problem.job().seedFor("noise", seen);
            double variance = LikelihoodNoise.variance(batch.logLikelihoods(atMean, seed, sample.rows()));
            sample.resume();
            double overAllRows = variance * problem.rows().size() / seen;
            return variance > LikelihoodNoise.MAX_VARIANCE
                    ? LikelihoodNoise.particlesFor(particles, overAllRows)
                    : particles;
        }
    }

    /** The inner filters. The particles' own are saved on the engine, while the batch runs those of the proposals. */
    private record FilterLikelihoods(FilterBatch batch) implements ParameterLikelihoods {
        @Override
        public void reset(List<Point> points, List<Row> seen, long seed) {
            List<double[]> parameters = points.stream().map(Point::parameters).toList();
            if (seen.isEmpty()) {
                batch.restart(parameters, seed);
            } else {
                batch.resume(parameters, seed, seen);
            }
        }

        @Override
        public double[] add(List<Row> rows, double[] soFar) {
            rows.forEach(batch::add);
            return batch.logLikelihoods();
        }

        @Override
        public void resample(int[] ancestors) {
            batch.save(ancestors);
        }

        @Override
        public void accept(BitSet particles) {
            int[] sources = new int[batch.filters()];
            Arrays.setAll(sources, i -> particles.get(i) ? i : SavedFilters.KEEP);
            batch.save(sources);
        }
    }
}
