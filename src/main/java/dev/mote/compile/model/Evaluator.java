package dev.mote.compile.model;

import dev.mote.language.Declaration;
import dev.mote.language.Expression;
import dev.mote.language.Located;
import dev.mote.math.Distribution.Use;
import dev.mote.program.Bool;
import dev.mote.program.Graph;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Compiles expressions into a graph, with constant folding. Loops are unrolled, and arrays become scalars. */
public final class Evaluator {
    private final Graph graph;
    private final Scope scope;
    private final RuntimeChecks checks;
    private final Operators operators;
    private final BuiltInFunctions functions;
    private final MatrixFunctions matrices;
    private final UserFunctions userFunctions;
    final Indexing indexing;
    private final DistributionResolver distributions;

    /** The states as they were when the transition began. It is empty outside one. */
    private Map<String, Operand> previous = Map.of();

    private long visits;
    private long reserved;
    private int depth;

    Evaluator(Graph graph, Scope scope, RuntimeChecks checks, Map<String, Declaration.Function> declared) {
        this.graph = graph;
        this.scope = scope;
        this.checks = checks;
        operators = new Operators(checks);
        functions = new BuiltInFunctions(checks, operators);
        matrices = new MatrixFunctions(this, checks);
        userFunctions = new UserFunctions(this, scope, declared);
        indexing = new Indexing(this, checks);
        distributions = new DistributionResolver(this, checks);
    }

    public DistributionCall toScore(Expression call) {
        return toScore(call, List.of());
    }

    /** Takes which values are present. An element's own arguments need to be valid only where it is. */
    DistributionCall toScore(Expression call, List<Bool> present) {
        return distributions.resolve(call, Use.SCORE, present);
    }

    DistributionCall toDraw(Expression call) {
        return distributions.resolve(call, Use.DRAW, List.of());
    }

    void setPrevious(Map<String, Operand> states) {
        previous = states;
    }

    public Operand value(Expression expression) {
        depth++;
        try {
            Operand value = unchargedValue(expression);
            charge(value.size(), expression);
            return value;
        } finally {
            depth--;
        }
    }

    private Operand unchargedValue(Expression expression) {
        return switch (expression) {
            case Expression.Literal literal -> new Operand.Scalar(graph.constant(literal.value()));
            case Expression.Name _, Expression.Index _ -> element(expression, false);
            case Expression.Call call -> call(call);
            case Expression.Prefix prefix -> prefix(prefix);
            case Expression.Chain chain -> chain(chain);
            case Expression.Choice choice -> choice(choice);
            case Expression.ArrayOf array -> array(array);
            case Expression.Sum sum -> sum(sum);
            case Expression.Slice slice -> throw slice.error("a slice cannot stand here. Give one number.");
        };
    }

    Real number(Expression expression) {
        return single(value(expression), expression);
    }

    static Real single(Operand value, Expression expression) {
        if (value instanceof Operand.Scalar scalar) {
            return scalar.real();
        }
        throw Operand.mismatch(
                expression,
                "one number is needed here, and this is " + value.described() + ". Pick an element with [i]");
    }

    /** A finite number that is known when the model is compiled. */
    double constant(Expression expression, String what) {
        Real real = number(expression);
        if (!real.isConstant()) {
            throw expression.error(what + " must be known when the model is compiled. Use a const.");
        }
        if (!Double.isFinite(real.value())) {
            throw expression.error(what + " must be a finite number, and this is " + real.value() + ".");
        }
        return real.value();
    }

    long wholeConstant(Expression expression, String what) {
        double value = constant(expression, what);
        if (value != Math.rint(value)) {
            throw expression.error(what + " must be a whole number, and this is " + value + ".");
        }
        return (long) value;
    }

    List<Integer> lengths(List<Expression> expressions) {
        return Lists.map(expressions, expression -> {
            long length = wholeConstant(expression, "a length");
            if (length < 1) {
                throw expression.error("a length must be at least 1.");
            }
            return (int) Math.min(length, Integer.MAX_VALUE);
        });
    }

    boolean isFunction(String name) {
        return BuiltInFunctions.exists(name) || (userFunctions.exists(name) && !DistributionResolver.exists(name));
    }

    /** Compiles something once for each value of a counter. */
    void forEach(Expression.Range range, Runnable body) {
        long last = wholeConstant(range.to(), "the end of a range");
        for (long i = wholeConstant(range.from(), "the start of a range"); i <= last; i++) {
            charge(1, range.counter());
            scope.enter();
            scope.declareLocal(
                    range.counter().name(), Scope.Role.COUNTER, new Operand.Scalar(graph.constant((double) i)));
            body.run();
            scope.leave();
        }
    }

    /** Counts work against the limits. */
    void charge(int work, Located position) {
        visits += work;
        if (visits > ModelLimits.VISITS
                || Math.max(graph.size(), checks.size() / 2) + reserved > ModelLimits.OPERATIONS) {
            throw position.error("the model is too large here: unrolled, a block may have at most "
                    + ModelLimits.OPERATIONS + " operations, from at most " + ModelLimits.VISITS + " terms.");
        }
    }

    /** Counts the operations that a distribution will add later. */
    void reserve(DistributionCall resolved, Located position) {
        reserved += 2L * resolved.arguments().size() + 20;
        charge(0, position);
    }

