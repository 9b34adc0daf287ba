package dev.mote.infer.mcmc;

import dev.mote.InputException;
import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.HeapCapacity;
import dev.mote.engine.StreamIds;
import dev.mote.filter.FilterBatch;
import dev.mote.infer.DivisibleWork;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.Matrices;
import dev.mote.infer.PosteriorDraws;
import dev.mote.infer.StartingPoints;
import dev.mote.infer.StartingPoints.Start;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import dev.mote.program.TileLayout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;

/**
 * Independent Markov chains in one batch. A unit is a chain, and its result is its acceptance rate and then its draws.
 * There are no results if a chain finds no start.
 *
 * @param name separates its random numbers from those of the run's other chains
 */
record ParallelChains(String name, Transition.Factory factory, int units, int particles, int warmUp, int draws)
        implements DivisibleWork {
    private static final int DEFAULT_CHAINS = 4;
    private static final int DEFAULT_WARM_UP = 1000;
    private static final int WARM_UP_PER_DIMENSION = 200;

    /** The tries at a start close in on the model's values, so that good values are not lost. */
    private static final double START_CONTRACTION = 0.5;

    /** The memory for one value of a draw, with the copies that its summary takes. */
    private static final int BYTES_PER_VALUE = 64;

    /** One MCMC iteration of all the chains of a batch. */
    interface Transition {
        interface Factory extends Serializable {
            Transition open(ChainBatch batch);
        }

        /** Iterations count from 0 at the start of the warm-up, and each has its own seed. */
        void iterate(int iteration, long seed);
    }

    /** Some chains with a filter for each, and any further clouds, which are closed with it. */
    record ChainBatch(
            InferenceProblem problem,
            ParallelChains work,
            List<MetropolisChain> chains,
            FilterBatch filters,
            StreamIds streams,
            List<Cloud> clouds)
            implements AutoCloseable {
        /** That of a cloud with so many particles for each chain. */
        BatchShape shape(int size, int width) {
            var precision = problem.job().compiled().precision();
            return new BatchShape(precision, new TileLayout(size), chains.size(), width, streams);
        }

        /** Has a cloud closed with the batch, before any that it took earlier. */
        Cloud own(Cloud cloud) {
            clouds.addFirst(cloud);
            return cloud;
        }

        List<Point> each(Function<MetropolisChain, Point> point) {
            return chains.stream().map(point).toList();
        }

        double[] logLikelihoods(List<Point> points, long seed) {
            return problem.logLikelihoods(filters, points, seed);
        }

        void refresh(double[] logLikelihoods) {
            for (int i = 0; i < logLikelihoods.length; i++) {
                chains.get(i).refresh(logLikelihoods[i]);
            }
        }

        void acceptOrReject(double[] logLikelihoods, int iteration) {
            for (int i = 0; i < logLikelihoods.length; i++) {
                chains.get(i).acceptOrReject(logLikelihoods[i], iteration < work.warmUp);
            }
        }

        @Override
        public void close() {
            clouds.forEach(Cloud::close);
        }
    }

    /** Runs the chains that the options ask for. */
    static PosteriorDraws sample(
            InferenceProblem problem,
            OptionValues options,
            Transition.Factory factory,
            int particles,
            int defaultDraws) {
        int dimension = problem.dimension();
        int chains = options.find(Options.CHAINS).orElse(DEFAULT_CHAINS);
        int draws = options.find(Options.DRAWS).orElse(defaultDraws);
        int warmUp = options.find(Options.WARM_UP).orElse(Math.max(DEFAULT_WARM_UP, WARM_UP_PER_DIMENSION * dimension));
        if ((double) chains * draws * (dimension + 1) > HeapCapacity.slots(BYTES_PER_VALUE)
                || (long) warmUp + draws > Integer.MAX_VALUE) {
            throw new InputException(chains + " chains of " + draws + " draws do not fit in memory. Ask for fewer with "
                    + Options.DRAWS + ".");
        }
        return new ParallelChains("chains", factory, chains, particles, warmUp, draws)
                .sample(problem)
                .orElseThrow(() -> new StartingPoints(problem).notFound());
    }

    /** Runs all the chains, and joins their draws. Returns nothing if one finds no start. */
    Optional<PosteriorDraws> sample(InferenceProblem problem) {
        List<double[]> results = problem.distribute(this);
        if (results.size() < units) {
            return Optional.empty();
        }
        int dimension = problem.dimension();
        int length = (results.getFirst().length - 1) / dimension;
        double[][] values = Matrices.fromColumns(dimension, units * length, draw -> {
            int from = 1 + draw % length * dimension;
            return Arrays.copyOfRange(results.get(draw / length), from, from + dimension);
        });
        if (length < draws) {
            problem.note("The run was stopped, so each chain has " + length + " of its " + draws + " draws.");
        }
        double[] weights = Matrices.filled(units * length, 1.0 / (units * length));
        var rate = Map.of("acceptance_rate", Matrices.mean(Matrices.tabulate(units, i -> results.get(i)[0])));
        return Optional.of(new PosteriorDraws(values, units, weights, particles, null, rate, length == draws));
    }

    @Override
    public List<double[]> run(InferenceProblem problem, int from, int to) {
        int dimension = problem.dimension();
        int total = warmUp + draws;
        problem.progress(0, total);
        StreamIds streams = StreamIds.from(from);
        try (FilterBatch filters = problem.openBatch(particles, to - from, streams)) {
            StartingPoints starts = new StartingPoints(problem);
            List<MetropolisChain> chains = new ArrayList<>();
            for (Start start : starts.find(filters, from, START_CONTRACTION).orElse(List.of())) {
                long seed = problem.job().seedFor(name, from + chains.size());
                chains.add(new MetropolisChain(problem.transform(), start, starts.scales, seed));
            }
            if (chains.isEmpty()) {
                return List.of();
            }
            double[][] results = new double[to - from][1 + draws * dimension];
            int done = 0;
            try (var batch = new ChainBatch(problem, this, chains, filters, streams, new ArrayList<>())) {
                Transition transition = factory.open(batch);
                for (; done < total && !problem.isCancelled(); done++) {
                    transition.iterate(done, problem.job().seedFor(name + " filters", done));
                    for (int i = 0; done >= warmUp && i < results.length; i++) {
                        double[] values = chains.get(i).point().values();
                        System.arraycopy(values, 0, results[i], 1 + (done - warmUp) * dimension, dimension);
                        results[i][0] = chains.get(i).acceptanceRate();
                    }
                    problem.progress(done + 1L, total);
                }
            }
            if (done <= warmUp) {
                throw new CancellationException("The run was stopped during the warm-up, before it had any draws.");
            }
            int length = 1 + (done - warmUp) * dimension;
            return Arrays.stream(results)
                    .map(result -> Arrays.copyOf(result, length))
                    .toList();
        }
    }
}
