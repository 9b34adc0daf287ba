package dev.mote.filter.variance;

import dev.mote.engine.Workspace;
import dev.mote.filter.variance.EveIndices.Eve;
import dev.mote.option.AncestorLag;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.LoopPart;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * The variance of one filter's log-likelihood, from its ancestry.
 *
 * <p>The first generation's Eve indices coalesce in a long series, so the variance is summed over blocks of rows, from
 * two generations at a time. The older one's estimate less the younger one's is the variance of the block between them.
 * Once the filter has forgotten that block, it is added to the total, and a new generation is started. The engine decides that.
 */
final class LogLikelihoodVariance {
    /** The effective number of Eves that every row must have. */
    private static final double MIN_EVES = 2;

    // A row's sums. The first four are taken before any resampling, under the probabilities that it goes by. A variance
    // has two words.
    private static final int OLDER_BEFORE = 0;
    private static final int YOUNGER_BEFORE = 2;
    private static final int YOUNGER_SQUARES = 4;
    private static final int REMEMBERING = 5;
    private static final int VARIANCE = 6;
    private static final int SQUARES = 8;
    private static final int SUMS = 9;

    // The younger generation's age.
    private static final int GENERATIONS = 0;
    private static final int ROWS = 1;

    private final Workspace workspace;
    private final AncestorLag lag;
    private EveIndices older;
    private EveIndices younger;
    private Integers age;
    private double completedBlocks;

    /** The form in a checkpoint. */
    record Stored(
            EveIndices.Stored older, EveIndices.Stored younger, double completedBlocks, long generations, long rows) {
        static final Stored NONE = new Stored(EveIndices.Stored.NONE, EveIndices.Stored.NONE, 0, 0, 0);

        static Stored read(DataInput in) throws IOException {
            return new Stored(
                    EveIndices.Stored.read(in),
                    EveIndices.Stored.read(in),
                    in.readDouble(),
                    in.readLong(),
                    in.readLong());
        }

        void write(DataOutput out) throws IOException {
            older.write(out);
            younger.write(out);
            out.writeDouble(completedBlocks);
            out.writeLong(generations);
            out.writeLong(rows);
        }
    }

    LogLikelihoodVariance(Workspace workspace, AncestorLag lag, int count) {
        this.workspace = workspace;
        this.lag = lag;
        older = EveIndices.newborn(workspace, count);
        younger = EveIndices.newborn(workspace, count);
        age = workspace.longs(1, 2);
    }

    LogLikelihoodVariance(Workspace workspace, AncestorLag lag, Stored stored) {
        this.workspace = workspace;
        this.lag = lag;
        int capacity = Math.max(
                stored.older.eves().length,
                Math.max(stored.older.baselines().length, stored.younger.baselines().length));
        older = EveIndices.of(workspace, stored.older, capacity);
        younger = EveIndices.of(workspace, stored.younger, capacity);
        age = workspace.integers(HostArray.of(new long[] {stored.generations, stored.rows}));
        completedBlocks = stored.completedBlocks;
    }

    /** The Eves that it has room for. */
    private int capacity() {
        return older.baselines().length();
    }

    /** Starts a row that goes from one number of particles to another. */
    Update next(int parentCount, int count) {
        if (count > capacity()) {
            older = grown(older, parentCount, count);
            younger = grown(younger, parentCount, count);
        }
        return new Update(parentCount, count);
    }

    /** Waits for its state, and takes the number of particles. */
    Stored download(int count) {
        long[] ages = workspace.read(age).get().longs(0);
        return new Stored(
                older.download(workspace, count),
                younger.download(workspace, count),
                completedBlocks,
                ages[GENERATIONS],
                ages[ROWS]);
    }

    private EveIndices grown(EveIndices eves, int count, int capacity) {
        EveIndices.Stored stored = eves.download(workspace, count);
        eves.free(workspace);
        return EveIndices.of(workspace, stored, capacity);
    }