    /** A name with any indices. Only the part that is read has to be set. */
    private Operand element(Expression expression, boolean fromPrevious) {
        List<Expression> indices = List.of();
        Expression base = expression;
        // Brackets after a slice index the slice itself.
        while (base instanceof Expression.Index index && (indices.isEmpty() || !index.hasSlice())) {
            indices = Lists.concat(index.indices(), indices);
            base = index.array();
        }
        String name = base instanceof Expression.Name named ? named.name() : "the array";
        Scope.Binding binding = base instanceof Expression.Name named ? scope.lookUp(named) : null;
        boolean isState = binding != null && binding.role() == Scope.Role.STATE;
        if (fromPrevious && !isState) {
            throw base.error("prev takes a state, as in prev(x) or prev(x[2]).");
        }
        Operand value = binding == null ? value(base) : binding.value();
        value = fromPrevious ? Objects.requireNonNull(previous.get(name)) : value;
        boolean mayGrow = scope.isGrowing(binding);
        value = indexing.read(value, indexing.subscriptsOrSlices(indices), name, mayGrow);
        if (mayGrow && value.firstUnset().isPresent()) {
            throw expression.error(
                    "this part of '" + name + "' is read before it is " + (isState ? "set." : "scored."));
        }
        if (binding != null && binding.role() == Scope.Role.OBSERVATION) {
            MessageTemplate message = MessageTemplate.of(expression, "reading " + name);
            for (Real cell : value.numbers()) {
                checks.require(cell.isNumber(), message, "its cell is blank in this row", List.of());
            }
        }
        return value;
    }

    private Operand call(Expression.Call call) {
        if (userFunctions.exists(call.name())) {
            if (depth > ModelLimits.CALL_DEPTH) {
                throw call.error(
                        "this call nests more than " + ModelLimits.CALL_DEPTH + " deep. Name its parts with 'let'.");
            }
            return userFunctions.apply(call);
        }
        if (!BuiltInFunctions.exists(call.name())) {
            throw BuiltInFunctions.unknown(call, scope.findDeclared(call.name()) != null, userFunctions.names());
        }
        if (MatrixFunctions.NAMES.contains(call.name())) {
            return matrices.apply(call);
        }
        if (call.name().equals("prev")) {
            BuiltInFunctions.requireArguments(call, List.of("state"));
            if (previous.isEmpty()) {
                throw call.error("prev has a meaning only in 'transition'.");
            }
            return element(call.arguments().getFirst(), true);
        }
        if (call.name().equals("logpdf")) {
            return logDensity(call);
        }
        return functions.apply(call, Lists.map(call.arguments(), this::value));
    }

    private Operand logDensity(Expression.Call call) {
        BuiltInFunctions.requireArguments(call, List.of("DIST", "value"));
        DistributionCall resolved = toScore(call.arguments().get(0));
        Expression second = call.arguments().get(1);
        Operand value = value(second);
        if (!value.lengths().equals(resolved.lengths())) {
            throw Operand.mismatch(
                    second,
                    "the distribution scores " + Operand.describe(resolved.lengths()) + ", and this is "
                            + value.described());
        }
        MessageTemplate message = resolved.message().scoring(MessageTemplate.labelled(call, "logpdf of ", value));
        checks.requireNumbers(value.numbers(), message);
        return new Operand.Scalar(checks.note(resolved.distribution().logDensity(value.numbers()), message));
    }

    private Operand prefix(Expression.Prefix prefix) {
        return prefix.operator().equals("-")
                ? value(prefix.operand()).map(Real::negated)
                : new Operand.Scalar(truth(prefix.operand()).select(0, 1));
    }

    private Operand chain(Expression.Chain chain) {
        String first = chain.links().getFirst().operator();
        if (first.equals("and") || first.equals("or")) {
            return new Operand.Scalar(shortCircuit(chain, first.equals("and")).select(1, 0));
        }
        Operand result = value(chain.first());
        for (Expression.Link link : chain.links()) {
            Operand right = value(link.operand());
            result = link.operator().equals("@")
                    ? matrices.product(result, right, link)
                    : operators.apply(link.operator(), result, right, link);
            charge(result.size(), link);
        }
        return result;
    }

    /** Short-circuits: an operand that cannot change the answer cannot fault. */
    private Bool shortCircuit(Expression.Chain chain, boolean all) {
        Bool result = truth(chain.first());
        for (Expression.Link link : chain.links()) {
            Bool undecided = all ? result : result.not();
            if (undecided.isAlways(false)) {
                break;
            }
            Bool next = checks.where(undecided, () -> truth(link.operand()));
            result = all ? result.and(next) : result.or(next);
        }
        return result;
    }

    private Bool truth(Expression expression) {
        return operators.truth(number(expression), expression);
    }

    private Operand choice(Expression.Choice choice) {
        Bool condition = truth(choice.condition());
        if (condition.node().isConstant()) {
            return value(condition.isAlways(true) ? choice.ifTrue() : choice.ifFalse());
        }
        Operand ifTrue = checks.where(condition, () -> value(choice.ifTrue()));
        Operand ifFalse = checks.where(condition.not(), () -> value(choice.ifFalse()));
        if (!ifTrue.lengths().equals(ifFalse.lengths())) {
            throw Operand.mismatch(
                    choice, "'then' gives " + ifTrue.described() + ", and 'else' gives " + ifFalse.described());
        }
        return Operators.select(condition, ifTrue, ifFalse);
    }

    private Operand array(Expression.ArrayOf array) {
        List<Operand> elements = new ArrayList<>();
        for (Expression element : array.elements()) {
            Operand value = value(element);
            elements.add(value);
            if (!value.lengths().equals(elements.getFirst().lengths())) {
                String first = elements.getFirst().described();
                throw Operand.mismatch(
                        element, "the first element is " + first + ", and this one is " + value.described());
            }
        }
        return Operand.Array.of(elements, array);
    }

    private Operand sum(Expression.Sum sum) {
        Operand[] total = {new Operand.Scalar(graph.constant(0))};
        forEach(sum.range(), () -> total[0] = operators.apply("+", total[0], value(sum.term()), sum));
        return total[0];
    }
}
