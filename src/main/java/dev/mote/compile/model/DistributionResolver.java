package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.language.Expression;
import dev.mote.language.Expression.Call;
import dev.mote.language.SpellChecker;
import dev.mote.math.Categorical;
import dev.mote.math.Dirichlet;
import dev.mote.math.Distribution;
import dev.mote.math.DistributionFamily;
import dev.mote.math.IndependentElements;
import dev.mote.math.Mixture;
import dev.mote.math.Multinomial;
import dev.mote.math.MultivariateNormal;
import dev.mote.math.Requirement;
import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;

/** Resolves the expression after a {@code ~} to a distribution, and adds the checks on its arguments. */
record DistributionResolver(Evaluator evaluator, RuntimeChecks checks) {
    private static final List<String> COMPOUND =
            List.of("categorical", "multinomial", "euler_multinomial", "dirichlet", "mvnormal", "mixture");

    static boolean exists(String name) {
        return DistributionFamily.NAMES.contains(name) || COMPOUND.contains(name);
    }

    DistributionCall resolve(Expression expression, Distribution.Use use, List<Bool> present) {
        if (!(expression instanceof Call call) || evaluator.isFunction(call.name())) {
            throw expression.error("expected a distribution, such as normal(0, 1). To give a name a value, use '='.");
        }
        DistributionCall resolved =
                switch (call.name()) {
                    case "categorical" -> categorical(call);
                    case "multinomial" -> multinomial(call);
                    case "euler_multinomial" -> eulerMultinomial(call);
                    case "dirichlet" -> dirichlet(call);
                    case "mvnormal" -> multivariateNormal(call);
                    case "mixture" -> mixture(call, use);
                    default -> simple(call, use, present);
                };
        return checked(resolved, use);
    }

    private DistributionCall checked(DistributionCall resolved, Distribution.Use use) {
        for (Requirement requirement : resolved.distribution().requirements(use)) {
            checks.require(requirement.holds(), resolved.message(), requirement.text(), resolved.arguments());
        }
        evaluator.charge(resolved.arguments().size(), resolved.message());
        return resolved;
    }

    /** With arrays for arguments, it is that of each element by itself. */
    private DistributionCall simple(Call call, Distribution.Use use, List<Bool> present) {
        DistributionFamily family = DistributionFamily.named(call.name()).orElseThrow(() -> unknown(call));
        BuiltInFunctions.requireArguments(call, family.parameters());
        List<Operand> arguments = Lists.map(call.arguments(), evaluator::value);
        Operand shape = commonShape(call, arguments);
        List<List<Real>> numbers = Lists.map(arguments, Operand::numbers);
        List<Distribution> parts = new ArrayList<>();
        for (int i = 0; i < shape.size(); i++) {
            int element = i;
            List<Real> own = Lists.map(numbers, all -> all.get(all.size() == 1 ? 0 : element));
            DistributionCall part = of(family.factory().apply(own), call, Lists.map(own, Operand.Scalar::new));
            if (shape.rank() == 0) {
                return part;
            }
            checks.where(
                    present.isEmpty() ? own.getFirst().graph().bool(true) : present.get(i), () -> checked(part, use));
            parts.add(part.distribution());
        }
        DistributionCall whole = of(new IndependentElements(parts), call, arguments);
        return new DistributionCall(whole.distribution(), whole.message(), whole.arguments(), shape.lengths());
    }

    /** An argument that has the shape of all those that are arrays. */
    private static Operand commonShape(Call call, List<Operand> arguments) {
        Operand shape = arguments.getFirst();
        for (int i = 1; i < arguments.size(); i++) {
            Operand next = arguments.get(i);
            if (shape.rank() > 0 && next.rank() > 0 && !next.lengths().equals(shape.lengths())) {
                throw Operand.mismatch(
                        call.arguments().get(i),
                        "an earlier argument is " + shape.described() + ", and this one is " + next.described());
            }
            shape = shape.rank() == 0 ? next : shape;
        }
        return shape;
    }

