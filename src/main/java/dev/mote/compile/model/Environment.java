package dev.mote.compile.model;

import dev.mote.Precision;
import dev.mote.language.Declaration;
import dev.mote.language.Declaration.Parameter;
import dev.mote.language.Expression;
import dev.mote.language.Named;
import dev.mote.language.SyntaxTree;
import dev.mote.math.Distribution;
import dev.mote.program.Graph;
import dev.mote.program.Real;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** The scope, checks and evaluator of one graph, with a model's consts, parameters and inputs. */
public class Environment {
    public final SyntaxTree syntax;
    public final Graph graph;
    public final Scope scope = new Scope();
    public final RuntimeChecks checks;
    public final Evaluator evaluator;

    /** One for a float64 program on the host. */
    public Environment(SyntaxTree syntax) {
        this(syntax, new Graph(Precision.FLOAT64));
    }

    /** Declares the consts. */
    Environment(SyntaxTree syntax, Graph graph) {
        this.syntax = syntax;
        this.graph = graph;
        checks = new RuntimeChecks(graph);
        evaluator = new Evaluator(graph, scope, checks, syntax.functions);
        scope.declare("pi", Scope.Role.BUILT_IN, new Operand.Scalar(graph.constant(Math.PI)));
        // A model may have an inf of its own, and reading that too early must stay an error.
        if (!syntax.declares("inf")) {
            scope.declare("inf", Scope.Role.BUILT_IN, new Operand.Scalar(graph.constant(Double.POSITIVE_INFINITY)));
        }
        withholdNames();
        for (Declaration.Constant constant : syntax.constants) {
            Operand value = evaluator.value(constant.value());
            for (Real number : value.numbers()) {
                if (!number.isConstant() || Double.isNaN(number.value())) {
                    throw constant.value().error("this does not come out as a number.");
                }
            }
            scope.declareNew(constant.name(), Scope.Role.CONSTANT, value);
        }
    }

    public void declareParameters(Supplier<Real> numbers) {
        declareParameters((parameter, lengths) -> Operand.filled(lengths, numbers, parameter.name()));
    }

    public Operand valueOf(Parameter parameter) {
        return scope.lookUp(parameter.name()).value();
    }

    /** The distribution that an expression calls, for scoring. */
    public Distribution density(Expression call) {
        return evaluator.toScore(call).distribution();
    }

    /** The numbers of the parameters and tuning numbers, in the order of their declaration. */
    public List<Real> parameterValues() {
        return scope.numbers(Scope.Role.PARAMETER, Scope.Role.TUNE);
    }

    /** Declares the parameters, each with the numbers that a function gives for it and its shape. */
    void declareParameters(BiFunction<Parameter, List<Integer>, Operand> values) {
        for (Parameter parameter : syntax.parameters) {
            Scope.Role role = parameter.isTune() ? Scope.Role.TUNE : Scope.Role.PARAMETER;
            scope.declareNew(parameter.name(), role, values.apply(parameter, lengths(parameter)));
        }
    }

    void declareInputs(Supplier<Real> numbers) {
        for (Declaration.Input input : syntax.inputs) {
            Expression.Name name = input.name();
            scope.declareNew(name, Scope.Role.INPUT, Operand.filled(evaluator.lengths(input.lengths()), numbers, name));
            evaluator.charge(0, name);
        }
    }

    /** Checks that each prior is a distribution that fits its parameter. One over a number serves each element. */
    void checkPriors() {
        for (Parameter parameter : syntax.parameters) {
            Expression prior = parameter.prior();
            if (prior != null) {
                DistributionCall call = evaluator.toScore(prior);
                if (!call.distribution().hasFullDimension()) {
                    throw prior.error(
                            "dirichlet cannot be a prior, as each parameter is free of the others. Write param g[n] ~ gamma(alpha, 1),"
                                    + " and use g / sum(g), which has that distribution.");
                }
                List<Integer> given = call.lengths();
                requireShape(parameter, valueOf(parameter).lengths(), given, prior);
            }
        }
    }

    private List<Integer> lengths(Parameter parameter) {
        evaluator.charge(0, parameter.name());
        List<Integer> declared = evaluator.lengths(parameter.lengths());
        Expression value = parameter.value();
        if (value == null) {
            return declared;
        }
        // A default may be replaced, so its faults count only where it is used.
        List<Integer> given =
                checks.where(graph.bool(false), () -> evaluator.value(value)).lengths();
        if (declared.isEmpty()) {
            return given;
        }
        requireShape(parameter, declared, given, value);
        return declared;
    }

    private static void requireShape(Parameter parameter, List<Integer> own, List<Integer> given, Expression at) {
        if (!given.isEmpty() && !given.equals(own)) {
            throw Operand.mismatch(
                    at,
                    "'" + parameter.id() + "' is " + Operand.describe(own) + ", and this is for "
                            + Operand.describe(given));
        }
    }

    /** Prepares the message for each name that exists, in case it is read where it has no value. */
    private void withholdNames() {
        scope.withhold("t", "has a meaning only in the blocks and in reports.");
        scope.withhold("dt", "has a meaning only where time has been crossed: not in 'initial' or a declaration.");
        withhold(
                syntax.targets("observe"),
                "is an observation, which can be read only in 'observe', after it is scored. Covariates are"
                        + " declared with 'input'.");
        withhold(syntax.reports, "is a report, which only later reports can read.");
        withhold(syntax.targets("initial"), "is a state, and is read here before it is set.");
        withhold(syntax.inputs, "is an input, which only the blocks and reports can read.");
        withhold(
                syntax.parameters,
                "is a parameter with no value here. A const cannot read one, and a parameter's value can read only"
                        + " those above it.");
        withhold(syntax.constants, "is read before its declaration. Move that up.");
    }

    private void withhold(List<? extends Named> all, String reason) {
        all.forEach(named -> scope.withhold(named.id(), reason));
    }
}
