package dev.mote.infer.mcmc;

import dev.mote.compile.ConditionalSmcKernels;
import dev.mote.engine.BatchShape;
import dev.mote.engine.CdfInterval;
import dev.mote.engine.Cloud;
import dev.mote.engine.HeapCapacity;
import dev.mote.engine.Workspace;
import dev.mote.filter.system.MemoryCheck;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Every time's particles and their ancestors, for each chain of conditional SMC. It stays on the engine, and nothing here waits.
 *
 * <p>The launch that stores a time also resamples it. Each particle draws its parent independently, so the reference can
 * always be particle 0, which the engine's own sorted ancestors would not allow. Those would also take four launches more.
 */
final class Genealogy {
    /** The increment of SplitMix64, the generator of {@link java.util.SplittableRandom}. */
    private static final long GAMMA = 0x9E3779B97F4A7C15L;

    private static final int NO_ANCESTOR = -1;

    /** The traced paths: a column for each state, with one chain's times after another's. */
    final Reals paths;

    /** For each chain, a time at which its traced path needs an ancestor and none is possible, or else 0. */
    final Integers impossibleTimes;

    private final Cloud cloud;
    private final Workspace workspace;
    private final BatchShape shape;
    private final int times;
    private final int stateCount;
    private final Integers streams;
    private final Integers cumulative;

    // These have columns by time, each with one chain's particles after another's.
    private final Reals states;
    private final Reals ancestorScores;

    /** The parents of the next time's particles. At the last time, particle 0's is where the new path ends. */
    private final Integers parents;

    private final RepeatedLoop store;
    private final ArrayLaunch ancestorSampling;
    private final ArrayLaunch trace;

    /** Takes a cloud with the columns of {@link ConditionalSmcKernels#step}. */
    Genealogy(Cloud cloud, BatchShape shape, int times, int stateCount) {
        this.cloud = cloud;
        this.shape = shape;
        this.times = times;
        this.stateCount = stateCount;
        workspace = cloud.workspace();
        int chains = shape.filters();
        int count = chains * shape.particles();
        streams = workspace.integers(
                HostArray.of(IntStream.range(0, chains).map(shape.streams()::of).toArray()));
        cumulative = workspace.longs(1, shape.slots() + 1);
        states = workspace.reals(times * stateCount, count);
        ancestorScores = workspace.reals(times, count);
        parents = workspace.ints(times, count);
        paths = workspace.reals(stateCount, chains * times);
        impossibleTimes = workspace.ints(1, chains);
        store = new RepeatedLoop(workspace, "store_and_resample", count, this::storeAndResample);
        ancestorSampling =
                ArrayLoop.record("sample_ancestors", workspace.real(), chains * (times - 1), this::sampleAncestor);
        trace = ArrayLoop.record("trace_back", workspace.real(), chains, this::traceBack);
    }

    /** Whether one fits in a workspace, beside its cloud. */
    static boolean fits(Workspace workspace, BatchShape shape, int times, int stateCount) {
        double stored = (double) shape.filters() * shape.particles() * times;
        long each = (stateCount + 1L) * shape.realBytes() + Integer.BYTES;
        double bytes = stored * each + (double) shape.slots() * Long.BYTES;
        OptionalLong free = workspace.deviceBytesFree();
        if (free.isPresent()) {
            return bytes <= free.getAsLong()
                    && stored * stateCount * shape.realBytes() <= workspace.largestArrayBytes();
        }
        double ofCloud = (double) shape.slots() * MemoryCheck.cloudBytes(shape.precision(), shape.columns());
        return (bytes + ofCloud) / each <= HeapCapacity.slots(each);
    }

    /** Stores the cloud's latest advance as a time, and gives each particle its parent for the next. */
    void add(int time, long seed) {
        cloud.cumulativeWeights(cumulative);
        store.run(cloud.edit().columns(), time, seed);
    }

    /** Draws the reference's ancestor at every time, in place of the parent that it was given. */
    void sampleAncestors() {
        workspace.run(ancestorSampling);
    }

