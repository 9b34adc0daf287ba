package dev.mote.infer.mcmc;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.Resampling;
import dev.mote.compile.BackwardKernels;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.HeapCapacity;
import dev.mote.engine.WeightSummary;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.Resampler;
import dev.mote.filter.weights.Weights;
import dev.mote.infer.Matrices;
import dev.mote.infer.mcmc.ParallelChains.ChainBatch;
import dev.mote.option.Audience;
import dev.mote.option.Options;
import dev.mote.option.ResamplingTrigger;
import dev.mote.program.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Conditional SMC with ancestor sampling, for each chain of a batch. After each resampling, the reference path x*
 * replaces one particle, picked at random. Its ancestor i has a probability proportional to Wⁱ f(x* | xⁱ), and is drawn
 * only if the new path passes through it.
 */
final class ConditionalSmc {
    private static final Resampler RESAMPLER = new Resampler(Resampling.MULTINOMIAL, new ResamplingTrigger.Always());
    private static final int MAX_FIRST_TRIES = 1000;
    private static final int FAULT_CHECKS = 20;

    private final ChainBatch batch;
    private final FilterJob job;
    private final TimeGrid times;
    private final int particles;
    private final int states;
    private final StandaloneKernel firstStep;
    private final StandaloneKernel laterStep;
    private final StandaloneKernel transition;
    private final Cloud cloud;
    private final Cloud ancestorCloud;
    private final List<Genealogy> genealogies;

    /** One chain's path, and the particles of its latest filter. Arrays go by time first. */
    private final class Genealogy {
        final int filter;
        final MetropolisChain chain;
        final double[][] path = new double[times.size()][];
        final double[][][] columns = new double[times.size()][states][];
        final double[][] logWeights = new double[times.size()][];
        final int[][] ancestors = new int[times.size()][];
        final int[] references = new int[times.size()];
        boolean hasPath;

        /** The time at which the backward trace waits for an ancestor, or 0 at its end. */
        int waitsAt;

        Genealogy(int filter) {
            this.filter = filter;
            chain = batch.chains().get(filter);
            Arrays.fill(path, new double[states]);
        }

        Pass.Setting setting(StandaloneKernel step, int t, long seed, boolean isConditional) {
            references[t] = isConditional ? chain.random.nextInt(particles) : -1;
            double[] reference = new double[1 + states];
            reference[0] = references[t];
            System.arraycopy(path[t], 0, reference, 1, states);
            // The start and the first row share a row number, so the pass number separates their draws.
            return step.setting(
                    seed, Math.min(t, 1), times.row(t), chain.point().parameters(), reference);
        }

        void store(int t) {
            Arrays.setAll(columns[t], state -> cloud.column(filter, state));
            logWeights[t] = cloud.logWeights(filter);
            if (t > 0) {
                ancestors[t] = cloud.ancestors(filter).orElseThrow();
            }
        }

        /** Draws a particle of the previous time, and follows its ancestors to the start or to a reference particle. */
        void traceBack(double[] drawLogWeights) {
            int particle = Weights.of(drawLogWeights).compensated().systematic(1, chain.random.nextDouble())[0];
            while (true) {
                waitsAt--;
                path[waitsAt] = Matrices.column(columns[waitsAt], particle);
                if (waitsAt == 0 || particle == references[waitsAt]) {
                    return;
                }
                particle = ancestors[waitsAt][particle];
            }
        }
    }

    ConditionalSmc(ChainBatch batch, TimeGrid times, Engine engine) {
        this.batch = batch;
        this.times = times;
        job = batch.problem().job();
        particles = batch.work().particles();
        states = job.compiled().facts().stateCount();
        int chains = batch.chains().size();
        if ((double) chains * times.size() * particles > HeapCapacity.slots(Double.BYTES * (states + 2L))) {
            throw new InputException("gibbs keeps every row's particles, and " + particles + " for each of " + chains
                    + " chains do not fit in memory. It needs few: try " + Options.PARTICLES.with(64) + ".");
        }
        firstStep = times.kernels.step(true);
        laterStep = times.kernels.step(false);
        transition = new BackwardKernels(job.model(), job.compiled().precision()).transitionWeight();
        genealogies = IntStream.range(0, chains).mapToObj(Genealogy::new).toList();
        cloud = batch.open(engine, particles, states, firstStep.kernel(), laterStep.kernel());
        ancestorCloud = batch.open(engine, particles, 2 * states, transition.kernel());
    }

