package dev.mote.engine.reference;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.OrderedBits;
import dev.mote.engine.host.HeapWorkspace;
import dev.mote.program.Kernel;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Each operation across arrays, as its definition reads. */
final class ReferenceWorkspace extends HeapWorkspace {
    ReferenceWorkspace(Type real) {
        super(real);
    }

    @Override
    public void run(ArrayLaunch launch) {
        new ArrayInterpreter(launch).run();
    }

    @Override
    public void prefixSums(Integers values) {
        for (int column = 0; column < values.columns(); column++) {
            long[] own = host(values).longs(column);
            for (int i = 1; i < values.length(); i++) {
                own[i] += own[i - 1];
            }
        }
    }

    @Override
    public Reals select(Reals values, Integers cumulative, long[] ranks) {
        long[] ends = host(cumulative).longs(0);
        double[][] found = new double[values.columns()][ranks.length];
        for (int column = 0; column < found.length; column++) {
            double[] own = host(values).doubles(column);
            NavigableMap<Long, Long> weights = new TreeMap<>();
            for (int i = 0; i + 1 < cumulative.length(); i++) {
                weights.merge(OrderedBits.key(own[i]), ends[i + 1] - ends[i], Long::sum);
            }
            Arrays.setAll(found[column], k -> leastReaching(weights, ranks[k]));
        }
        return new Reals(HostArray.of(real(), found));
    }

    @Override
    public Cloud open(BatchShape shape, List<Kernel> kernels) {
        return new ReferenceCloud(shape, this);
    }

    private static double leastReaching(NavigableMap<Long, Long> weights, long rank) {
        long sum = 0;
        for (Map.Entry<Long, Long> entry : weights.entrySet()) {
            sum += entry.getValue();
            if (sum >= rank) {
                return OrderedBits.value(entry.getKey());
            }
        }
        throw new IllegalArgumentException("The rank " + rank + " is above the total weight");
    }
}