    private DistributionCall categorical(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("[p1, p2, ...]"));
        Operand probabilities = vector(call.arguments().getFirst(), "the probabilities");
        return of(new Categorical(probabilities.numbers()), call, List.of(probabilities));
    }

    private DistributionCall multinomial(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("n", "[p1, p2, ...]"));
        Real n = evaluator.number(call.arguments().get(0));
        Operand probabilities = categories(call.arguments().get(1), "the probabilities");
        return of(Multinomial.of(n, probabilities.numbers()), call, List.of(new Operand.Scalar(n), probabilities));
    }

    private DistributionCall eulerMultinomial(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("n", "[rates]", "dt"));
        Real n = evaluator.number(call.arguments().get(0));
        Operand rates = categories(call.arguments().get(1), "the rates");
        Real dt = evaluator.number(call.arguments().get(2));
        return of(
                Multinomial.ofRates(n, rates.numbers(), dt),
                call,
                List.of(new Operand.Scalar(n), rates, new Operand.Scalar(dt)));
    }

    private DistributionCall dirichlet(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("[alpha]"));
        Operand alpha = categories(call.arguments().getFirst(), "the alphas");
        if (alpha.size() < 2) {
            throw call.error("a dirichlet needs at least two alphas.");
        }
        return of(new Dirichlet(alpha.numbers()), call, List.of(alpha));
    }

    /** An array whose every element takes a sampler of its own. */
    private Operand categories(Expression expression, String what) {
        Operand value = vector(expression, what);
        if (value.size() > ModelLimits.CATEGORIES) {
            throw expression.error(what + " are an array of " + value.size() + ", and may have at most "
                    + ModelLimits.CATEGORIES + " elements.");
        }
        return value;
    }

    private DistributionCall multivariateNormal(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("[means]", "[[covariance]]"));
        Operand mean = vector(call.arguments().get(0), "the means");
        int length = mean.size();
        if (length > ModelLimits.MVNORMAL_LENGTH) {
            throw call.error("an mvnormal may have at most " + ModelLimits.MVNORMAL_LENGTH + " elements.");
        }
        Expression second = call.arguments().get(1);
        Operand covariance = evaluator.value(second);
        if (!covariance.lengths().equals(List.of(length, length))) {
            throw Operand.mismatch(
                    second,
                    "with " + length + " means, the covariance must be " + Operand.describe(List.of(length, length))
                            + ", but it is " + covariance.described());
        }

        evaluator.charge(length * length * length / 6, call);
        return of(new MultivariateNormal(mean.numbers(), covariance.matrix()), call, List.of(mean, covariance));
    }

    private DistributionCall mixture(Call call, Distribution.Use use) {
        BuiltInFunctions.requireArguments(call, List.of("[weights]", "[DIST, DIST, ...]"));
        Operand weights = vector(call.arguments().get(0), "the weights");
        Expression second = call.arguments().get(1);
        if (!(second instanceof Expression.ArrayOf list) || list.elements().size() != weights.size()) {
            throw second.error("a mixture with " + weights.size() + " weights needs a list of as many distributions.");
        }
        List<Distribution> components = new ArrayList<>();
        List<Real> numbers = weights.numbers();
        for (Expression element : list.elements()) {
            DistributionCall component = resolve(element, use, List.of());
            if (component.distribution() instanceof IndependentElements) {
                throw element.error(
                        "in a mixture, this needs single numbers. For a choice for each element, use a 'for' loop."
                                + " For one choice for them all, use mvnormal.");
            }
            components.add(component.distribution());
            if (component.distribution().length() != components.getFirst().length()) {
                throw Operand.mismatch(element, "all parts of a mixture must have one length");
            }
            // Its sampler and density come later and all at once, so their size is counted here.
            evaluator.reserve(component, element);
        }
        MessageTemplate message = MessageTemplate.call(call, List.of(weights));
        return new DistributionCall(new Mixture(numbers, components), message, numbers);
    }

    private Operand vector(Expression expression, String what) {
        Operand value = evaluator.value(expression);
        if (value.rank() != 1) {
            throw expression.error(what + " must be an array like [a, b], not " + value.described() + ".");
        }
        return value;
    }

    private static DistributionCall of(Distribution distribution, Call call, List<Operand> arguments) {
        List<Real> numbers = Lists.flatMap(arguments, Operand::numbers);
        return new DistributionCall(distribution, MessageTemplate.call(call, arguments), numbers);
    }

    private static InputException unknown(Call call) {
        List<String> names = Lists.concat(DistributionFamily.NAMES, COMPOUND);
        return BuiltInFunctions.unknown(call, "distribution", SpellChecker.suggestion(call.name(), names), names);
    }
}
