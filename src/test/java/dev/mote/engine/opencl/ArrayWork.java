package dev.mote.engine.opencl;

import dev.mote.Precision;
import dev.mote.Resampling;
import dev.mote.engine.AncestorArrays;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.ResamplingRequest;
import dev.mote.engine.WeightPattern;
import dev.mote.engine.Workspace;
import dev.mote.program.TileLayout;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** Rows of one filter, with work that takes every path of the array kernels and the fixed kernels of a workspace. */
final class ArrayWork {
    /** More than a work-group keeps in local memory. */
    private static final int BINS = 2100;

    /** More distinct values than radix selection has local histograms for. */
    private static final int RANKS = 10;

    private ArrayWork() {}

    /** Returns the bits of all the results. */
    static List<Long> run(Engine engine, Precision precision, int particles, int rows) {
        BatchShape shape = new BatchShape(precision, new TileLayout(particles), 1, WeightPattern.COLUMNS);
        try (Cloud cloud = engine.open(shape, List.of())) {
            List<Supplier<HostArray>> results = new ArrayList<>();
            for (int row = 0; row < rows; row++) {
                cloud.resampleIfDue(ResamplingRequest.random(Resampling.STRATIFIED, Double.POSITIVE_INFINITY, 1, row));
                cloud.advance(new WeightPattern(row, 3, 0.2, 0, 0, 0, 0).numbering(precision), false);
                results.addAll(collect(cloud, particles));
            }
            cloud.drain();
            List<Long> bits = new ArrayList<>();
            for (Supplier<HostArray> result : results) {
                HostArray values = result.get();
                for (int i = 0; i < values.columns() * values.length(); i++) {
                    bits.add(values.bits(i / values.length(), i % values.length()));
                }
            }
            return bits;
        }
    }

    private static List<Supplier<HostArray>> collect(Cloud cloud, int particles) {
        Workspace workspace = cloud.workspace();
        Integers cumulative = workspace.longs(1, particles + 1);
        cloud.cumulativeWeights(cumulative);
        Reals columns = cloud.view().columns();
        AncestorArrays parents = cloud.ancestorArrays();
        Integers factors = workspace.integers(HostArray.of(new long[] {0x9E37_79B9_7F4A_7C15L, -3}));
        Integers sums = workspace.longs(1, 2);
        Integers histogram = workspace.longs(1, BINS);
        Integers terms = workspace.longs(2, particles);
        workspace.forEach("mixed", particles, (loop, i) -> {
            IntValue weight = cumulative.get(i.plus(1)).minus(cumulative.get(i));
            IntValue wide = weight.times(factors.get(i.and(1)));
            sums.add(0, weight);
            sums.add(1, wide);
            histogram.add(i.and(3).times(BINS / 3 - 1), wide);
            terms.set(0, i, wide);
            terms.set(
                    1,
                    i,
                    parents.of(loop.constant(0), i, i)
                            .plus(columns.get(i).sqrt().toInteger()));
        });
        workspace.prefixSums(terms);
        long[] ranks = LongStream.range(0, RANKS)
                .map(i -> (RANKS - i) * ((long) particles << 20) / RANKS)
                .toArray();
        Reals selected = workspace.select(columns.column(0), cumulative, ranks);
        return List.of(cumulative, factors, sums, histogram, terms, selected).stream()
                .map(workspace::take)
                .toList();
    }
}
