package dev.mote.compile.model;

import dev.mote.language.Located;
import dev.mote.math.Power;
import dev.mote.math.Rounding;
import dev.mote.program.Bool;
import dev.mote.program.Node;
import dev.mote.program.Op;
import dev.mote.program.Real;
import java.util.Iterator;
import java.util.List;

/** The language's operators, on numbers and element by element on arrays. */
record Operators(RuntimeChecks checks) {

    /** Whether a number counts as true: any but 0 does. */
    Bool truth(Real value, Located position) {
        Node node = value.node();
        if (node.op() == Op.SELECT
                && node.operand(1).isConstant(1)
                && node.operand(2).isConstant(0)) {
            return new Bool(node.operand(0));
        }
        checks.requireNumbers(List.of(value), MessageTemplate.of(position, "the condition {}", value));
        return value.is(0).not();
    }

    /** Applies any binary operator but {@code and} and {@code or}. One number goes with each element of an array. */
    Operand apply(String operator, Operand left, Operand right, Located position) {
        boolean bothArrays = left.rank() > 0 && right.rank() > 0;
        if (bothArrays && operator.equals("*") && left.rank() + right.rank() > 2) {
            throw position.error("'*' is not a matrix product. Write that with '@'.");
        }
        if (bothArrays && !left.lengths().equals(right.lengths())) {
            throw Operand.mismatch(
                    position,
                    "the left side of '" + operator + "' is " + left.described() + ", and the right side is "
                            + right.described());
        }
        if (!bothArrays) {
            return left instanceof Operand.Scalar scalar
                    ? right.map(b -> apply(operator, scalar.real(), b, position))
                    : left.map(a -> apply(operator, a, right.numbers().getFirst(), position));
        }
        Iterator<Real> rights = right.numbers().iterator();
        return left.map(a -> apply(operator, a, rights.next(), position));
    }

    Real apply(String operator, Real a, Real b, Located position) {
        MessageTemplate message = MessageTemplate.of(position, "{} " + operator + " {}", a, b);
        return switch (operator) {
            case "+" -> checks.note(a.plus(b), message);
            case "-" -> checks.note(a.minus(b), message);
            case "*" -> checks.note(a.times(b), message);
            case "/" -> checks.note(a.over(b), message);
            case "%" -> checks.note(Rounding.modulo(a, b), message);
            case "^" -> checks.note(Power.pow(a, b), message);
            default -> {
                checks.requireNumbers(message.values(), message);
                yield compare(operator, a, b).select(1, 0);
            }
        };
    }

    /** One of two operands of one shape, element by element. */
    static Operand select(Bool condition, Operand ifTrue, Operand ifFalse) {
        Iterator<Real> others = ifFalse.numbers().iterator();
        return ifTrue.map(number -> condition.select(number, others.next()));
    }

    private static Bool compare(String operator, Real a, Real b) {
        return switch (operator) {
            case "<" -> a.below(b);
            case "<=" -> a.atMost(b);
            case ">" -> a.above(b);
            case ">=" -> a.atLeast(b);
            case "==" -> a.is(b);
            case "!=" -> a.is(b).not();
            default -> throw new IllegalArgumentException(operator);
        };
    }
}