    /** Draws a last particle of each chain by its weight, and puts its ancestral line in {@link #paths}. */
    void tracePaths() {
        workspace.run(trace);
    }

    private void storeAndResample(IntValue index, Reals columns, List<IntValue> timeAndSeed) {
        ArrayLoop loop = index.loop();
        IntValue time = timeAndSeed.getFirst();
        IntValue chain = index.over(shape.particles());
        IntValue particle = index.minus(chain.times(shape.particles()));
        IntValue first = chain.times(shape.layout().padded());
        IntValue slot = first.plus(particle);

        IntValue counter = streams.get(chain)
                .times(loop.integer(times))
                .plus(time)
                .times(shape.particles())
                .plus(particle);
        IntValue bits = mix(counter.times(GAMMA).plus(timeAndSeed.getLast()));
        long total = (long) shape.particles() << CdfInterval.STRATUM_BITS;
        IntValue parentSlot = slotHolding(
                chain.times(total).plus(bits.shiftRightUnsigned(1).timesHigh(loop.constant(2 * total))), first);

        parents.set(time, index, parentSlot.minus(first));
        ancestorScores.set(time, index, columns.get(2 * stateCount, slot));
        loop.forRange(stateCount, state -> {
            IntValue own = state.plus(stateCount);
            states.set(time.times(stateCount).plus(state), index, columns.get(own, slot));
            columns.set(state, slot, columns.get(own, parentSlot));
        });
    }

    /** A binary search of one chain's cumulative weights. It has no branches, since a CPU could predict none of them. */
    private IntValue slotHolding(IntValue point, IntValue first) {
        IntValue low = first;
        for (int left = shape.particles(); left > 1; left -= left / 2) {
            IntValue isPast =
                    cumulative.get(low.plus(left / 2)).minus(point.plus(1)).shiftRight(Long.SIZE - 1);
            low = low.plus(isPast.and(left / 2));
        }
        return low;
    }

    /** SplitMix64's output for a state. */
    private static IntValue mix(IntValue state) {
        IntValue once = state.xor(state.shiftRightUnsigned(30)).times(0xBF58476D1CE4E5B9L);
        IntValue twice = once.xor(once.shiftRightUnsigned(27)).times(0x94D049BB133111EBL);
        return twice.xor(twice.shiftRightUnsigned(31));
    }

    private void sampleAncestor(ArrayLoop loop, IntValue index) {
        IntValue chains = loop.integer(shape.filters());
        IntValue before = index.over(chains);
        IntValue time = before.plus(1);
        IntValue first = index.minus(before.times(chains)).times(shape.particles());
        IntValue ancestor = loop.constant(NO_ANCESTOR).variable();
        RealValue best = loop.realConstant(Double.NEGATIVE_INFINITY).variable();
        loop.forRange(shape.particles(), particle -> {
            RealValue score = ancestorScores.get(time, first.plus(particle));
            loop.when(score.above(best), () -> {
                best.set(score);
                ancestor.set(particle);
            });
        });
        parents.set(before, first, ancestor);
    }

    private void traceBack(ArrayLoop loop, IntValue chain) {
        IntValue length = loop.integer(times);
        IntValue first = chain.times(shape.particles());
        IntValue particle = loop.constant(0).variable();
        IntValue impossible = loop.constant(0).variable();
        loop.forRange(loop.constant(0), length, done -> {
            IntValue time = length.minus(done).minus(1);
            IntValue parent = parents.get(time, first.plus(particle));
            impossible.set(impossible.max(parent.is(NO_ANCESTOR).times(time.plus(1))));
            particle.set(parent.max(0));
            loop.forRange(
                    stateCount,
                    state -> paths.set(
                            state,
                            chain.times(length).plus(time),
                            states.get(time.times(stateCount).plus(state), first.plus(particle))));
        });
        impossibleTimes.set(chain, impossible);
    }
}