    /** One row's work, as parts of four launches in this order. The first two run only at a resampling. */
    final class Update {
        private final Integers sums = workspace.longs(1, SUMS);
        private final Integers nextAge = workspace.longs(1, 2);
        private final Integers restarted = workspace.ints(1, 1);
        private final int parentCount;
        private final int count;

        private Update(int parentCount, int count) {
            this.parentCount = parentCount;
            this.count = count;
        }

        /** The means' lags show how long the filter takes to forget. */
        List<LoopPart> beforeResampling(Integers probabilities, FilterMeanVariance means) {
            LoopPart eves = new LoopPart("weigh_eves", capacity(), (_, i) -> {
                Eve young = younger.get(i);
                older.get(i).addSquaredDeviation(probabilities, sums, OLDER_BEFORE);
                young.addSquaredDeviation(probabilities, sums, YOUNGER_BEFORE);
                sums.add(YOUNGER_SQUARES, young.squaredWeight(probabilities));
            });
            return List.of(
                    eves,
                    new LoopPart(
                            "compare_lags",
                            means.columns(),
                            (loop, column) -> sums.add(
                                    REMEMBERING, means.lag(column).above(age.get(loop.constant(GENERATIONS))))));
        }

        LoopPart resample(Integers firstOffspring, Integers probabilities) {
            return new LoopPart("resample_eves", capacity(), (loop, i) -> {
                IntValue restarts = restarts(loop);
                Eve young = younger.get(i);
                older.set(i, older.get(i).unless(restarts, young).resampled(firstOffspring, probabilities, count));
                younger.set(
                        i,
                        young.resampled(firstOffspring, probabilities, count).unless(restarts, Eve.newborn(i, count)));
            });
        }

        LoopPart evaluate(Integers weights) {
            return new LoopPart("sum_eves", capacity(), (_, i) -> {
                Eve eve = older.get(i);
                eve.addSquaredDeviation(weights, sums, VARIANCE);
                sums.add(SQUARES, eve.squaredWeight(weights));
            });
        }

        /** For one iteration alone. */
        void endRow(IntValue isResampled) {
            ArrayLoop loop = isResampled.loop();
            IntValue restarts = isResampled.and(restarts(loop));
            IntValue zero = loop.constant(0);
            IntValue generations = loop.constant(GENERATIONS);
            IntValue rows = loop.constant(ROWS);
            nextAge.set(generations, restarts.select(zero, age.get(generations).plus(isResampled)));
            nextAge.set(rows, restarts.select(zero, age.get(rows)).plus(1));
            restarted.set(zero, restarts);
        }

        /** What gives the standard error of the rows so far, or NaN if too few Eves are left. The rows must be got in order. */
        DoubleSupplier finish() {
            workspace.free(age);
            age = nextAge;

            Supplier<HostArray> taken = workspace.take(sums);
            Supplier<HostArray> flag = workspace.take(restarted);
            return () -> {
                long[] own = taken.get().longs(0);

                IntToDoubleFunction variance = at -> ProductSum.value(own[at], own[at + 1]);
                completedBlocks += flag.get().ints(0)[0] == 0
                        ? 0
                        : variance.applyAsDouble(OLDER_BEFORE) - variance.applyAsDouble(YOUNGER_BEFORE);
                return ProductSum.value(own[SQUARES], 0) * MIN_EVES > 1
                        ? Double.NaN
                        : Math.sqrt(Math.max(0, completedBlocks + variance.applyAsDouble(VARIANCE)));
            };
        }

        /** Without a fixed lag, the younger generation must also have so few Eves left that they would not last as the older. */
        private IntValue restarts(ArrayLoop loop) {
            if (lag instanceof AncestorLag.Fixed fixed) {
                return age.get(loop.constant(ROWS))
                        .below(loop.integer(fixed.rows()))
                        .not();
            }
            long squares = (long) ((double) CumulativeTerms.UNIT_PRODUCT / (2 * Math.sqrt(parentCount)));
            return sums.get(loop.constant(REMEMBERING))
                    .is(0)
                    .and(sums.get(loop.constant(YOUNGER_SQUARES)).above(loop.integer(squares)));
        }
    }
}
