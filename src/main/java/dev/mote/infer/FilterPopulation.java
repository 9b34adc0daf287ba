package dev.mote.infer;

import dev.mote.compile.Space;
import dev.mote.data.Row;
import dev.mote.filter.Batch;
import dev.mote.filter.MeanLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Weighted parameter particles, each with a filter of one batch. Their target is the prior, times the estimated likelihood
 * of the earlier rows, times that of the latest row to some power.
 */
final class FilterPopulation {
    private static final int MOST_MOVES = 40;
    private static final int HALVINGS = 50;

    /** Moving ends when no coordinate is more correlated than this with where it began, beyond what chance gives. */
    private static final double MIXED = 0.15;

    /** Below this rate of acceptance, independent proposals do worse than a random walk. */
    private static final double POOR_FIT = 0.1;

    private final Problem problem;
    private final Batch batch;
    private final Space space;
    private final SplittableRandom random;
    private final int size;
    private final double[] logWeights;
    private List<Member> members;
    private int rows;
    private double power = 1;
    private long accepted;
    private long proposed;
    private boolean hasMixed = true;

    /** A parameter particle, with its log-likelihoods before and after the latest row. */
    private record Member(Space.Point point, double before, double after) {
        double gain() {
            return after == Double.NEGATIVE_INFINITY ? after : after - before;
        }

        double logTarget(double power) {
            return after == Double.NEGATIVE_INFINITY ? after : point.logDensity() + before + power * gain();
        }
    }

    FilterPopulation(Problem problem, Batch batch, long seed) {
        this.problem = problem;
        this.batch = batch;
        space = new Space(problem.priors());
        random = new SplittableRandom(seed);
        size = batch.filters();
        logWeights = new double[size];
        members = space.draw(random.nextLong(), size).stream()
                .map(point -> new Member(point, 0, 0))
                .toList();
        batch.restart(parameters(points()), random.nextLong());
    }

    List<Space.Point> points() {
        return members.stream().map(Member::point).toList();
    }

    /** They sum to 1. */
    double[] weights() {
        double total = logSum(logWeights, 1);
        return Arrays.stream(logWeights).map(own -> StrictMath.exp(own - total)).toArray();
    }

    double acceptanceRate() {
        return (double) accepted / proposed;
    }

    /** Whether the latest moves ended because they had done their work. */
    boolean hasMixed() {
        return hasMixed;
    }

    boolean hasWholeRow() {
        return power == 1;
    }

    /** Takes the filters through a row, which starts at a power of 0. */
    void add(Row row) {
        batch.add(row);
        rows++;
        power = 0;
        members = scored(points(), members.stream().mapToDouble(Member::after).toArray());
    }

    /** Raises the power as far as keeps half the ESS, or else to 1, and returns the logarithm of the evidence's factor. */
    double raisePower(boolean toTheEnd) {
        double step = 1 - power;
        boolean isWhole = toTheEnd || keepsHalf(step);
        if (!isWhole) {
            double low = 0;
            for (int i = 0; i < HALVINGS; i++) {
                double middle = (low + step) / 2;
                if (keepsHalf(middle)) {
                    low = middle;
                } else {
                    step = middle;
                }
            }
        }
        double[] raised = raised(step);
        double factor = logSum(raised, 1) - logSum(logWeights, 1);
        System.arraycopy(raised, 0, logWeights, 0, size);
        power = isWhole ? 1 : Math.min(power + step, 1);
        return factor;
    }

    /** Resamples, and moves until the particles have forgotten where they were. Returns the best rate of acceptance. */
    double rejuvenate() {
        Ellipsoid shape = new Ellipsoid(coordinates(), weights());
        List<Batch.Member> filters = resample();
        double[][] origins = coordinates();
        double best = 0;
        boolean walks = false;
        hasMixed = false;
        for (int move = 0; move < MOST_MOVES && !hasMixed && !problem.observer().isCancelled(); move++) {
            double rate = move(shape, walks, filters);
            walks |= rate < POOR_FIT;
            best = Math.max(best, rate);
            hasMixed = Ellipsoid.largestCorrelation(origins, coordinates()) < MIXED + 2 / Math.sqrt(size);
        }
        resume(filters);
        return best;
    }

