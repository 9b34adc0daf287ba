package dev.mote.compile.proposal;

import dev.mote.compile.model.Block;
import dev.mote.compile.model.DistributionCall;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.MessageTemplate;
import dev.mote.compile.model.Operand;
import dev.mote.compile.model.ParticleColumns;
import dev.mote.compile.model.RuntimeChecks;
import dev.mote.compile.model.Scope;
import dev.mote.language.Located;
import dev.mote.language.Statement;
import dev.mote.math.Algebra;
import dev.mote.program.Bool;
import dev.mote.program.Dependence;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import dev.mote.program.Rewriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compiles {@code propose}, and then {@code transition} with the proposed values in place of its own draws. */
public final class UserProposal {
    private final KernelCompiler kernel;
    private final RuntimeChecks checks;

    /** Each proposed value by its flat name, until the transition takes it. */
    private final Map<String, Proposed> proposed = new LinkedHashMap<>();

    private final Set<String> taken = new HashSet<>();
    private final List<Real> drawn = new ArrayList<>();
    private Real logDensity;
    private Real logPrior;
    private Bool isUsable;

    private record Proposed(Real value, boolean isDiscrete, Located position) {}

    private UserProposal(KernelCompiler kernel) {
        this.kernel = kernel;
        checks = kernel.checks;

        logDensity = kernel.graph.constant(0);
        logPrior = logDensity;
        isUsable = kernel.graph.bool(true);
    }

    /** Multiplies the weight by f / q. Rescoring puts log q under a second tuning in the diagnostic column. */
    public static void compile(KernelCompiler kernel, boolean rescores, ParticleColumns columns) {
        Map<String, Operand> cells = kernel.observedNames();
        UserProposal dryRun = new UserProposal(kernel);
        kernel.dryRun(() -> dryRun.propose(cells));
        List<Real> results = Lists.concat(dryRun.drawn, List.of(dryRun.logDensity));

        UserProposal real = new UserProposal(kernel);
        // Between rows with equal times, the transition may be degenerate, and so have no density.
        real.isUsable = kernel.elapsed.above(0);
        for (Real cell : new Dependence(results, kernel.observations.cells()).used()) {
            real.isUsable = real.isUsable.and(cell.isNumber());
        }
        kernel.scope.restoring(() -> real.checks.where(real.isUsable, () -> real.propose(cells)));
        kernel.blocks.compile(Block.TRANSITION, real::substitute);
        real.proposed.forEach((name, left) -> {
            if (!real.taken.contains(name)) {
                throw left.position.error("'transition' never draws " + name
                        + ", so there is no draw to replace. For a local, put 'let' before it.");
            }
        });
        kernel.addWeight(real.isUsable.select(real.logPrior.minus(real.logDensity), 0));
        if (rescores) {
            kernel.put(columns.diagnostic(), List.of(real.rescored()));
        }
    }

    private Real propose(Map<String, Operand> cells) {
        cells.forEach((name, value) -> kernel.scope.declare(name, Scope.Role.OBSERVATION, value));
        kernel.blocks.compile(Block.PROPOSE, this::drawProposal);
        return logDensity;
    }

    private List<Real> drawProposal(Statement.Sample sample, List<String> names, DistributionCall call) {
        List<Real> values = call.distribution().drawAll(kernel.draws);
        drawn.addAll(values);
        if (kernel.blocks.isLocal(sample.target())) {
            return values;
        }
        Located position = sample.target();
        requireFullDimension(call, position);
        boolean isDiscrete = call.distribution().isDiscrete();
        for (int i = 0; i < values.size(); i++) {
            if (proposed.put(names.get(i), new Proposed(values.get(i), isDiscrete, position)) != null) {
                throw position.error("'propose' draws " + names.get(i) + " twice.");
            }
        }
        Real term = kernel.density(sample.distribution()).logDensityOfDraw(values);
        checks.require(term.isFinite(), call.message(), "its draw has no finite density", List.of(term));
        logDensity = logDensity.plus(term);
        return values;
    }

    /** A value outside the transition's support has zero weight, and is not passed on to code that may fault on it. */
    private List<Real> substitute(Statement.Sample sample, List<String> names, DistributionCall call) {
        List<Real> own = call.distribution().drawAll(kernel.draws);
        if (names.stream().noneMatch(proposed::containsKey)) {
            return own;
        }
        Located position = sample.target();
        requireFullDimension(call, position);
        List<Real> values = new ArrayList<>();
        for (String name : names) {
            Proposed offered = proposed.get(name);
            if (offered == null) {
                throw position.error(
                        "this draws a whole array, and 'propose' leaves out " + name + ". Propose all of it or none.");
            }
            if (!taken.add(name)) {
                throw position.error("'transition' draws " + name
                        + " twice, so 'propose' cannot replace it. Give each draw a name of its own.");
            }
            if (offered.isDiscrete != call.distribution().isDiscrete()) {
                throw offered.position.error(
                        "'propose' and 'transition' must both draw " + name + " as a whole number, or neither.");
            }
            values.add(offered.value);
        }
        Real term = checks.where(isUsable, () -> {
            Real density = kernel.density(sample.distribution()).logDensityOfDraw(values);
            MessageTemplate value = MessageTemplate.of(position, "the proposed value {}", values.getFirst());
            checks.noteTerm(isUsable.select(density, 0), call.message().scoring(value));
            Bool isFinite = density.below(Double.POSITIVE_INFINITY);
            checks.require(isFinite, call.message(), "the proposed value has no finite density", List.of(density));
            return density;
        });
        logPrior = logPrior.plus(term);
        return Algebra.select(isUsable.and(term.above(Double.NEGATIVE_INFINITY)), values, own);
    }

    private static void requireFullDimension(DistributionCall call, Located position) {
        if (!call.distribution().hasFullDimension()) {
            throw position.error(
                    "'propose' can neither make nor replace a dirichlet draw, whose last number follows from"
                            + " the others. Draw g[i] ~ gamma(alpha[i], 1), and use g / sum(g), which has that distribution.");
        }
    }

    private Real rescored() {
        List<Real> tunes = kernel.scope.numbers(Scope.Role.TUNE);
        Rewriter rewriter = Rewriter.replacing(tunes, Lists.map(tunes, _ -> kernel.builder.hostReal()));
        drawn.forEach(value -> rewriter.replace(value, value));
        return isUsable.select(rewriter.apply(logDensity), 0);
    }
}
