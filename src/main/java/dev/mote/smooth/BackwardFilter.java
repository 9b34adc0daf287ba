package dev.mote.smooth;

import dev.mote.FilterException;
import dev.mote.Precision;
import dev.mote.Smoothing;
import dev.mote.compile.BackwardKernels;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.ParticleArrays;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.filter.collect.Collector;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.CompanionCloud;
import dev.mote.option.Options;
import dev.mote.program.Pass;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The two-filter smoother's backward information filter, and the smoothing weights that it gives to forward particles. */
final class BackwardFilter implements AutoCloseable {
    /** The backward particles that each forward one is paired with. */
    private static final int PAIRS = 16;

    private final Collector.Context context;
    private final Workspace workspace;
    private final int count;
    private final int states;
    private final long seed;
    private final boolean[] isDiscrete;
    private final StandaloneKernel backwardStep;
    private final StandaloneKernel transition;
    private final StandaloneKernel pairStep;
    private final CompanionCloud cloud;
    private final CompanionCloud pairs;
    private final SystematicSampler resampler;
    private final Integers ancestors;
    /** The resampled particles, in random order: their states, and then −log γ. */
    private final Reals resampled;

    private @Nullable RowTime reached;

    BackwardFilter(Collector.Context context, Workspace workspace, int count, BackwardKernels kernels) {
        this.context = context;
        this.workspace = workspace;
        this.count = count;
        FilterJob job = context.job();
        states = job.compiled().facts().stateCount();
        seed = job.seedFor("smoothing");
        int[] free = kernels.freeStates().stream().toArray();
        isDiscrete = new boolean[free.length];
        for (int i = 0; i < free.length; i++) {
            isDiscrete[i] = kernels.discreteStates().get(free[i]);
        }
        backwardStep = kernels.backwardStep();
        transition = kernels.transitionWeight();
        pairStep = kernels.pairStep();
        Precision precision = job.compiled().precision();
        cloud = new CompanionCloud(
                workspace, precision, count, 2 * states + 1, List.of(backwardStep.kernel(), transition.kernel()));
        pairs = new CompanionCloud(workspace, precision, count, 2 * states + 2, List.of(pairStep.kernel()));
        resampler = new SystematicSampler(workspace, count, job.seedFor("backward resampling"));
        ancestors = workspace.ints(1, count);
        resampled = workspace.reals(states + 1, count);
    }

    static String noStateFound() {
        return "the backward filter found no state that leads to the next row's. The transition may have no spread"
                + " there, as between two rows at one time. Use " + Options.SMOOTHING.with(Smoothing.FFBS)
                + ", or more particles.";
    }

    /** Sets a log-weight so that the next advance, which takes off the last one's largest, reads it as given. */
    static void setLogWeight(ParticleArrays into, IntValue particle, RealValue logWeight) {
        IntValue filter = particle.constant(0);
        RealValue largest = into.summaries().get(WeightSummary.MAX_LOG_WEIGHT, filter);
        into.logWeights().set(particle, logWeight.plus(into.isAlive(filter).select(largest, largest.constant(0))));
    }

    /**
     * Queues a step to a row, with resampling after it.
     *
     * @param own the fit at that row, which gives the proposal
     * @param before the fit at the row before, which gives γ
     * @return what waits, and throws {@link FilterException} if the step has failed
     */
    Runnable stepBack(RowTime at, RegressionFit own, RegressionFit before) {
        double[] inputs = DoubleStream.concat(own.inputs(isDiscrete.length, isDiscrete), before.inputs(0, isDiscrete))
                .toArray();
        Pass propose = pass(backwardStep, 0, at, inputs);
        cloud.fill("copy_backward", (_, i, into) -> {
            into.columns().columns(0, states).copy(i, resampled, i);
            into.columns().columns(states, states).copy(i, resampled, i);
            setLogWeight(into, i, resampled.get(states, i));
        });
        Supplier<WeightSummary> summary = cloud.advance(
                reached == null ? List.of(propose) : List.of(propose, pass(transition, 1, reached)), false);
        reached = at;
        resampler.drawShuffled(SystematicSampler.Cdf.of(cloud.particles()), ancestors);
        Reals columns = cloud.particles().columns();
        workspace.forEach("resample_backward", count, (_, i) -> {
            IntValue ancestor = ancestors.get(i);
            resampled.columns(0, states).copy(i, columns, ancestor);
            resampled.set(states, i, columns.get(2 * states, ancestor).times(-1));
        });
        return () -> {
            if (summary.get().hasFailed()) {
                throw new FilterException(at.at(context, noStateFound()));
            }
        };
    }

    /**
     * Queues the smoothing log-weights of some forward particles of the row before, as an array's first column. The backward
     * particles are in random order, so each rotation of them gives fresh pairs.
     */
    Reals logWeights(Reals forward) {
        int rounds = Math.min(PAIRS, count);
        Pass pass = pass(pairStep, 0, Objects.requireNonNull(reached));
        for (int round = 0; round < rounds; round++) {
            long shift = (long) round * count / rounds;
            pairs.fill("pair_particles", (loop, i, into) -> {
                IntValue partner = SystematicSampler.rotate(i, shift, count);
                RealValue sum = loop.integer(shift)
                        .is(0)
                        .select(
                                loop.realConstant(Double.NEGATIVE_INFINITY),
                                into.columns().get(i));
                into.columns().columns(0, states).copy(i, forward, i);
                into.columns().columns(states, states + 1).copy(i, resampled, partner);
                into.columns().set(2 * states + 1, i, sum);
            });
            pairs.advance(List.of(pass), false);
        }
        return pairs.particles().columns();
    }

    @Override
    public void close() {
        try (cloud) {
            pairs.close();
        }
    }

    private Pass pass(StandaloneKernel kernel, int number, RowTime at, double... inputs) {
        return kernel.pass(seed, number, at.time(), context.job().parameters(), inputs);
    }
}