    /** Draws each chain's next path. The first reference is from an unconditional filter. */
    List<double[][]> nextPaths(long seed) {
        for (int round = 0; genealogies.stream().anyMatch(each -> !each.hasPath); round++) {
            if (round == MAX_FIRST_TRIES) {
                throw new FilterException("No filter of " + particles + " particles reached the last row, so gibbs has"
                        + " no path to start from. Use more particles.");
            }
            List<WeightSummary> last = filter(job.seedFor("first paths", round), false);
            drawPaths(genealogies.stream()
                    .filter(each -> !each.hasPath && !last.get(each.filter).hasFailed())
                    .toList());
        }
        filter(seed, true);
        drawPaths(genealogies);
        return genealogies.stream().map(each -> each.path).toList();
    }

    private List<WeightSummary> filter(long seed, boolean isConditional) {
        cloud.clear();
        List<WeightSummary> summaries = List.of();
        for (int t = 0; t < times.size(); t++) {
            StandaloneKernel step = t == 0 ? firstStep : laterStep;
            List<Pass.Setting> settings = new ArrayList<>();
            for (Genealogy each : genealogies) {
                settings.add(each.setting(step, t, seed, isConditional));
            }
            if (t > 0) {
                cloud.resampleIfDue(RESAMPLER.request(particles, seed, t + 1L, 0));
            }
            cloud.advance(List.of(new Pass(step.kernel(), settings)), false);
            summaries = cloud.drain().getLast();
            for (Genealogy each : genealogies) {
                WeightSummary summary = summaries.get(each.filter);
                if (Double.isNaN(summary.weightSum()) || (isConditional && summary.hasFailed())) {
                    throw failure(each.chain, t, seed);
                }
                if (!summary.hasFailed()) {
                    each.store(t);
                }
            }
        }
        batch.problem().monitor().count((long) particles * genealogies.size() * times.size());
        return summaries;
    }

    private void drawPaths(List<Genealogy> some) {
        for (Genealogy each : some) {
            each.hasPath = true;
            each.waitsAt = times.size();
            each.traceBack(each.logWeights[times.size() - 1]);
        }
        while (some.stream().anyMatch(each -> each.waitsAt > 0)) {
            weighAncestors();
            for (Genealogy each : some) {
                if (each.waitsAt > 0) {
                    double[] logWeights = ancestorCloud.logWeights(each.filter);
                    if (Arrays.stream(logWeights).noneMatch(Double::isFinite)) {
                        throw times.noDensity(each.waitsAt);
                    }
                    each.traceBack(logWeights);
                }
            }
        }
    }

    /** The ancestor sampling weights, at the time where each chain waits. */
    private void weighAncestors() {
        List<double[][]> columns = new ArrayList<>();
        List<double[]> logWeights = new ArrayList<>();
        List<Pass.Setting> settings = new ArrayList<>();
        for (Genealogy each : genealogies) {
            int t = Math.max(1, each.waitsAt);
            double[][] pair = Arrays.copyOf(each.columns[t - 1], 2 * states);
            for (int state = 0; state < states; state++) {
                pair[states + state] = Matrices.filled(particles, each.path[t][state]);
            }
            columns.add(pair);
            logWeights.add(each.logWeights[t - 1]);
            settings.add(
                    transition.setting(0, 0, times.row(t), each.chain.point().parameters()));
        }
        ancestorCloud.load(columns, logWeights);
        ancestorCloud.advance(List.of(new Pass(transition.kernel(), settings)), false);
        ancestorCloud.drain();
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
