package dev.mote.engine.host;

import dev.mote.engine.OrderedBits;
import dev.mote.engine.ParallelLoop;
import dev.mote.program.array.HostArray;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * {@link dev.mote.engine.Workspace#select} in time linear in the elements. All threads add to a weighted histogram, and only the
 * elements of the bins that hold a rank are searched. One thread calls it at a time.
 */
public final class HistogramSelection {
    private static final int MAX_BINS = 1024;
    private static final int MIN_BINS = 16;
    private static final int SAMPLED = 64;
    private static final int BLOCK = 512;

    private final ParallelLoop threads;

    /** Each element's bin. */
    private short[] bins = {};

    /** Bins of equal width. The first and the last take all that lies beyond. */
    private record Binning(int count, double low, double perUnit) {
        /** The bins decide the time alone. The middle half of them span most of a sample, so a far tail does not stretch them. */
        static Binning of(HostArray values, long[] cumulative, int length) {
            int count = Math.clamp(length / MIN_BINS, MIN_BINS, MAX_BINS);
            double[] sample = new double[SAMPLED];
            int found = 0;
            for (int k = 0; k < SAMPLED; k++) {
                int above = Arrays.binarySearch(cumulative, 1, length, cumulative[length] / SAMPLED * k + 1);
                sample[found] = valueOf(values, (above < 0 ? -above - 1 : above) - 1);
                found += Double.isFinite(sample[found]) ? 1 : 0;
            }
            Arrays.sort(sample, 0, found);
            double low = found < 3 ? 0 : sample[1];
            double width = found < 3 ? 0 : sample[found - 2] - low;
            return new Binning(count, low, Math.clamp(count / 2.0 / width, Double.MIN_NORMAL, Double.MAX_VALUE));
        }

        int of(double value) {
            double place = (value - low) * perUnit + count * 0.25;
            return place < 0 ? 0 : place < count - 1 ? (int) place : count - 1;
        }
    }

    public HistogramSelection(ParallelLoop threads) {
        this.threads = threads;
    }

    /** For the first column of each array. The cumulative weights start at 0. */
    public double[] select(HostArray values, HostArray cumulativeWeights, long[] ranks) {
        int length = cumulativeWeights.length() - 1;
        long[] cumulative = cumulativeWeights.longs(0);
        bins = bins.length < length ? new short[length] : bins;
        Binning binning = Binning.of(values, cumulative, length);
        long[][] weights = new long[ParallelLoop.partsOf(length)][];
        threads.forParts(length, (part, from, to) -> weights[part] = histogram(values, cumulative, binning, from, to));
        long[] ends = weights[0];
        for (int part = 1; part < weights.length; part++) {
            for (int bin = 0; bin < ends.length; bin++) {
                ends[bin] += weights[part][bin];
            }
        }
        for (int bin = 1; bin < ends.length; bin++) {
            ends[bin] += ends[bin - 1];
        }

        // For a bin that holds any rank, 1 more than the index of the last such.
        int[] owners = new int[binning.count];
        int[] wanted = new int[ranks.length];
        for (int k = 0; k < ranks.length; k++) {
            while (ends[wanted[k]] < ranks[k]) {
                wanted[k]++;
            }
            owners[wanted[k]] = k + 1;
        }
        WeightedValues[][] members = new WeightedValues[weights.length][];
        threads.forParts(
                length,
                (part, from, to) -> members[part] = members(values, cumulative, owners, ranks.length, from, to));

        double[] found = new double[ranks.length];
        IntConsumer search = k -> {
            WeightedValues all = new WeightedValues();
            for (WeightedValues[] own : members) {
                all.addAll(own[owners[wanted[k]] - 1]);
            }
            found[k] = all.select(ranks[k] - (wanted[k] == 0 ? 0 : ends[wanted[k] - 1]));
        };
        (members.length > 1 ? threads : ParallelLoop.SEQUENTIAL).forEach(ranks.length, search);
        return found;
    }

    private long[] histogram(HostArray values, long[] cumulative, Binning binning, int from, int to) {
        long[] weights = new long[binning.count];
        short[] own = bins;
        for (int start = from; start < to; start += BLOCK) {
            int end = Math.min(to, start + BLOCK);
            if (values.data()[0] instanceof double[] wide) {
                for (int i = start; i < end; i++) {
                    own[i] = (short) binning.of(wide[i]);
                }
            } else {
                float[] narrow = (float[]) values.data()[0];
                for (int i = start; i < end; i++) {
                    own[i] = (short) binning.of(narrow[i]);
                }
            }
            for (int i = start; i < end; i++) {
                weights[own[i]] += cumulative[i + 1] - cumulative[i];
            }
        }
        return weights;
    }

    private WeightedValues[] members(HostArray values, long[] cumulative, int[] owners, int ranks, int from, int to) {
        WeightedValues[] members = new WeightedValues[ranks];
        Arrays.setAll(members, _ -> new WeightedValues());
        for (int i = nextWanted(owners, from, to); i < to; i = nextWanted(owners, i + 1, to)) {
            members[owners[bins[i]] - 1].add(OrderedBits.key(valueOf(values, i)), cumulative[i + 1] - cumulative[i]);
        }
        return members;
    }

    private int nextWanted(int[] owners, int from, int to) {
        short[] own = bins;
        int i = from;
        while (i < to && owners[own[i]] == 0) {
            i++;
        }
        return i;
    }

    private static double valueOf(HostArray values, int index) {
        return values.data()[0] instanceof double[] wide ? wide[index] : ((float[]) values.data()[0])[index];
    }
}
