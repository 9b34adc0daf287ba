package dev.mote.infer.smc;

import dev.mote.InputException;
import dev.mote.Sampling;
import dev.mote.compile.model.NumberDisplay;
import dev.mote.compile.parameter.ParameterTransform;
import dev.mote.data.Row;
import dev.mote.engine.Engine;
import dev.mote.filter.AugmentedFilter;
import dev.mote.filter.AugmentedFilter.ParameterSample;
import dev.mote.filter.system.FilterJob;
import dev.mote.filter.weights.Weights;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.Matrices;
import dev.mote.infer.PosteriorDraws;
import dev.mote.infer.PosteriorSampler;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The Liu-West filter (Liu and West 2001), whose state is augmented with the parameters. After each row, kernel
 * shrinkage sets u ← a u + (1 − a) μ + N(0, (1 − a²) Σ), with a = (3δ − 1) / 2δ for the discount δ. This keeps the
 * particles' mean μ and covariance Σ, and separates resampled copies, but biases the posterior towards a normal one.
 */
public final class LiuWest implements PosteriorSampler {
    private static final int DEFAULT_DRAWS = 100_000;
    private static final double DEFAULT_DISCOUNT = 0.99;

    /** Below this, μ and Σ are those of a handful of particles. */
    private static final double MIN_ESS = 100;

    @Override
    public PosteriorDraws run(InferenceProblem problem, OptionValues options) {
        double discount = options.find(Options.DISCOUNT).orElse(DEFAULT_DISCOUNT);
        if (!(discount >= 1.0 / 3 && discount <= 1)) {
            throw new InputException("The discount must be from 1/3 to 1, not " + NumberDisplay.format(discount) + ".");
        }
        int size = options.find(Options.DRAWS).orElse(problem.particlesOr(DEFAULT_DRAWS));
        FilterJob job = problem.job().withParticles(size);
        problem.note("liu-west is approximate: its artificial noise pulls the posterior towards a normal shape, however"
                + " many draws there are. pmmh, gibbs and smc2 have no such error.");
        int rows = problem.rows().size();
        ParameterTransform transform = problem.transform();
        int dimension = transform.dimension();
        Engine engine = problem.engines().choose(size, 1);
        double shrinkage = (3 * discount - 1) / (2 * discount);
        DoubleStream.Builder byRow = DoubleStream.builder();
        try (var filter = AugmentedFilter.fromPrior(job, transform, engine, problem.timeName(), problem::note, byRow)) {
            int done = 0;
            problem.progress(0, rows);
            do {
                Row row = problem.rows().get(done);
                // A row that changes no weight leads to no copies, so noise after it would only add bias.
                boolean weighs = job.compiled().facts().hasFactor()
                        || Arrays.stream(row.observations()).anyMatch(cell -> !Double.isNaN(cell));
                filter.add(row, weighs);
                if (weighs) {
                    filter.shrink(shrinkage);
                }
                problem.monitor().count(size);
                problem.progress(++done, rows);
            } while (done < rows && !problem.isCancelled());
            ParameterSample sample = filter.samples().getFirst();
            double[] ess = byRow.build().toArray();
            int lowestRow =
                    IntStream.range(0, ess.length).reduce(0, (lowest, row) -> ess[row] < ess[lowest] ? row : lowest);
            double lowestEss = ess[lowestRow];
            if (lowestEss < MIN_ESS) {
                problem.note("At " + problem.where(lowestRow) + " the weight fell on about " + Math.round(lowestEss)
                        + " of the " + size
                        + " particles, so the posterior may be too narrow and in the wrong place. Use more "
                        + Options.DRAWS + " or narrower priors, or " + Options.SAMPLING.with(Sampling.PMMH) + ".");
            }
            if (done < rows) {
                problem.note("The draws are of the posterior given the first " + done + " of " + rows + " rows.");
            }
            double[] weights = Weights.of(sample.logWeights()).compensated().normalized();
            double[][] u = sample.coordinates();
            double[][] values = Matrices.fromColumns(
                    dimension, size, i -> transform.at(Matrices.column(u, i)).values());
            return PosteriorDraws.weighted(values, weights, size, null, done == rows)
                    .with("lowest_ess", lowestEss);
        }
    }
}