    /** The variance of the log-likelihood so far, at the centre of the particles. */
    double noise() {
        List<Batch.Member> filters = batch.members();
        double[] centre = new Ellipsoid(coordinates(), weights()).centre();
        Space.Point middle = space.at(centre).isPossible() ? space.at(centre) : points().getFirst();
        double[] found = batch.logLikelihoods(
                Collections.nCopies(size, middle.parameters()),
                random.nextLong(),
                problem.rows().subList(0, rows));
        resume(filters);
        double[] living = Arrays.stream(found).filter(Double::isFinite).toArray();
        double mean = Arrays.stream(living).average().orElse(0);
        // Filters that died add what they add to the likelihood's relative variance.
        return Arrays.stream(living)
                        .map(own -> (own - mean) * (own - mean))
                        .average()
                        .orElse(0)
                + ((double) size / living.length - 1);
    }

    private void resume(List<Batch.Member> filters) {
        batch.resume(
                filters, parameters(points()), random.nextLong(), problem.rows().subList(0, rows));
    }

    /** Systematic resampling. Returns each new particle's filter. */
    private List<Batch.Member> resample() {
        List<Batch.Member> old = batch.members();
        double[] weights = weights();
        int last = size - 1;
        while (weights[last] == 0) {
            last--;
        }
        List<Member> chosen = new ArrayList<>();
        List<Batch.Member> filters = new ArrayList<>();
        double offset = random.nextDouble();
        double reach = weights[0];
        for (int i = 0, parent = 0; i < size; i++) {
            while (parent < last && reach <= (i + offset) / size) {
                reach += weights[++parent];
            }
            chosen.add(members.get(parent));
            filters.add(old.get(parent));
        }
        members = chosen;
        Arrays.fill(logWeights, 0);
        return filters;
    }

    /** One PMMH step for every particle. Returns the share that was accepted. */
    private double move(Ellipsoid shape, boolean walks, List<Batch.Member> filters) {
        List<Space.Point> offers = new ArrayList<>();
        List<Space.Point> runnable = new ArrayList<>();
        for (Member member : members) {
            Space.Point offer = space.at(walks ? shape.step(member.point.coordinates(), random) : shape.draw(random));
            offers.add(offer);
            runnable.add(offer.isPossible() ? offer : member.point);
        }
        double[] before = batch.logLikelihoods(
                parameters(runnable), random.nextLong(), problem.rows().subList(0, rows - 1));
        batch.add(problem.rows().get(rows - 1));
        List<Member> rivals = scored(offers, before);
        int count = 0;
        for (int i = 0; i < size; i++) {
            Member own = members.get(i);
            Member rival = rivals.get(i);
            double logRatio = rival.logTarget(power)
                    - own.logTarget(power)
                    + (walks
                            ? 0
                            : shape.logDensity(own.point.coordinates()) - shape.logDensity(rival.point.coordinates()));
            if (StrictMath.log(random.nextDouble()) < logRatio) {
                members.set(i, rival);
                filters.set(i, batch.member(i));
                count++;
            }
        }
        accepted += count;
        proposed += size;
        return (double) count / size;
    }

    private List<Member> scored(List<Space.Point> points, double[] before) {
        double[] after = batch.logLikelihoods();
        List<Member> scored = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            scored.add(new Member(points.get(i), before[i], after[i]));
        }
        return scored;
    }

    private double[] raised(double step) {
        double[] raised = new double[size];
        Arrays.setAll(raised, i -> logWeights[i] + step * members.get(i).gain());
        return raised;
    }

    private boolean keepsHalf(double step) {
        double[] raised = raised(step);
        return StrictMath.exp(2 * logSum(raised, 1) - logSum(raised, 2)) >= size / 2.0;
    }

    private double[][] coordinates() {
        return members.stream().map(member -> member.point.coordinates()).toArray(double[][]::new);
    }

    private static List<double[]> parameters(List<Space.Point> points) {
        return points.stream().map(Space.Point::parameters).toList();
    }

    /** The logarithm of the sum of some weights to a power. */
    private static double logSum(double[] logWeights, int exponent) {
        double[] powers = Arrays.stream(logWeights).map(own -> exponent * own).toArray();
        return MeanLikelihood.logOf(powers) + StrictMath.log(powers.length);
    }
}
