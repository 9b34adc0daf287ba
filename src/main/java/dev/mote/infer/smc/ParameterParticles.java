package dev.mote.infer.smc;

import dev.mote.FilterException;
import dev.mote.InputException;
import dev.mote.compile.parameter.ParameterTransform.Point;
import dev.mote.data.Row;
import dev.mote.engine.WeightSummary;
import dev.mote.filter.weights.Weights;
import dev.mote.infer.InferenceProblem;
import dev.mote.infer.Matrices;
import dev.mote.infer.MeanCovariance;
import dev.mote.infer.MetropolisProposal;
import dev.mote.infer.PosteriorDraws;
import dev.mote.infer.PosteriorDraws.LogEvidence;
import dev.mote.option.OptionValues;
import dev.mote.option.Options;
import dev.mote.option.ResamplingTrigger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * The weighted particles of an SMC sampler (Del Moral, Doucet and Jasra 2006). Their target is prior × L(earlier rows)
 * × L(latest rows)^β. A sampler ends with a resample-move step, so that its draws are distinct and of equal weight.
 */
final class ParameterParticles {
    private static final ResamplingTrigger.EssBelow TRIGGER = new ResamplingTrigger.EssBelow(0.5);
    private static final int MAX_STAGES = 1000;
    private static final int BISECTIONS = 10;
    private static final double BRACKET_RATIO = 16;

    /** Moves end when no coordinate is more correlated than this with its value before them, beyond sampling error. */
    private static final double MAX_CORRELATION = 0.1;

    private static final double TARGET_ACCEPTANCE = 0.25;

    /** A noisy likelihood lowers the acceptance rate at any step size, so that has a floor of this over √d. */
    private static final double MIN_STEP = 0.3;

    private final InferenceProblem problem;
    private final ParameterLikelihoods likelihoods;
    private final SplittableRandom random;
    private final int size;
    private final int maxMoves;
    private double[] logWeights;
    private List<Particle> particles;
    private int earlierRows;
    private int rows;
    private double exponent = 1;
    private int stages;
    private double logEvidence;
    private long accepted;
    private long proposed;
    private boolean hasMixed = true;

    /** A point, with its log-likelihoods before and after the latest rows. */
    private record Particle(Point point, double before, double after) {
        double increment() {
            return after == Double.NEGATIVE_INFINITY ? after : after - before;
        }

        double logTarget(double beta) {
            return after == Double.NEGATIVE_INFINITY ? after : point.logDensity() + before + beta * increment();
        }
    }

    ParameterParticles(InferenceProblem problem, ParameterLikelihoods likelihoods, int size, int maxMoves) {
        this.problem = problem;
        this.likelihoods = likelihoods;
        this.size = size;
        this.maxMoves = maxMoves;
        random = new SplittableRandom(problem.job().seedFor("population"));
        logWeights = new double[size];
        particles = problem.transform().draw(random.nextLong(), size).stream()
                .map(point -> new Particle(point, 0, 0))
                .toList();
        resume();
    }

    /** The number of draws that the options ask for. It refuses too few to estimate a covariance. */
    static int size(InferenceProblem problem, OptionValues options, int fallback) {
        int size = options.find(Options.DRAWS).orElse(fallback);
        int min = 2 * (problem.dimension() + 1);
        if (size < min) {
            throw new InputException(
                    "This method needs at least " + min + " draws for these parameters, not " + size + ".");
        }
        return size;
    }

    /** The earlier rows and the latest. */
    List<Row> rows() {
        return problem.rows().subList(0, rows);
    }

    double exponent() {
        return exponent;
    }

    /** Adds the next rows, at β = 0. */
    void addRows(int count) {
        earlierRows = rows;
        rows += count;
        exponent = 0;
        stages = 0;
        particles = withLatestRows(
                points(), particles.stream().mapToDouble(Particle::after).toArray());
    }

    /** Raises β until resampling is due, and returns whether it has reached 1. */
    boolean reweight() {
        double[] increments =
                particles.stream().mapToDouble(Particle::increment).toArray();
        DoubleFunction<double[]> tempered =
                delta -> Matrices.tabulate(size, i -> logWeights[i] + delta * increments[i]);
        double rest = 1 - exponent;
        double step = ++stages == MAX_STAGES ? rest : bisect(delta -> keepsEss(tempered.apply(delta)), rest);
        double[] next = tempered.apply(step);
        logEvidence += weights(next).logSum() - weights(logWeights).logSum();
        if (logEvidence == Double.NEGATIVE_INFINITY) {
            String where = rows == earlierRows + 1 ? "At " + problem.where(earlierRows) + ", the" : "The";
            String orParticles = problem.job().model().isStatic() ? "" : " or " + Options.PARTICLES;
            throw new FilterException(where + " likelihood is zero for every draw of the parameters.\nCheck the data"
                    + " and the priors, or raise " + Options.DRAWS + orParticles + ".");
        }
        logWeights = next;
        exponent = step == rest ? 1 : Math.min(exponent + step, 1);
        return exponent == 1;
    }

