package dev.mote.compile;

import dev.mote.compile.model.Block;
import dev.mote.compile.model.DistributionCall;
import dev.mote.compile.model.DrawHandler;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.language.Statement;
import dev.mote.math.Distribution;
import dev.mote.program.Bool;
import dev.mote.program.Dependence;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import dev.mote.program.Rewriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The density of the states that {@code initial} or {@code transition} gives, by a {@link ChangeOfVariables}. Each draw
 * is solved for from one state, which is called free. Every other state must be a function of the free ones.
 */
final class StateDensity {
    /** The free states, and those of them that are whole numbers. */
    final BitSet free = new BitSet();

    final BitSet whole = new BitSet();

    private final KernelCompiler kernel;
    private final Block block;
    private final List<Real> next;
    private final List<Real> symbols = new ArrayList<>();
    private final Map<Real, DistributionCall> distributions = new HashMap<>();
    private final Map<Real, ChangeOfVariables> solved = new HashMap<>();
    private final List<Real> states;
    private final Rewriter known;
    private Real logDensity;

    /** Takes a kernel that is ready to compile the block, and leaves it so. */
    StateDensity(KernelCompiler kernel, Block block, List<Real> next) {
        this.kernel = kernel;
        this.block = block;
        this.next = next;
        known = new Rewriter(kernel.graph);
        logDensity = kernel.graph.constant(0);
        states = kernel.dryRun(() -> {
            kernel.blocks.compile(block, this::symbolsFor);
            return kernel.stateValues();
        });
        // A draw is solved for from the first state that is computed from it, since later ones may depend on that.
        List<Integer> inOrder = Lists.build(states.size(), state -> state);
        inOrder.sort(Comparator.comparingInt(state -> states.get(state).node().id()));
        for (int before = -1; solved.size() > before; ) {
            before = solved.size();
            inOrder.forEach(this::solve);
        }
    }

    /** Why there is no density, given the states' names. */
    Optional<String> objection(List<String> names) {
        List<Real> needed = new ArrayList<>(states);
        solved.keySet().forEach(symbol -> needed.addAll(distributionOf(symbol).arguments()));
        List<Real> hidden = new Dependence(needed, unsolved()).used();
        if (!hidden.isEmpty()) {
            String place = distributionOf(hidden.getFirst()).message().fileAndLine();
            return Optional.of("the draw at " + place + " cannot be worked back out of the new states");
        }
        List<Real> following = all();
        Dependence onPast = new Dependence(following, kernel.loaded);
        for (int state = 0; state < states.size(); state++) {
            if (onPast.isDependent(following.get(state))) {
                return Optional.of(
                        "'" + names.get(state) + "' follows from the last row's states, with no draw of its own");
            }
        }
        return Optional.empty();
    }

    /** The new states: the free ones as they were given, and the others as they follow from those. */
    List<Real> all() {
        return Lists.build(states.size(), state -> free.get(state) ? next.get(state) : known.apply(states.get(state)));
    }

    /** The log-density of the free states. It is −∞ where the block would meet a fault. Call it once. */
    Real logDensity() {
        Iterator<Real> order = symbols.iterator();
        DrawHandler scoring = (sample, _, call) -> score(
                kernel.density(sample.distribution()),
                Lists.build(call.distribution().dimension(), _ -> order.next()));
        kernel.scope.restoring(() -> {
            kernel.blocks.compile(block, scoring);
            return block;
        });
        return kernel.checks.orImpossible(logDensity);
    }

    /** A draw that nothing reads is not scored, and any value that it can have will do. */
    private List<Real> score(Distribution distribution, List<Real> own) {
        List<Real> values = new ArrayList<>(distribution.centre());
        for (int i = 0; i < own.size(); i++) {
            ChangeOfVariables found = solved.get(own.get(i));
            if (found != null) {
                values.set(i, found.value());
                logDensity = distribution.isDiscrete() ? logDensity : logDensity.plus(found.logJacobian());
            }
        }
        if (!Collections.disjoint(own, solved.keySet())) {
            List<Bool> present = Lists.map(own, symbol -> kernel.graph.bool(solved.containsKey(symbol)));
            logDensity = logDensity.plus(distribution.logDensityOfDraw(values, present));
        }
        return values;
    }

    private List<Real> symbolsFor(Statement.Sample sample, List<String> names, DistributionCall call) {
        List<Real> own = Lists.build(call.distribution().dimension(), _ -> kernel.graph.varyingReal());
        own.forEach(symbol -> distributions.put(symbol, call));
        symbols.addAll(own);
        return own;
    }

    private void solve(int state) {
        Real expression = states.get(state);
        List<Real> open = new Dependence(List.of(expression), unsolved()).used();
        if (open.size() == 1 && distributionOf(open.getFirst()).distribution().hasFullDimension()) {
            Real draw = open.getFirst();
            Real result = next.get(state);
            ChangeOfVariables.of(expression, draw, result, known::apply).ifPresent(found -> {
                solved.put(draw, found);
                known.replace(draw, found.value());
                known.replace(expression, result);
                free.set(state);
                whole.set(state, distributionOf(draw).distribution().isDiscrete());
            });
        }
    }

    private DistributionCall distributionOf(Real symbol) {
        return Objects.requireNonNull(distributions.get(symbol));
    }

    private List<Real> unsolved() {
        return Lists.filter(symbols, symbol -> !solved.containsKey(symbol));
    }
}
