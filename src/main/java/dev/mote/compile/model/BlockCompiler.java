package dev.mote.compile.model;

import dev.mote.compile.model.Scope.Role;
import dev.mote.language.Expression.Name;
import dev.mote.language.Located;
import dev.mote.language.SpellChecker;
import dev.mote.language.Statement;
import dev.mote.math.Distribution.Kind;
import dev.mote.program.Lists;
import dev.mote.program.Node;
import dev.mote.program.Real;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compiles the statements of a model's blocks, in order, into one kernel's graph. */
public final class BlockCompiler {
    private final KernelCompiler kernel;
    private final Scope scope;
    private final Evaluator evaluator;

    /** Every draw, with the kind of its distribution. */
    public final Map<Node, Kind> drawn = new HashMap<>();

    private final Map<String, Name> lastSet = new HashMap<>();

    private Block block = Block.INITIAL;
    private @Nullable DrawHandler handler;

    BlockCompiler(KernelCompiler kernel) {
        this.kernel = kernel;
        scope = kernel.scope;
        evaluator = kernel.evaluator;
    }

    /** Compiles a block, leaving the states' new values in scope. With no handler, a draw samples its distribution. */
    public void compile(Block next, @Nullable DrawHandler draws) {
        block = next;
        handler = draws;
        scope.setBlock(next);
        lastSet.clear();

        evaluator.setPrevious(next == Block.TRANSITION || next == Block.PROPOSE ? scope.inRole(Role.STATE) : Map.of());
        scope.enter();
        statements(kernel.syntax.body(next.keyword()));
        scope.leave();
        scope.setBlock(next == Block.PROPOSE ? null : next);
        evaluator.setPrevious(Map.of());
        scope.inRole(Role.STATE).forEach(this::checkState);
    }

    private void checkState(String name, Operand value) {
        Name position = lastSet.get(name);
        if (position == null) {
            return;
        }
        Optional<String> hole = value.firstUnset();
        if (hole.isPresent()) {
            throw position.error("'initial' never sets " + name + hole.get() + ". An array needs all its elements.");
        }
        kernel.checks.requireNumbers(value.numbers(), MessageTemplate.of(position, "the state " + name));
    }

    private void statements(List<Statement> statements) {
        for (Statement statement : statements) {
            switch (statement) {
                case Statement.Assign assign -> {
                    if (block == Block.PROPOSE && !isLocal(assign.target())) {
                        throw assign.target()
                                .error("'propose' only draws, with '~'. For a local, put 'let' before it.");
                    }
                    store(assign.target(), evaluator.value(assign.value()));
                }
                case Statement.Sample sample -> sample(sample);
                case Statement.Loop loop -> evaluator.forEach(loop.range(), () -> statements(loop.body()));
                case Statement.Factor factor -> {
                    if (!block.scores()) {
                        throw factor.error("'factor' adds to the weight, so it belongs in 'observe' or 'lookahead'.");
                    }
                    kernel.observations.factor(factor);
                }
            }
        }
    }

    private void sample(Statement.Sample sample) {
        Statement.Target target = sample.target();
        if (block.scores() && !isLocal(target)) {
            kernel.observations.add(sample, kernel.draws);
            return;
        }
        DistributionCall call = evaluator.toDraw(sample.distribution());
        List<String> names = flatNames(target, call);
        if (block == Block.PROPOSE && !isLocal(target) && names.isEmpty()) {
            throw target.error("in 'propose', the index of a draw must be a constant.");
        }
        List<Real> values =
                handler == null ? call.distribution().drawAll(kernel.draws) : handler.draw(sample, names, call);
        Kind kind = call.distribution().kind();
        values.forEach(
                value -> drawn.put(kernel.checks.note(value, call.message()).node(), kind));
        store(target, Operand.filled(call.lengths(), values.iterator()::next, call.message()));
    }

    public boolean isLocal(Statement.Target target) {
        Scope.Binding binding = scope.findDeclared(target.id());
        return target.isLet() || (binding != null && binding.role() == Role.LOCAL);
    }

    /** Such as x[2], for each number that a draw gives. */
    private List<String> flatNames(Statement.Target target, DistributionCall call) {
        List<String> names = List.of(target.id());
        int slices = 0;
        for (Indexing.Subscript subscript : evaluator.indexing.subscriptsOrSlices(target.indices())) {
            if (!subscript.value().isConstant()) {
                return List.of();
            }
            names = indexed(names, subscript.value().value(), Math.max(1, subscript.length()), target);
            slices += Integer.signum(subscript.length());
        }
        List<Integer> lengths = call.lengths();
        for (int length : lengths.subList(Math.min(slices, lengths.size()), lengths.size())) {
            names = indexed(names, 1, length, target);
        }
        if (names.size() != call.distribution().dimension()) {
            throw Operand.mismatch(target, "the slice does not fit this draw, which is " + Operand.describe(lengths));
        }
        return names;
    }

    private static List<String> indexed(List<String> names, double first, int count, Located position) {
        if ((long) names.size() * count > ModelLimits.ARRAY_SIZE) {
            throw Operand.Array.tooLarge(position);
        }
        return Lists.flatMap(
                names, name -> Lists.build(count, i -> name + "[" + NumberDisplay.format(first + i) + "]"));
    }

    private void store(Statement.Target target, Operand value) {
        Name name = target.name();
        Scope.Binding binding = scope.findDeclared(name.name());
        if (target.isLet()) {
            if (!target.indices().isEmpty()) {
                throw name.error("'let' makes a whole local. Write let a = [0, 0], and then set a[i].");
            }
            if (binding != null && binding.role() != Role.LOCAL) {
                throw Scope.taken(name, binding);
            }
            scope.declareLocal(name.name(), Role.LOCAL, value);
            return;
        }
        if (binding == null && block == Block.PROPOSE && target.indices().isEmpty()) {
            // It stands for one of the transition's locals. The proposal's caller takes it out of scope again.
            scope.declare(name.name(), Role.PROPOSED, value);
            return;
        }
        if (binding == null && block == Block.INITIAL) {
            scope.declare(name.name(), Role.STATE, Operand.Unset.UNSET);
            binding = scope.lookUp(name);
        }
        Operand old = settable(name, binding).value();
        List<Indexing.Subscript> subscripts = evaluator.indexing.subscriptsOrSlices(target.indices());
        scope.update(name.name(), evaluator.indexing.write(old, subscripts, value, name, scope.isGrowing(binding)));
        lastSet.put(name.name(), name);
    }

    private Scope.Binding settable(Name name, Scope.@Nullable Binding binding) {
        String quoted = "'" + name.name() + "'";
        if (binding == null) {
            String advice = block.scores()
                    ? " is unknown. To score a column, use '~'. For a local, put 'let' before it."
                    : " is not a state. Set it in 'initial' to make it one, or put 'let' before it for a local.";
            throw name.error(quoted + advice + SpellChecker.suggestion(name.name(), scope.names()));
        }
        if (binding.role() == Role.STATE && block.scores()) {
            throw name.error(
                    quoted + " is a state, and '" + block.keyword() + "' cannot change one. Use 'transition'.");
        }
        if (binding.role() != Role.STATE && binding.role() != Role.LOCAL) {
            throw name.error(quoted + " is " + binding.role().words + ", so it cannot be set.");
        }
        return binding;
    }
}
