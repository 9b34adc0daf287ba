package dev.mote.filter.variance;

import dev.mote.engine.Workspace;
import dev.mote.filter.weights.Parents;
import dev.mote.filter.weights.WeightedParticles;
import dev.mote.option.AncestorLag;
import dev.mote.program.Lists;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.Integers;
import dev.mote.program.array.LoopPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The variance estimators' state on the engine, and the seven launches that take it through a row. */
final class GenealogyVariance {
    private final Workspace workspace;
    private final DepthClock clock;
    private final CumulativeTerms terms;
    private final FilterMeanVariance means;
    private FamilyTree tree;
    private @Nullable LogLikelihoodVariance likelihood;

    /** For each particle of the row before, where its offspring start. The tree has room for one particle less. */
    private Integers firstOffspring;

    private int count;

    /** The form in a checkpoint. */
    record Stored(double[] resamplings, double[] depths, LogLikelihoodVariance.Stored likelihood) {}

    /** What a row gives. The log-likelihood's error is NaN once it is not known. */
    record Result(FilterMeanVariance.Errors means, double likelihoodError) {}

    /**
     * One that stands before the first row, or after a checkpoint's.
     *
     * @param last what the last row gave
     */
    GenealogyVariance(
            Workspace workspace, AncestorLag lag, int count, long rows, Result last, @Nullable Stored stored) {
        this.workspace = workspace;
        this.count = count;
        clock = new DepthClock(workspace, lag, stored == null ? new double[0] : stored.resamplings, rows);
        terms = new CumulativeTerms(workspace, count, last.means.errors().length);
        means = new FilterMeanVariance(workspace, lag, last.means);
        firstOffspring = workspace.ints(1, count + 1);
        tree = stored == null
                ? new FamilyTree(workspace, count)
                : new FamilyTree(
                        workspace,
                        count,
                        Arrays.stream(stored.depths)
                                .mapToInt(depth -> clock.fromResamplings((int) depth))
                                .toArray());
        if (!Double.isNaN(last.likelihoodError)) {
            likelihood = stored == null
                    ? new LogLikelihoodVariance(workspace, lag, count)
                    : new LogLikelihoodVariance(workspace, lag, stored.likelihood);
        }
    }

    /** Takes the weights that the next resampling goes by, if they are not those of the last row. */
    void setProbabilities(WeightedParticles particles) {
        if (likelihood != null) {
            terms.setWeights(particles);
        }
    }

    /** Queues a row, which has a number from 1. The rows must be got in order. */
    Supplier<Result> add(WeightedParticles particles, Parents parents, long row) {
        int parentCount = count;
        count = particles.count();
        if (count >= firstOffspring.length()) {
            grow(parentCount);
        }
        LogLikelihoodVariance.Update eves = likelihood == null ? null : likelihood.next(parentCount, count);
        resample(parents, parentCount, eves);

        FilterMeanVariance.Update errors = means.next();
        DepthClock.Update time = clock.next();
        terms.set(particles, errors);
        List<LoopPart> sums = new ArrayList<>();
        sums.add(new LoopPart("sum_families", count - 1, (loop, i) -> {
            FamilyTree.Node node = tree.node(i.plus(1), parents.isResampled(loop));
            errors.addNode(node, clock.bin(node.depth(), parents.isResampled(loop)), terms.sums());
        }));
        if (eves != null) {
            sums.add(eves.evaluate(terms.sums()));
        }
        workspace.runTogether(sums);
        workspace.forEach("choose_lags", means.columns(), (loop, column) -> {
            IntValue isResampled = parents.isResampled(loop);
            errors.endRow(column, isResampled, particles);
            loop.when(column.is(0), () -> {
                time.endRow(isResampled);
                if (eves != null) {
                    eves.endRow(isResampled);
                }
            });
        });

        LongConsumer timed = time.finish();
        Supplier<FilterMeanVariance.Errors> found = errors.finish();
        DoubleSupplier likelihoodError = eves == null ? () -> Double.NaN : eves.finish();
        return () -> {
            timed.accept(row);
            double error = likelihood == null ? Double.NaN : likelihoodError.getAsDouble();
            likelihood = Double.isNaN(error) ? null : likelihood;
            return new Result(found.get(), error);
        };
    }

    /** Waits for its state, once all its rows have been got. */
    Stored download() {
        return new Stored(
                clock.resamplings(),
                Arrays.stream(tree.depths(workspace, count))
                        .mapToDouble(clock::toResamplings)
                        .toArray(),
                likelihood == null ? LogLikelihoodVariance.Stored.NONE : likelihood.download(count));
    }

    private void resample(Parents parents, int parentCount, LogLikelihoodVariance.@Nullable Update eves) {
        List<LoopPart> before = new ArrayList<>();
        List<LoopPart> after = new ArrayList<>();
        before.add(new LoopPart(
                "find_offspring",
                Parents.iterations(count, parentCount),
                (_, i) -> Parents.firstOffspring(i, parents.indices(), count, parentCount, firstOffspring)));
        after.add(new LoopPart(
                "keep_nodes", parentCount, (loop, i) -> tree.resampleOld(i, firstOffspring, clock.growth(loop))));
        after.add(new LoopPart("join_siblings", count, (_, i) -> tree.resampleNew(i, parents, firstOffspring)));
        if (eves != null) {
            before.addAll(eves.beforeResampling(terms.sums(), means));
            after.add(eves.resample(firstOffspring, terms.sums()));
        }
        workspace.runTogether(Lists.map(before, part -> part.onlyIf(parents::isResampled)));
        workspace.runTogether(Lists.map(after, part -> part.onlyIf(parents::isResampled)));
    }

    private void grow(int parentCount) {
        int[] depths = tree.depths(workspace, parentCount);
        tree.free(workspace);
        workspace.free(firstOffspring);
        tree = new FamilyTree(workspace, count, depths);
        firstOffspring = workspace.ints(1, count + 1);
    }
}
