package dev.mote.infer.mcmc;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.compile.schedule.BatchKernel;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.system.FilterJob;
import dev.mote.infer.mcmc.ParallelChains.ChainBatch;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import dev.mote.program.Lists;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Reals;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/**
 * Conditional SMC with ancestor sampling, for each chain of a batch. The reference path x* is particle 0. Its ancestor i has a
 * probability proportional to Wⁱ f(x* | xⁱ). A whole filter is queued on the engine, and only its summaries and the new paths
 * come back.
 */
final class ConditionalSmc {
    private static final int MAX_FIRST_TRIES = 1000;
    private static final int FAULT_CHECKS = 20;

    private final ChainBatch batch;
    private final FilterJob job;
    private final TimeGrid times;
    private final int particles;
    private final int chains;
    private final int states;
    private final BatchKernel firstStep;
    private final BatchKernel laterStep;
    private final Cloud cloud;
    private final Genealogy genealogy;

    /** Each chain's reference path, by state and then time. */
    private final double[][][] references;

    private final BitSet hasReference = new BitSet();

    ConditionalSmc(ChainBatch batch, TimeGrid times, Engine engine) {
        this.batch = batch;
        this.times = times;
        job = batch.problem().job();
        particles = batch.work().particles();
        states = job.compiled().facts().stateCount();
        chains = batch.chains().size();
        firstStep = new BatchKernel(times.kernels.step(true));
        laterStep = new BatchKernel(times.kernels.step(false));
        BatchShape shape = batch.shape(particles, times.kernels.stepWidth());
        if (shape.slots() > engine.capacity(shape.precision(), shape.columns())) {
            throw tooLarge();
        }
        cloud = batch.own(engine.open(shape, List.of(firstStep.kernel(), laterStep.kernel())));
        if (!Genealogy.fits(cloud.workspace(), shape, times.size(), states)) {
            throw tooLarge();
        }
        genealogy = new Genealogy(cloud, shape, times.size(), states);
        references = new double[chains][states][times.size()];
    }

    Workspace workspace() {
        return cloud.workspace();
    }

    /** As {@link Genealogy#paths}. */
    Reals paths() {
        return genealogy.paths;
    }

    /** Draws each chain's next path, with one wait. The first reference is from an unconditional filter. */
    void nextPaths(long seed) {
        for (int round = 0; hasReference.cardinality() < chains; round++) {
            if (round == MAX_FIRST_TRIES) {
                throw new FilterException("No filter of " + particles + " particles reached the last row, so gibbs has"
                        + " no path to start from. Use more particles.");
            }
            drawPaths(job.seedFor("first paths", round), false);
        }
        drawPaths(seed, true);
        for (double[][] path : references) {
            refuseUnderflow(path);
        }
    }

    private void drawPaths(long seed, boolean isConditional) {
        queueFilter(seed, isConditional);
        Supplier<HostArray> paths = workspace().read(genealogy.paths);
        Supplier<HostArray> impossibleTimes = workspace().read(genealogy.impossibleTimes);
        List<List<WeightSummary>> summaries = cloud.drain();
        for (int t = 0; t < times.size(); t++) {
            for (int chain = 0; chain < chains; chain++) {
                WeightSummary summary = summaries.get(t).get(chain);
                if (Double.isNaN(summary.weightSum()) || (isConditional && summary.hasFailed())) {
                    throw failure(batch.chains().get(chain), t, seed);
                }
            }
        }
        batch.problem().monitor().count((long) particles * chains * times.size());
        double[][] drawn = paths.get().doubles();
        int[] impossible = impossibleTimes.get().ints(0);
        for (int chain = 0; chain < chains; chain++) {
            if (impossible[chain] > 0) {
                throw times.noDensity(impossible[chain]);
            }
            if (isConditional
                    || (!hasReference.get(chain)
                            && !summaries.getLast().get(chain).hasFailed())) {
                hasReference.set(chain);
                for (int state = 0; state < states; state++) {
                    System.arraycopy(drawn[state], chain * times.size(), references[chain][state], 0, times.size());
                }
            }
        }
    }

    private void queueFilter(long seed, boolean isConditional) {
        long resamplingSeed = job.withSeed(seed).seedFor("parents");
        List<double[]> parameters =
                Lists.map(batch.chains(), chain -> chain.point().parameters());
        List<double[]> further = Lists.build(chains, _ -> new double[1 + states]);
        cloud.clear();
        for (int t = 0; t < times.size(); t++) {
            for (int chain = 0; chain < chains; chain++) {
                further.get(chain)[0] = isConditional ? 0 : -1;
                for (int state = 0; state < states; state++) {
                    further.get(chain)[1 + state] = references[chain][state][t];
                }
            }
            BatchKernel step = t == 0 ? firstStep : laterStep;
            // The start and the first row share a row number, so the pass number separates their draws.
            cloud.advance(List.of(step.pass(seed, Math.min(t, 1), times.row(t), parameters, further)), false);
            genealogy.add(t, resamplingSeed);
        }
        if (isConditional) {
            genealogy.sampleAncestors();
        }
        genealogy.tracePaths();
    }

    /** A positive draw that would be smaller than the smallest normal number is clamped to it, where its density is wrong. */
    private void refuseUnderflow(double[][] path) {
        double underflow = workspace().real().smallestNormal();
        for (double[] values : path) {
            for (int t = 0; t < values.length; t++) {
                if (values[t] != 0 && Math.abs(values[t]) <= underflow) {
                    throw times.noDensity(t, "is too small for its precision to hold", underflow > Double.MIN_NORMAL);
                }
            }
        }
    }

    private InputException tooLarge() {
        return new InputException("gibbs keeps every row's particles, and " + particles + " for each of " + chains
                + " chains do not fit in memory. It needs few: try " + Options.PARTICLES.with(64) + ".");
    }

    /** Unconditional filters run first, since they throw with the fault's place in the model if they meet it too. */
    private FilterException failure(MetropolisChain chain, int t, long seed) {
        for (int round = 0; round < FAULT_CHECKS; round++) {
            batch.logLikelihoods(batch.each(MetropolisChain::point), seed + round);
        }
        return new FilterException("At " + times.where(t) + ", a weight in "
                + job.model().name() + " is not a number, with "
                + job.model().parameters().describe(chain.point().parameters())
                + ". " + Audience.choose("'mote filter'", "ParticleFilter") + " with these values can name the place.");
    }
}
