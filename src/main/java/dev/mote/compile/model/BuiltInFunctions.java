package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.language.Expression.Call;
import dev.mote.language.SpellChecker;
import dev.mote.math.ErrorFunction;
import dev.mote.math.Exponentials;
import dev.mote.math.LogGamma;
import dev.mote.math.Logarithms;
import dev.mote.math.Rounding;
import dev.mote.math.Trigonometry;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/** The language's functions of numbers. A function of one argument applies to each element of an array. */
record BuiltInFunctions(RuntimeChecks checks, Operators operators) {
    private static final List<String> UNARY =
            List.of(("exp log log10 log1p expm1 sqrt abs sign floor ceil round sin cos tan asin acos atan wrap tanh"
                            + " logit inv_logit softplus lgamma erf erfc")
                    .split(" "));

    private static final List<String> OTHERS =
            List.of("min", "max", "clamp", "atan2", "hypot", "sum", "logsumexp", "logpdf", "prev");

    /** What other languages call things. */
    private static final Map<String, String> HINTS = Map.of(
            "pow", "A power is written x^y.",
            "ln", "The natural logarithm is 'log'.",
            "ifelse", "A choice is written: if C then A else B.",
            "sigmoid", "Did you mean 'inv_logit'?",
            "expit", "Did you mean 'inv_logit'?",
            "ceiling", "Did you mean 'ceil'?",
            "clip", "Did you mean 'clamp'?",
            "arctan", "Did you mean 'atan'?");

    static boolean exists(String name) {
        return UNARY.contains(name) || OTHERS.contains(name) || MatrixFunctions.NAMES.contains(name);
    }

    static InputException unknown(Call call, boolean isVariable, List<String> declared) {
        String name = call.name();
        if (DistributionResolver.exists(name)) {
            return call.error(
                    "'" + name + "' is a distribution. Draw from it with '~', as in: let a ~ " + name + "(...).");
        }
        List<String> names = Lists.flatMap(List.of(declared, UNARY, OTHERS, MatrixFunctions.NAMES), group -> group);
        String advice = isVariable
                ? " An element is written " + name + "[i], and a product " + name + " * (...)."
                : HINTS.containsKey(name) ? " " + HINTS.get(name) : SpellChecker.suggestion(name, names);
        return unknown(call, "function", advice, names);
    }

    static InputException unknown(Call call, String kind, String advice, List<String> names) {
        return call.error("unknown " + kind + " '" + call.name() + "'."
                + (advice.isEmpty() ? " There are: " + String.join(", ", names) + "." : advice));
    }

    /** Refuses a call that does not have one argument for each parameter. */
    static void requireArguments(Call call, List<String> parameters) {
        int wanted = parameters.size();
        if (call.arguments().size() != wanted) {
            throw call.error(call.name() + " takes " + wanted + (wanted == 1 ? " argument" : " arguments") + ", not "
                    + call.arguments().size() + ": " + call.name() + "(" + String.join(", ", parameters)
                    + ").");
        }
    }

    Operand apply(Call call, List<Operand> arguments) {
        if (UNARY.contains(call.name())) {
            requireArguments(call, List.of("x"));
            return arguments.getFirst().map(x -> {
                MessageTemplate message = MessageTemplate.of(call, call.name() + "({})", x);
                return checks.note(unary(call.name(), x), message, remark(call.name(), x));
            });
        }
        MessageTemplate message = MessageTemplate.call(call, arguments);
        return switch (call.name()) {
            case "atan2" -> ofTwo(call, arguments, List.of("y", "x"), Trigonometry::atan2);
            case "hypot" -> ofTwo(call, arguments, List.of("a", "b"), Trigonometry::hypot);
            case "clamp" -> clamp(call, arguments, message);
            default -> new Operand.Scalar(reduce(call, arguments, message));
        };
    }

    private static Operand ofTwo(
            Call call, List<Operand> arguments, List<String> parameters, BinaryOperator<Real> function) {
        requireArguments(call, parameters);
        return new Operand.Scalar(function.apply(single(call, arguments, 0), single(call, arguments, 1)));
    }

    /** The value may be an array. */
    private Operand clamp(Call call, List<Operand> arguments, MessageTemplate message) {
        requireArguments(call, List.of("x", "low", "high"));
        Real low = single(call, arguments, 1);
        Real high = single(call, arguments, 2);
        checks.require(low.atMost(high), message, "low must not be above high", List.of(low, high));
        return arguments.getFirst().map(x -> x.max(low).min(high));
    }

    private static Real single(Call call, List<Operand> arguments, int index) {
        return Evaluator.single(arguments.get(index), call.arguments().get(index));
    }

    /** The min, max, logsumexp or sum of one array, or any but the sum of several numbers. */
    private Real reduce(Call call, List<Operand> arguments, MessageTemplate message) {
        boolean isSum = call.name().equals("sum");
        List<Real> numbers = new ArrayList<>();
        if (arguments.size() == 1 && arguments.getFirst().rank() > 0) {
            numbers.addAll(arguments.getFirst().numbers());
        } else if (isSum) {
            throw call.error("a sum is written sum(i in 1..n, EXPR), or sum(ARRAY).");
        } else {
            if (arguments.size() < 2) {
                requireArguments(call, List.of("a", "b"));
            }
            for (int i = 0; i < arguments.size(); i++) {
                numbers.add(single(call, arguments, i));
            }
        }
        if (call.name().equals("logsumexp")) {
            return Exponentials.logSumExp(numbers);
        }
        if (!isSum) {
            checks.requireNumbers(numbers, message);
        }
        Real result = numbers.getFirst();
        for (Real number : numbers.subList(1, numbers.size())) {
            result = switch (call.name()) {
                case "min" -> result.min(number);
                case "max" -> result.max(number);
                default -> operators.apply("+", result, number, call);
            };
        }
        return result;
    }

    private static Real unary(String name, Real x) {
        return switch (name) {
            case "exp" -> Exponentials.exp(x);
            case "log" -> Logarithms.log(x);
            case "log10" -> Logarithms.log10(x);
            case "log1p" -> Logarithms.log1p(x);
            case "expm1" -> Exponentials.expm1(x);
            case "sqrt" -> x.sqrt();
            case "abs" -> x.abs();
            case "sign" -> Rounding.sign(x);
            case "ceil" -> Rounding.ceil(x);
            case "floor" -> Rounding.floor(x);
            case "round" -> Rounding.round(x);
            case "sin" -> Trigonometry.sin(x);
            case "cos" -> Trigonometry.cos(x);
            case "tan" -> Trigonometry.tan(x);
            case "asin" -> Trigonometry.asin(x);
            case "acos" -> Trigonometry.acos(x);
            case "atan" -> Trigonometry.atan(x);
            case "wrap" -> Trigonometry.wrap(x);
            case "tanh" -> Exponentials.tanh(x);
            case "logit" -> Logarithms.logit(x);
            case "inv_logit" -> Exponentials.inverseLogit(x);
            case "softplus" -> Exponentials.softplus(x);
            case "erf" -> ErrorFunction.erf(x);
            case "erfc" -> ErrorFunction.erfc(x);
            case "lgamma" -> LogGamma.lgamma(x);
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static String remark(String name, Real x) {
        long largest = (long) Trigonometry.largestAngle(x.node().type());
        return List.of("sin", "cos", "tan", "wrap").contains(name)
                ? ": an angle may be at most " + largest + " in this precision"
                : "";
    }
}