    /** Resamples, and moves the particles until they decorrelate. Returns the highest acceptance rate of a step. */
    double resampleMove() {
        MetropolisProposal proposal = new MetropolisProposal(moments());
        int[] ancestors = weights(logWeights).systematic(size, random.nextDouble());
        particles = new ArrayList<>(
                Arrays.stream(ancestors).mapToObj(particles::get).toList());
        logWeights = new double[size];
        likelihoods.resample(ancestors);

        double[][] before = Matrices.coordinates(points());
        double minStep = MIN_STEP / Math.sqrt(problem.dimension());
        double step = 1;
        double highestRate = 0;
        hasMixed = false;
        for (int move = 0; move < maxMoves && !hasMixed && !problem.isCancelled(); move++) {
            double rate = move(proposal, step);
            step = Math.clamp(step * StrictMath.exp(2 * (rate - TARGET_ACCEPTANCE)), minStep, 1);
            highestRate = Math.max(highestRate, rate);
            hasMixed = maxCorrelation(before, Matrices.coordinates(points())) < MAX_CORRELATION + 2 / Math.sqrt(size);
        }
        resume();
        return highestRate;
    }

    /** The weighted mean, or a particle if that is outside the prior's support. */
    Point mean() {
        Point mean = problem.transform().at(moments().mean());
        return mean.isInSupport() ? mean : particles.getFirst().point;
    }

    /** Returns the likelihoods to the particles, after they have served other points. */
    void resume() {
        likelihoods.reset(points(), rows(), random.nextLong());
    }

    /** The current draws, with a note if the target is not yet the posterior or the last moves did not mix. */
    PosteriorDraws draws(int filterSize) {
        int total = problem.rows().size();
        int whole = exponent == 1 ? rows : earlierRows;
        if (whole < total) {
            String part = rows - whole > 1
                    ? "only a part of the likelihood."
                    : "the first " + whole + " of " + total + " rows.";
            problem.note("The run was stopped, so the draws rest on " + part);
        } else if (!hasMixed) {
            problem.note("The last moves left the draws close to where they began, so they are worth fewer"
                    + " than their number. Compare runs with other seeds.");
        }
        double[][] values = Matrices.fromColumns(
                problem.dimension(), size, i -> particles.get(i).point.values());
        var evidence = whole == total ? new LogEvidence(logEvidence, OptionalDouble.empty()) : null;
        var draws =
                PosteriorDraws.weighted(values, weights(logWeights).normalized(), filterSize, evidence, whole == total);
        return proposed == 0 ? draws : draws.with("acceptance_rate", (double) accepted / proposed);
    }

    /** One Metropolis-Hastings step for every particle. Returns the acceptance rate. */
    private double move(MetropolisProposal proposal, double step) {
        List<Point> points = new ArrayList<>();
        List<Point> inSupport = new ArrayList<>();
        for (Particle particle : particles) {
            Point point = problem.transform().at(proposal.crankNicolson(particle.point.coordinates(), step, random));
            points.add(point);
            inSupport.add(point.isInSupport() ? point : particle.point);
        }
        likelihoods.reset(inSupport, List.of(), random.nextLong());
        double[] before = likelihoods.add(problem.rows().subList(0, earlierRows), new double[size]);
        List<Particle> candidates = withLatestRows(points, before);
        BitSet moved = new BitSet(size);
        for (int i = 0; i < size; i++) {
            Particle current = particles.get(i);
            Particle candidate = candidates.get(i);
            double logRatio = candidate.logTarget(exponent)
                    - current.logTarget(exponent)
                    + proposal.logDensity(current.point.coordinates())
                    - proposal.logDensity(candidate.point.coordinates());
            if (StrictMath.log(random.nextDouble()) < logRatio) {
                particles.set(i, candidate);
                moved.set(i);
            }
        }
        likelihoods.accept(moved);
        int count = moved.cardinality();
        accepted += count;
        proposed += size;
        return (double) count / size;
    }

    private List<Particle> withLatestRows(List<Point> points, double[] before) {
        double[] after = likelihoods.add(problem.rows().subList(earlierRows, rows), before);
        return IntStream.range(0, size)
                .mapToObj(i -> new Particle(points.get(i), before[i], after[i]))
                .toList();
    }

    private List<Point> points() {
        return particles.stream().map(Particle::point).toList();
    }

    private MeanCovariance moments() {
        return MeanCovariance.weighted(
                Matrices.coordinates(points()), weights(logWeights).normalized());
    }

    private static Weights weights(double[] logWeights) {
        return Weights.of(logWeights).compensated();
    }

    private boolean keepsEss(double[] tempered) {
        WeightSummary sums = weights(tempered).summary();
        return sums.weightSum() * sums.weightSum() >= sums.squaredWeightSum() * size * TRIGGER.fraction();
    }

    /** The step at which a test starts to fail, up to a limit. It is next to 0 if zero likelihoods alone fail it. */
    private static double bisect(DoublePredicate passes, double limit) {
        if (passes.test(limit)) {
            return limit;
        }
        if (!passes.test(Double.MIN_NORMAL)) {
            return Double.MIN_NORMAL;
        }
        double high = limit;
        while (high > BRACKET_RATIO * Double.MIN_NORMAL && !passes.test(high / BRACKET_RATIO)) {
            high /= BRACKET_RATIO;
        }
        double low = high / BRACKET_RATIO;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            if (passes.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private static double maxCorrelation(double[][] before, double[][] after) {
        double max = 0;
        for (int i = 0; i < before.length; i++) {
            max = Math.max(max, MeanCovariance.of(before[i], after[i]).correlation(0, 1, 1));
        }
        return max;
    }
}
