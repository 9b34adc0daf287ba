package dev.mote.filter.variance;

import dev.mote.checkpoint.BinaryFormat;
import dev.mote.engine.Workspace;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The particles of one generation, the Eves, with their descendants, on the engine. The variance that the log-likelihood has
 * gained since then is Σ_e (S_e − B_e)², where S_e is the total weight of the descendants of e (Chan and Lai 2013).
 *
 * <p>The baseline B_e starts at 1/N. Each resampling adds (offspring of e's descendants)/N less their total selection
 * probability. Those terms sum to 0, and so do not move the likelihood. Lee and Whiteley (2018) correct by their
 * expectation under multinomial resampling. Correcting by their realised values suits every scheme.
 *
 * @param families for each Eve, its first descendant and their end. Any past the generation's size have none.
 * @param baselines in fixed point, so that a checkpoint's float64 holds them exactly
 */
record EveIndices(Integers families, Integers baselines) {
    private static final int BASELINE_BITS = 52;
    private static final int DROPPED_BITS = CumulativeTerms.BITS - BASELINE_BITS;

    /** The form in a checkpoint: each particle's Eve, and each Eve's baseline. */
    record Stored(double[] eves, double[] baselines) {
        static final Stored NONE = new Stored(new double[0], new double[0]);

        static Stored read(DataInput in) throws IOException {
            return new Stored(BinaryFormat.doubles(in), BinaryFormat.doubles(in));
        }

        void write(DataOutput out) throws IOException {
            BinaryFormat.write(out, eves);
            BinaryFormat.write(out, baselines);
        }
    }

    /** One Eve. */
    record Eve(IntValue first, IntValue end, IntValue baseline) {
        /** One of a generation of so many that has just begun. */
        static Eve newborn(IntValue eve, int count) {
            IntValue particles = eve.loop().integer(count);
            IntValue first = eve.min(particles);
            IntValue end = eve.plus(1).min(particles);
            return new Eve(first, end, end.minus(first).times(eve.loop().integer(equalWeight(count))));
        }

        /** S², given the cumulative weights. It only meets thresholds, so the leading bits of S are enough. */
        IntValue squaredWeight(Integers weights) {
            IntValue weight = weights.get(end).minus(weights.get(first)).shiftRight(Integer.SIZE);
            return weight.times(weight);
        }

        /** Adds (S − B)² to a {@link ProductSum}. */
        void addSquaredDeviation(Integers weights, Integers sums, int index) {
            IntValue deviation = weight(weights).minus(baseline).shiftLeft(DROPPED_BITS);
            ProductSum.add(sums, deviation.constant(index), deviation, deviation);
        }

        /** After a resampling to so many particles, by some cumulative probabilities. */
        Eve resampled(Integers firstOffspring, Integers probabilities, int count) {
            IntValue newFirst = firstOffspring.get(first);
            IntValue newEnd = firstOffspring.get(end);
            IntValue gained = newEnd.minus(newFirst).times(first.loop().integer(equalWeight(count)));
            return new Eve(newFirst, newEnd, baseline.plus(gained).minus(weight(probabilities)));
        }

        /** This one, or where a condition holds another. */
        Eve unless(IntValue condition, Eve other) {
            return new Eve(
                    condition.select(other.first, first),
                    condition.select(other.end, end),
                    condition.select(other.baseline, baseline));
        }

        private IntValue weight(Integers weights) {
            return weights.get(end).minus(weights.get(first)).shiftRight(DROPPED_BITS);
        }
    }

    /** A generation of particles with equal weights. */
    static EveIndices newborn(Workspace workspace, int count) {
        EveIndices eves = new EveIndices(workspace.ints(2, count), workspace.longs(1, count));
        workspace.forEach("start_generation", count, (_, i) -> eves.set(i, Eve.newborn(i, count)));
        return eves;
    }

    /** With room for so many Eves. */
    static EveIndices of(Workspace workspace, Stored stored, int capacity) {
        int[][] families = new int[2][capacity];
        for (int i = stored.eves.length - 1; i >= 0; i--) {
            int eve = (int) stored.eves[i];
            families[0][eve] = i;
            families[1][eve] = Math.max(families[1][eve], i + 1);
        }
        long[] baselines = new long[capacity];
        for (int eve = 0; eve < stored.baselines.length; eve++) {
            baselines[eve] = Math.round(Math.scalb(stored.baselines[eve], BASELINE_BITS));
        }
        return new EveIndices(workspace.integers(HostArray.of(families)), workspace.integers(HostArray.of(baselines)));
    }

    Eve get(IntValue eve) {
        return new Eve(families.get(0, eve), families.get(1, eve), baselines.get(eve));
    }

    void set(IntValue index, Eve eve) {
        families.set(0, index, eve.first);
        families.set(1, index, eve.end);
        baselines.set(index, eve.baseline);
    }

    /** Waits for them, and takes the number of particles. */
    Stored download(Workspace workspace, int count) {
        HostArray ranges = workspace.read(families).get();
        double[] eves = new double[count];
        for (int eve = 0; eve < ranges.length(); eve++) {
            Arrays.fill(eves, ranges.ints(0)[eve], ranges.ints(1)[eve], eve);
        }
        return new Stored(
                eves,
                Arrays.stream(workspace.read(baselines).get().longs(0))
                        .mapToDouble(baseline -> Math.scalb((double) baseline, -BASELINE_BITS))
                        .toArray());
    }

    void free(Workspace workspace) {
        workspace.free(families);
        workspace.free(baselines);
    }

    private static long equalWeight(int count) {
        return (1L << BASELINE_BITS) / count;
    }
}
