package dev.mote.infer;

import dev.mote.FilterException;
import dev.mote.compile.Space;
import dev.mote.filter.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Where chains and searches begin: around the model's values, or the middle of the prior where it has none. */
final class Starts {
    private static final int FEWEST_TRIES = 8;
    private static final int MOST_TRIES = 200;

    /** The distance between a normal distribution's quartiles, in sds. */
    private static final double QUARTILES = 1.349;

    /** A value on a bound has a coordinate at least so far out, where nothing that a search does would show. */
    private static final double ON_BOUND = 30;

    final Space space;

    /** For each coordinate, the prior's spread. */
    final double[] spreads;

    /** For each coordinate, a distance that is large but safe to go. A vague prior does not widen it. */
    final double[] scales;

    /** For each coordinate, the prior's middle, and whether its value has a bound. */
    final double[] medians;

    final boolean[] isBounded;

    private final Problem problem;

    private final Space.Point centre;

    /** A start, with an estimate of its log-likelihood, which is finite. */
    record Start(Space.Point point, double logLikelihood) {}

    Starts(Problem problem) {
        this.problem = problem;
        space = new Space(problem.priors());
        List<Space.Point> draws = space.draw(problem.job().seedFor("spread"), MOST_TRIES);
        double[][] sorted = Ellipse.columnsOf(draws);
        Arrays.stream(sorted).forEach(Arrays::sort);
        spreads = Arrays.stream(sorted)
                .mapToDouble(own -> (own[3 * own.length / 4] - own[own.length / 4]) / QUARTILES)
                .toArray();
        medians = Arrays.stream(sorted).mapToDouble(own -> own[own.length / 2]).toArray();
        Space.Point middle = space.at(medians);
        Space.Point given = space.start(middle.isPossible() ? middle : draws.getFirst());

        double[] coordinates = given.coordinates().clone();
        scales = spreads.clone();
        isBounded = new boolean[scales.length];
        for (int i = 0; i < coordinates.length; i++) {
            // A whole number's coordinate rounds to it, and any other without a bound is its own.
            int place = i;
            isBounded[i] =
                    draws.stream().anyMatch(draw -> Math.abs(draw.coordinates()[place] - draw.values()[place]) > 0.5);
            if (isBounded[i] && Math.abs(coordinates[i] - medians[i]) > ON_BOUND + spreads[i]) {
                coordinates[i] = sorted[i][coordinates[i] < medians[i] ? 0 : MOST_TRIES - 1];
            }
            if (space.hasStart(i)) {
                scales[i] = Math.min(spreads[i], isBounded[i] ? 1 : Math.max(1, Math.abs(coordinates[i])));
            }
        }
        centre = Arrays.equals(coordinates, given.coordinates()) ? given : space.at(coordinates);
    }

    /**
     * The best of a few points for each of a batch's units. Unit 0 takes the model's own values, if they are possible.
     *
     * @param closing how much nearer to the centre each try is than the last
     * @throws FilterException if a unit finds no point with any likelihood
     */
    List<Start> find(Batch batch, int firstUnit, double closing) {
        List<Search> searches = IntStream.range(0, batch.filters())
                .mapToObj(i -> new Search(firstUnit + i, closing))
                .toList();
        for (int round = 0; searches.stream().anyMatch(search -> !search.isOver); round++) {
            if (round == MOST_TRIES) {
                throw new FilterException(
                        "The likelihood is zero at all " + MOST_TRIES + " starting points that were tried, such as "
                                + space.describe(centre.values())
                                + ".\n'mote filter' names the row. Give better values with --set, or use"
                                + " more particles.");
            }
            problem.stopIfCancelled();
            List<Space.Point> tries = new ArrayList<>();
            for (Search search : searches) {
                tries.add(search.next(round));
            }
            double[] found = batch.logLikelihoods(
                    Filters.parameters(tries), problem.job().seedFor("starts", round), problem.rows());
            for (int i = 0; i < found.length; i++) {
                searches.get(i).take(new Start(tries.get(i), found[i]), round);
            }
        }
        return searches.stream().map(search -> search.best).toList();
    }

    /** One unit's tries. */
    private final class Search {
        final boolean keepsCentre;
        final double closing;
        final SplittableRandom random;
        Start best = new Start(centre, Double.NEGATIVE_INFINITY);
        boolean isOver;

        Search(int unit, double closing) {
            keepsCentre = unit == 0 && IntStream.range(0, scales.length).allMatch(space::hasStart);
            this.closing = closing;
            random = new SplittableRandom(problem.job().seedFor("start", unit));
        }

        Space.Point next(int round) {
            if (isOver || (keepsCentre && round == 0 && centre.isPossible())) {
                return best.point;
            }
            // Where the first tries all fail, the later ones look both nearer and all over the prior.
            double reach = 1.5 * StrictMath.pow(round < FEWEST_TRIES ? closing : 0.5, round / 2 % FEWEST_TRIES);
            double[] coordinates = new double[scales.length];
            Arrays.setAll(coordinates, i -> centre.coordinates()[i] + reach * scales[i] * random.nextDouble(-1, 1));
            Space.Point near = space.at(coordinates);
            boolean roams = round >= FEWEST_TRIES && round % 2 == 1;
            return near.isPossible() && !roams
                    ? near
                    : space.draw(random.nextLong(), 1).getFirst();
        }

        void take(Start tried, int round) {
            if (!isOver) {
                best = tried.logLikelihood > best.logLikelihood ? tried : best;
                isOver = best.logLikelihood > Double.NEGATIVE_INFINITY && (keepsCentre || round + 1 >= FEWEST_TRIES);
            }
        }
    }
}
