package dev.mote.infer.mcmc;

import dev.mote.compile.ConditionalSmcKernels;
import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.compile.schedule.StandaloneKernel;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Workspace;
import dev.mote.infer.mcmc.ParallelChains.ChainBatch;
import dev.mote.program.Lists;
import dev.mote.program.Pass;
import dev.mote.program.array.ArrayLoop;
import dev.mote.program.array.HostArray;
import dev.mote.program.array.IntValue;
import dev.mote.program.array.RealValue;
import dev.mote.program.array.Reals;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** log p(x, y | θ) for each chain's path x. Each time is one particle, so the engine evaluates all times at once. */
final class PathDensity {
    /** The engine sums runs of so many terms, and the host adds those sums in float64. */
    private static final int RUN = 64;

    private final TimeGrid times;
    private final BatchShape shape;
    private final int states;
    private final int termColumn;
    private final boolean statesReadParameters;
    private final StandaloneKernel density;
    private final Workspace workspace;
    private final int runs;

    /** Its columns are the previous states, the states, the term, and the row's cells. */
    private final Cloud cloud;

    /** For each run of each chain: its sum, and that sum's rounding error. */
    private final Reals sums;

    private final RepeatedLoop setStates;
    private final RepeatedLoop passStatesOn;
    private final RepeatedLoop sumTerms;

    /** Takes where each chain's path will be, as {@link Genealogy#paths}. */
    PathDensity(ChainBatch batch, TimeGrid times, Workspace workspace, Reals paths) {
        this.times = times;
        this.workspace = workspace;
        states = paths.columns();
        termColumn = times.kernels.termColumn();
        statesReadParameters = times.kernels.statesReadParameters();
        density = times.kernels.density();
        shape = batch.shape(times.size(), times.kernels.width());
        cloud = batch.own(workspace.open(shape, List.of(density.kernel())));
        double[][] columns = new double[shape.columns()][times.size()];
        for (int t = 0; t < times.size(); t++) {
            double[] cells = ConditionalSmcKernels.cells(times.row(t), t == 0);
            for (int i = 0; i < cells.length; i++) {
                columns[termColumn + 1 + i][t] = cells[i];
            }
        }
        int chains = shape.filters();
        cloud.load(Collections.nCopies(chains, columns), Collections.nCopies(chains, new double[times.size()]));
        runs = Math.ceilDiv(times.size(), RUN);
        sums = workspace.reals(2, chains * runs);
        setStates = new RepeatedLoop(workspace, "set_path", paths.length(), (i, own, _) -> {
            IntValue slot = slotOf(i);
            IntValue before = i.minus(timeOf(i).min(1));
            i.loop().forRange(states, state -> {
                own.set(state, slot, paths.get(state, before));
                own.set(state.plus(states), slot, paths.get(state, i));
            });
        });
        passStatesOn = new RepeatedLoop(workspace, "pass_states_on", paths.length(), (i, own, _) -> {
            IntValue slot = slotOf(i);
            IntValue before = slot.minus(timeOf(i).min(1));
            i.loop().forRange(states, state -> own.set(state, slot, own.get(state.plus(states), before)));
        });
        sumTerms = new RepeatedLoop(workspace, "sum_terms", sums.length(), (run, own, _) -> sumRun(run, own));
    }

    /** Takes the paths as they now stand, and returns their log-density at the points that they were drawn with. */
    double[] ofNewPaths(List<Point> points) {
        setStates.run(cloud.edit().columns());
        double[] logDensities = at(points);
        for (int chain = 0; chain < logDensities.length; chain++) {
            if (logDensities[chain] == Double.NEGATIVE_INFINITY) {
                long t = Arrays.stream(cloud.column(chain, termColumn))
                        .takeWhile(Double::isFinite)
                        .count();
                throw times.noDensity((int) Math.min(t, times.size() - 1L));
            }
        }
        return logDensities;
    }

    /** It waits once. */
    double[] at(List<Point> points) {
        List<Pass.Setting> settings =
                Lists.map(points, point -> density.setting(0, 0, times.row(0), point.parameters()));
        List<Pass> passes = List.of(new Pass(density.kernel(), settings));
        cloud.advance(passes, false);
        if (statesReadParameters) {
            // States that are functions of θ are now right at their own times, and must be passed on to the next.
            passStatesOn.run(cloud.edit().columns());
            cloud.advance(passes, false);
        }
        sumTerms.run(cloud.view().columns());
        Supplier<HostArray> read = workspace.read(sums);
        cloud.drain();
        double[][] parts = read.get().doubles();
        double[] totals = new double[points.size()];
        for (int run = 0; run < parts[0].length; run++) {
            totals[run / runs] +=
                    Double.isFinite(parts[0][run]) ? parts[0][run] + parts[1][run] : Double.NEGATIVE_INFINITY;
        }
        return totals;
    }

    /** Each addition's rounding error is exact, by Knuth's two-sum, so float32 does not blur a Metropolis ratio. */
    private void sumRun(IntValue run, Reals columns) {
        ArrayLoop loop = run.loop();
        IntValue chain = run.over(loop.integer(runs));
        IntValue first = chain.times(loop.integer(shape.layout().padded()));
        IntValue from = run.minus(chain.times(loop.integer(runs))).times(RUN);
        RealValue sum = loop.realConstant(0).variable();
        RealValue error = loop.realConstant(0).variable();
        loop.forRange(from, from.plus(RUN).min(loop.integer(times.size())), t -> {
            RealValue term = columns.get(termColumn, first.plus(t));
            RealValue next = sum.plus(term);
            RealValue added = next.minus(sum);
            error.set(error.plus(sum.minus(next.minus(added)).plus(term.minus(added))));
            sum.set(next);
        });
        sums.set(0, run, sum);
        sums.set(1, run, error);
    }

    private IntValue chainOf(IntValue i) {
        return i.over(i.loop().integer(times.size()));
    }

    private IntValue timeOf(IntValue i) {
        return i.minus(chainOf(i).times(i.loop().integer(times.size())));
    }

    private IntValue slotOf(IntValue i) {
        return i.plus(chainOf(i).times(i.loop().integer(shape.layout().padded() - times.size())));
    }
}
