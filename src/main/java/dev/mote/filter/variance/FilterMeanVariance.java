package dev.mote.filter.variance;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.AncestorLag;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The standard errors of the columns' means. The square of each is Σ_a (Σ_{i descends from a} W_i (x_i − mean))², over the
 * ancestors a at some lag (Olsson and Douc 2019).
 *
 * <p>Too short a lag misses inherited error, and too long a one leaves too few ancestors: both bias it down. So at each
 * resampling the lag is the one that maximises it, and may grow by 1 (Mastrototaro and Olsson). The engine chooses it, from a
 * histogram of the {@link FamilyTree}'s products by depth. A fixed lag has one bin for all the depths within it.
 */
final class FilterMeanVariance {
    /** The effective number of ancestors below which an error is not given. */
    private static final int MIN_ANCESTORS = 5;

    /** It bounds the work of a row, for a state that never forgets. */
    private static final int MAX_LAG = 4096;

    // The columns of the state, which has an element for each of the particles' columns.
    private static final int LAG = 0;
    private static final int STATUS = 1;

    // What is known of an error.
    private static final int EXACT = 0;
    private static final int ESTIMATED = 1;
    private static final int UNKNOWN = 2;

    private final Workspace workspace;
    private final boolean adapts;
    private Integers state;

    /** Of the last row that has been got. */
    private Errors latest;

    private int queuedRows;

    /**
     * Each column's.
     *
     * @param lags in resamplings
     * @param errors NaN where too few ancestors survive to tell
     */
    record Errors(int[] lags, double[] errors) {}

    FilterMeanVariance(Workspace workspace, AncestorLag lag, Errors start) {
        this.workspace = workspace;
        adapts = lag instanceof AncestorLag.Adaptive;
        latest = start;
        int[] statuses = Arrays.stream(start.errors)
                .mapToInt(error -> Double.isNaN(error) ? UNKNOWN : error > 0 ? ESTIMATED : EXACT)
                .toArray();
        state = workspace.integers(HostArray.of(start.lags, statuses));
    }

    int columns() {
        return state.length();
    }

    IntValue lag(IntValue column) {
        return state.get(LAG, column);
    }

    /** Starts a row. */
    Update next() {
        queuedRows++;
        return new Update(
                adapts ? Math.min(MAX_LAG, Arrays.stream(latest.lags).max().orElse(0) + queuedRows) : 1);
    }

    /** One row's work, as parts of two launches in this order. */
    final class Update {
        /** For each column, how many particles differ from the first. */
        final Integers unequal = workspace.longs(1, columns());

        /** No lag can be longer, whatever the rows in the queue bring. One more bin takes all that is deeper. */
        private final int lastBin;

        /** By bin, and then by the column of the terms. Bin 0 has the particles' own squares, and the others the nodes' products. */
        final Integers histogram;

        private final Integers nextState = workspace.ints(2, columns());

        /** For each column: its lag and status, and the sums of squares there of its terms and of the weights. */
        private final Integers results = workspace.longs(4, columns());

        private final Reals variances = workspace.reals(1, columns());

        private Update(int lastBin) {
            this.lastBin = lastBin;
            histogram = workspace.longs(1, (lastBin + 2) * (1 + columns()));
        }

        /** Takes the node's bin, which for a fixed lag is 1 within it, and more outside. */
        void addNode(FamilyTree.Node node, IntValue bin, Integers sums) {
            ArrayLoop loop = bin.loop();
            IntValue first = bin.min(loop.integer(lastBin + 1L)).times(sums.columns());
            loop.forRange(sums.columns(), column -> histogram.add(first.plus(column), node.product(sums, column)));
        }

        /** Chooses one column's lag. */
        void endRow(IntValue column, IntValue isResampled, WeightedParticles particles) {
            ArrayLoop loop = column.loop();
            IntValue zero = loop.constant(0);
            IntValue maxLag = adapts ? lag(column).plus(isResampled).min(loop.integer(lastBin)) : loop.constant(1);
            IntValue chooses = adapts ? isResampled : zero;
            IntValue weights = histogram.get(zero).variable();
            IntValue squares = histogram.get(column.plus(1)).variable();
            IntValue areFew = areFew(weights);
            IntValue lag = zero.variable();
            IntValue bestWeights = weights.variable();
            IntValue best = squares.variable();
            loop.forRange(loop.constant(1), maxLag.plus(1), bin -> {
                IntValue first = bin.times(1 + columns());
                weights.set(weights.plus(histogram.get(first).times(2)));
                squares.set(
                        squares.plus(histogram.get(first.plus(column).plus(1)).times(2)));
                loop.when(chooses.and(squares.below(best)).not(), () -> {
                    lag.set(bin);
                    bestWeights.set(weights);
                    best.set(squares);
                });
            });
            IntValue status = areFew(bestWeights)
                    .select(loop.constant(UNKNOWN), best.above(0))
                    .variable();
            RealValue variance = CumulativeTerms.variance(particles, column);
            // All particles with weight are equal. That is exact, unless degeneracy is the cause.
            loop.when(variance.above(0).not(), () -> {
                IntValue before = state.get(STATUS, column);
                IntValue hadSpread = before.is(ESTIMATED)
                        .or(unequal.get(column).above(0))
                        .or(loop.integer(particles.count()).is(1));
                IntValue isDoubtful = before.is(UNKNOWN).or(areFew.and(hadSpread));
                status.set(isDoubtful.times(UNKNOWN));
                lag.set(isDoubtful.times(maxLag));
            });
            nextState.set(LAG, column, lag);
            nextState.set(STATUS, column, status);
            List<IntValue> found = List.of(lag, status, best, bestWeights);
            for (int field = 0; field < found.size(); field++) {
                results.set(field, column, found.get(field));
            }
            variances.set(column, variance);
        }

        /** What gives the errors. The rows must be got in order. */
        Supplier<Errors> finish() {
            List.of(state, unequal, histogram).forEach(workspace::free);
            state = nextState;
            Supplier<HostArray> taken = workspace.take(results);
            Supplier<HostArray> spreads = workspace.take(variances);
            return () -> {
                HostArray own = taken.get();
                double[] errors = spreads.get().doubles(0);
                for (int column = 0; column < errors.length; column++) {
                    long status = own.bits(STATUS, column);
                    // The divisor corrects for centring on the estimated mean, as n − 1 does in a sample's variance.
                    double ratio = (double) own.bits(2, column)
                            / (double) (CumulativeTerms.UNIT_PRODUCT - own.bits(3, column));
                    errors[column] =
                            status == ESTIMATED ? Math.sqrt(errors[column] * ratio) : status == EXACT ? 0 : Double.NaN;
                }
                queuedRows--;
                latest = new Errors(
                        Arrays.stream(own.longs(LAG)).mapToInt(lag -> (int) lag).toArray(), errors);
                return latest;
            };
        }
    }

    /** From Σ_a S_a², where S_a is the total weight of a's descendants. */
    private static IntValue areFew(IntValue weightSquares) {
        return weightSquares.above(CumulativeTerms.UNIT_PRODUCT / MIN_ANCESTORS);
    }
}
