package dev.mote.infer.mcmc;

import dev.mote.InputException;
import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.engine.Engine;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.PosteriorDraws;
import dev.mote.infer.PosteriorSampler;
import dev.mote.infer.mcmc.ParallelChains.ChainBatch;
import dev.mote.infer.mcmc.ParallelChains.Transition;
import dev.mote.option.OptionValues;
import java.util.List;

/**
 * Particle Gibbs with ancestor sampling (Lindsten, Jordan and Schön 2014). An iteration draws a path given the
 * parameters by conditional SMC, and then the parameters given the path by Metropolis-within-Gibbs.
 */
public final class ParticleGibbs implements PosteriorSampler {
    private static final int DEFAULT_DRAWS = 10_000;
    private static final int DEFAULT_PARTICLES = 64;

    /** A kernel compares each particle's index with the reference's as a real number. */
    private static final int MAX_PARTICLES = 1 << 22;

    @Override
    public PosteriorDraws run(InferenceProblem problem, OptionValues options) {
        int particles = problem.particlesOr(DEFAULT_PARTICLES);
        if (particles < 2 || particles > MAX_PARTICLES) {
            throw new InputException("gibbs takes from 2 to " + MAX_PARTICLES
                    + " particles, since one stays on the last path, not " + particles + ".");
        }
        return ParallelChains.sample(problem, options, Sweep::new, particles, DEFAULT_DRAWS);
    }

    private static final class Sweep implements Transition {
        /** A path's density costs far less than a path, so each path gets at least so many Metropolis steps. */
        private static final int MIN_STEPS = 6;

        /** A chain's first candidates of zero density go through a filter, to tell a fault from a true zero. */
        private static final int MAX_FAULT_CHECKS = 20;

        private final ChainBatch batch;
        private final ConditionalSmc smc;
        private final PathDensity density;
        private final int[] faultChecks;

        Sweep(ChainBatch batch) {
            this.batch = batch;
            faultChecks = new int[batch.chains().size()];
            TimeGrid times = new TimeGrid(batch.problem());
            Engine engine = batch.problem().engines().choose(batch.work().particles(), faultChecks.length);
            smc = new ConditionalSmc(batch, times, engine);
            density = new PathDensity(batch, times, smc.workspace(), smc.paths());
        }

        @Override
        public void iterate(int iteration, long seed) {
            smc.nextPaths(seed);
            batch.refresh(density.ofNewPaths(batch.each(MetropolisChain::point)));
            int dimension = batch.problem().dimension();
            for (int step = 0; step < Math.ceilDiv(MIN_STEPS, dimension) * dimension; step++) {
                int axis = step % dimension;
                List<Point> candidates = batch.each(chain -> chain.proposeAlong(axis));
                double[] logDensities = density.at(candidates);
                boolean needsCheck = false;
                for (int i = 0; i < logDensities.length; i++) {
                    needsCheck |= logDensities[i] == Double.NEGATIVE_INFINITY && faultChecks[i]++ < MAX_FAULT_CHECKS;
                }
                if (needsCheck) {
                    batch.logLikelihoods(candidates, seed);
                }
                batch.acceptOrReject(logDensities, iteration);
            }
        }
    }
}
