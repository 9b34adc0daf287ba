package dev.mote.engine.host;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.ParallelLoop;
import dev.mote.program.Kernel;
import dev.mote.program.Type;
import dev.mote.program.array.ArrayKernel;
import dev.mote.program.array.ArrayLaunch;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A workspace whose loops are compiled to bytecode, and shared among threads. */
public final class CompiledWorkspace extends HeapWorkspace {
    private final ParallelLoop threads;
    private final BiFunction<BatchShape, List<Kernel>, Cloud> opener;
    private final HistogramSelection selection;

    /** Takes what {@link #open} does. */
    public CompiledWorkspace(Type real, ParallelLoop threads, BiFunction<BatchShape, List<Kernel>, Cloud> opener) {
        super(real);
        this.threads = threads;
        this.opener = opener;
        selection = new HistogramSelection(threads);
    }

    @Override
    public void run(ArrayLaunch launch) {
        if (launch.count() == 0) {
            return;
        }
        ArrayKernel kernel = launch.kernel();
        CompiledLoop loop = LoopCompiler.of(kernel);
        Object[][] arrays = new Object[launch.arrays().size()][];
        Arrays.setAll(arrays, array -> ((HostArray) launch.arrays().get(array)).data());
        if (ParallelLoop.partsOf(launch.count()) == 1) {
            loop.run(arrays, launch.scalars(), 0, launch.count());
            return;
        }
        int[] sums =
                IntStream.range(0, arrays.length).filter(kernel::accumulatesIn).toArray();
        threads.forParts(launch.count(), (_, from, to) -> {
            Object[][] own = arrays.clone();
            for (int array : sums) {
                own[array] = new Object[] {new long[launch.arrays().get(array).length()]};
            }
            loop.run(own, launch.scalars(), from, to);
            for (int array : sums) {
                addTo((long[]) arrays[array][0], (long[]) own[array][0]);
            }
        });
    }

    @Override
    public void prefixSums(Integers values) {
        for (int column = 0; column < values.columns(); column++) {
            long[] own = host(values).longs(column);
            long[] before = new long[ParallelLoop.partsOf(values.length()) + 1];
            if (before.length > 2) {
                threads.forParts(values.length(), (part, from, to) -> before[part + 1] = sum(own, from, to));
                scan(before, 0, before.length, 0);
            }
            threads.forParts(values.length(), (part, from, to) -> scan(own, from, to, before[part]));
        }
    }

    @Override
    public Reals select(Reals values, Integers cumulative, long[] ranks) {
        double[][] found = new double[values.columns()][];
        Arrays.setAll(found, column -> selection.select(host(values).columns(column, 1), host(cumulative), ranks));
        return new Reals(HostArray.of(real(), found));
    }

    @Override
    public Cloud open(BatchShape shape, List<Kernel> kernels) {
        return opener.apply(shape, kernels);
    }

    private synchronized void addTo(long[] totals, long[] part) {
        for (int i = 0; i < part.length; i++) {
            totals[i] += part[i];
        }
    }

    private static long sum(long[] values, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }

    private static void scan(long[] values, int from, int to, long before) {
        long sum = before;
        for (int i = from; i < to; i++) {
            sum += values[i];
            values[i] = sum;
        }
    }
}
