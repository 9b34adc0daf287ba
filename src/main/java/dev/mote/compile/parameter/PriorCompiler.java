package dev.mote.compile.parameter;

import dev.mote.compile.model.Environment;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.Operand;
import dev.mote.language.Declaration;
import dev.mote.language.Expression;
import dev.mote.math.Distribution;
import dev.mote.math.Draws;
import dev.mote.math.Noise;
import dev.mote.math.Rounding;
import dev.mote.math.Support;
import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Binds one point of the {@link Priors} in a scope, and compiles its density. The free parameters take the point's
 * values, those computed from them follow, and those that the user has set keep their values.
 *
 * <p>A whole number's coordinate is any number that rounds to it, so that every coordinate has a density.
 */
final class PriorCompiler {
    /** The free parameters' coordinates and values, in the order of {@link Priors#names}. */
    final List<Real> coordinates;

    final List<Real> values;

    /** The indices of those that are whole numbers. */
    final Set<Integer> discrete = new HashSet<>();

    /** The log-density of each group of free numbers that share a distribution, by their indices. */
    final Map<List<Integer>, Real> terms = new LinkedHashMap<>();

    private final Priors priors;
    private final Environment env;

    private final Map<Integer, Real> given;
    private final boolean areCoordinates;
    private final @Nullable Draws draws;
    private Real logPrior;
    private Real logJacobian;

    /** Takes values or coordinates by their indices, and draws the others. */
    private PriorCompiler(
            Priors priors, Environment env, Map<Integer, Real> given, boolean areCoordinates, @Nullable Draws draws) {
        this.given = given;
        this.areCoordinates = areCoordinates;
        this.draws = draws;
        Real zero = env.graph.constant(0);
        this.priors = priors;
        this.env = env;
        coordinates = new ArrayList<>(Collections.nCopies(priors.dimension(), zero));
        values = new ArrayList<>(coordinates);
        logPrior = zero;
        logJacobian = zero;
        priors.order.forEach(this::bind);
    }

    /** At coordinates, or at values. One outside the support has zero density, and the model sees the nearest inside. */
    static PriorCompiler at(Priors priors, Environment env, List<Real> point, boolean areCoordinates) {
        Map<Integer, Real> given = new HashMap<>();
        point.forEach(number -> given.put(given.size(), number));
        return new PriorCompiler(priors, env, given, areCoordinates, null);
    }

    static PriorCompiler partlyDrawn(Priors priors, KernelCompiler kernel, Map<Integer, Real> values) {
        return new PriorCompiler(priors, kernel, values, false, kernel.draws);
    }

    static PriorCompiler drawn(Priors priors, KernelCompiler kernel) {
        return partlyDrawn(priors, kernel, Map.of());
    }

    /** The log-density of the values. It is −∞ outside the support. */
    Real logPrior() {
        return logPrior;
    }

    /** The log-density of the coordinates. */
    Real logDensity() {
        return logPrior.plus(logJacobian);
    }

    private void bind(Declaration.Parameter parameter) {
        String name = parameter.id();
        Operand old = env.valueOf(parameter);
        List<String> elements = old.columnNames(name);
        List<Integer> indices = Lists.map(elements, priors.names()::indexOf);
        List<Real> own = new ArrayList<>(old.numbers());
        Expression written = parameter.value();
        if (written != null && elements.stream().anyMatch(priors::isDerived)) {
            List<Real> defaults = env.evaluator.value(written).numbers();
            for (int i = 0; i < own.size(); i++) {
                own.set(i, priors.isDerived(elements.get(i)) ? defaults.get(defaults.size() == 1 ? 0 : i) : own.get(i));
            }
        }
        Expression prior = parameter.prior();
        if (prior != null && Collections.max(indices) >= 0) {
            List<Distribution> parts = env.density(prior).parts();
            int group = parts.getFirst().dimension();
            for (int first = 0; first < indices.size(); first += group) {
                score(indices.subList(first, first + group), parts.get(first / group % parts.size()));
            }
            for (int i = 0; i < own.size(); i++) {
                own.set(i, indices.get(i) < 0 ? own.get(i) : values.get(indices.get(i)));
            }
        }
        env.scope.update(name, old.refilled(own.iterator()::next));
    }

    /** A number that is held has no prior, so an mvnormal gives the others their marginal. */
    private void score(List<Integer> indices, Distribution distribution) {
        if (Collections.max(indices) >= 0) {
            List<Real> scored = draws != null && Collections.disjoint(indices, given.keySet())
                    ? draw(indices, distribution, draws)
                    : Lists.map(indices, index -> take(index, distribution));
            if (distribution.isDiscrete()) {
                discrete.addAll(indices);
            }
            List<Bool> isFree = Lists.map(indices, index -> logPrior.graph().bool(index >= 0));
            Real term = distribution.logDensityOfDraw(scored, isFree);
            terms.put(Lists.filter(indices, index -> index >= 0), term);
            logPrior = logPrior.plus(term);
        }
    }

    /** What to score at an index. A number that is held has none, and its entry is never read. */
    private Real take(int index, Distribution distribution) {
        if (index < 0) {
            return env.graph.constant(0);
        }
        Real number = Objects.requireNonNull(given.get(index));
        return areCoordinates ? fromCoordinate(index, number, distribution) : fromValue(index, number, distribution);
    }

    private List<Real> draw(List<Integer> indices, Distribution distribution, Draws draws) {
        List<Real> drawn = new ArrayList<>(distribution.drawAll(draws));
        for (int i = 0; i < indices.size(); i++) {
            if (indices.get(i) >= 0) {
                Real coordinate = distribution.isDiscrete()
                        ? drawn.get(i).plus(draws.next(Noise.UNIFORM).minus(0.5).times(1 - 0x1p-10))
                        : distribution.support().coordinateOfDraw(drawn.get(i), draws);
                drawn.set(i, fromCoordinate(indices.get(i), coordinate, distribution));
            }
        }
        return drawn;
    }

    private Real fromCoordinate(int index, Real coordinate, Distribution distribution) {
        Support support = distribution.support();
        coordinates.set(index, coordinate);
        if (distribution.isDiscrete()) {
            Real whole = Rounding.round(coordinate);
            values.set(index, support.nearest(whole));
            return whole;
        }
        logJacobian = logJacobian.plus(support.logJacobian(coordinate));
        values.set(index, support.value(coordinate));
        return values.get(index);
    }

    private Real fromValue(int index, Real value, Distribution distribution) {
        Support support = distribution.support();
        Real seen = fromCoordinate(index, distribution.isDiscrete() ? value : support.coordinate(value), distribution);
        if (distribution.isDiscrete()) {
            return value;
        }
        // The round trip loses digits, so a value that is well inside the support is kept as it came.
        values.set(index, support.isInside(value).select(value, seen));
        return support.holds(value).select(values.get(index), value);
    }
}
