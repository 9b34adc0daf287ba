package dev.mote.filter.variance;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.AncestorLag;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.BitSet;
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

    /** A sum of squares that rounds to 0 is taken as one unit, as only a column with no spread has an exact mean. */
    private static final double SMALLEST_SQUARE = ProductSum.value(0, 1);

    // The columns of the state, which has an element for each of the particles' columns.
    private static final int LAG = 0;
    private static final int STATUS = 1;

    // What is known of an error.
    private static final int EXACT = 0;
    private static final int ESTIMATED = 1;
    private static final int UNKNOWN = 2;
    private static final int OUT_OF_RANGE = 3;

    // A row's results have the state's columns, and then these sums of squares at the chosen lag.
    private static final int WEIGHT_SQUARES = 2;
    private static final int SQUARES = 3;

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
     * @param errors NaN where too few ancestors survive to tell, or the precision cannot hold the variance
     * @param outOfRange the columns of which the second is true
     */
    record Errors(int[] lags, double[] errors, BitSet outOfRange) {
        Errors(int[] lags, double[] errors) {
            this(lags, errors, new BitSet());
        }
    }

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
        /** For each column without a usable variance: how many particles differ from the first, and how many with weight from the mean. */
        private final Integers differences = workspace.longs(1, 2 * columns());

        /** No lag can be longer, whatever the rows in the queue bring. One more bin takes all that is deeper. */
        private final int lastBin;

        /**
         * A bin has the leading word of the weights' products, and then each column's {@link ProductSum}. Bin 0 has the particles' own
         * squares. Where two runs with the sums s and t join, the sum of squares grows by 2st, and the node's bin gains st.
         */
        private final Integers histogram;

        private final int binLength = 1 + ProductSum.WORDS * columns();
        private final Integers nextState = workspace.ints(2, columns());
        private final Integers results = workspace.longs(SQUARES + ProductSum.WORDS, columns());
        private final Reals variances = workspace.reals(1, columns());

        private Update(int lastBin) {
            this.lastBin = lastBin;
            histogram = workspace.longs(1, (lastBin + 2) * binLength);
        }

        void addWeight(IntValue weight) {
            histogram.add(0, weight.timesHigh(weight));
        }

        void addTerm(IntValue column, IntValue term) {
            ProductSum.add(histogram, placeOf(column), term, term);
        }

        void addDifferences(IntValue column, IntValue fromFirst, IntValue fromMean) {
            differences.add(column.times(2), fromFirst);
            differences.add(column.times(2).plus(1), fromMean);
        }

        /** Takes the node's bin, which for a fixed lag is 1 within it, and more outside. */
        void addNode(FamilyTree.Node node, IntValue bin, Integers sums) {
            ArrayLoop loop = bin.loop();
            IntValue first = bin.min(loop.integer(lastBin + 1L)).times(binLength);
            histogram.add(first, node.left(sums, loop.constant(0)).timesHigh(node.right(sums, loop.constant(0))));
            loop.forRange(
                    columns(),
                    column -> ProductSum.add(
                            histogram,
                            first.plus(placeOf(column)),
                            node.left(sums, column.plus(1)),
                            node.right(sums, column.plus(1))));
        }

        /** Chooses one column's lag. */
        void endRow(IntValue column, IntValue isResampled, WeightedParticles particles) {
            ArrayLoop loop = column.loop();
            IntValue zero = loop.constant(0);
            IntValue maxLag = adapts ? lag(column).plus(isResampled).min(loop.integer(lastBin)) : loop.constant(1);
            IntValue chooses = adapts ? isResampled : zero;
            IntValue weights = histogram.get(zero).variable();
            ProductSum squares = ProductSum.read(histogram, placeOf(column)).variable();
            IntValue areFew = areFew(weights);
            IntValue lag = zero.variable();
            IntValue bestWeights = weights.variable();
            ProductSum best = squares.variable();
            loop.forRange(loop.constant(1), maxLag.plus(1), bin -> {
                IntValue first = bin.times(binLength);
                weights.set(weights.plus(histogram.get(first).times(2)));
                squares.set(squares.plusTwice(ProductSum.read(histogram, first.plus(placeOf(column)))));
                loop.when(chooses.and(squares.below(best)).not(), () -> {
                    lag.set(bin);
                    bestWeights.set(weights);
                    best.set(squares);
                });
            });
            IntValue status = areFew(bestWeights)
                    .select(loop.constant(UNKNOWN), loop.constant(ESTIMATED))
                    .variable();
            // If all particles with weight are equal, that is exact, unless degeneracy is the cause.
            loop.when(CumulativeTerms.hasUsableVariance(particles, column).not(), () -> {
                IntValue before = state.get(STATUS, column);
                IntValue hadSpread = before.is(ESTIMATED)
                        .or(differences.get(column.times(2)).above(0))
                        .or(loop.integer(particles.count()).is(1));
                IntValue isDoubtful = before.above(ESTIMATED).or(areFew.and(hadSpread));
                IntValue differ = differences.get(column.times(2).plus(1)).above(0);
                status.set(differ.select(loop.constant(OUT_OF_RANGE), isDoubtful.times(UNKNOWN)));
                lag.set(isDoubtful.or(differ).times(maxLag));
            });
            nextState.set(LAG, column, lag);
            nextState.set(STATUS, column, status);
            List<IntValue> found = List.of(lag, status, bestWeights, best.high(), best.low());
            for (int field = 0; field < found.size(); field++) {
                results.set(field, column, found.get(field));
            }
            variances.set(column, CumulativeTerms.variance(particles, column));
        }

        /** What gives the errors. The rows must be got in order. */
        Supplier<Errors> finish() {
            List.of(state, differences, histogram).forEach(workspace::free);
            state = nextState;
            Supplier<HostArray> taken = workspace.take(results);
            Supplier<HostArray> spreads = workspace.take(variances);
            return () -> {
                HostArray own = taken.get();
                double[] errors = spreads.get().doubles(0);
                BitSet outOfRange = new BitSet();
                for (int column = 0; column < errors.length; column++) {
                    long status = own.bits(STATUS, column);
                    double squares = ProductSum.value(own.bits(SQUARES, column), own.bits(SQUARES + 1, column));
                    // The divisor corrects for centring on the estimated mean, as n − 1 does in a sample's variance.
                    double ratio = Math.max(SMALLEST_SQUARE, squares)
                            / (1 - ProductSum.value(own.bits(WEIGHT_SQUARES, column), 0));
                    errors[column] = status == ESTIMATED
                            ? Math.sqrt(errors[column]) * Math.sqrt(ratio)
                            : status == EXACT ? 0 : Double.NaN;
                    outOfRange.set(column, status == OUT_OF_RANGE);
                }
                queuedRows--;
                latest = new Errors(
                        Arrays.stream(own.longs(LAG)).mapToInt(lag -> (int) lag).toArray(), errors, outOfRange);
                return latest;
            };
        }

        private IntValue placeOf(IntValue column) {
            return column.times(ProductSum.WORDS).plus(1);
        }
    }

    /** From Σ_a S_a², where S_a is the total weight of a's descendants. */
    private static IntValue areFew(IntValue weightSquares) {
        return weightSquares.above(CumulativeTerms.UNIT_PRODUCT / MIN_ANCESTORS);
    }
}
