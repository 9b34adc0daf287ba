package dev.mote.compile.model;

import dev.mote.language.Expression;
import dev.mote.language.Located;
import dev.mote.language.Position;
import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** Reads and writes array elements. An index that is not a constant compiles to a select over all the elements. */
record Indexing(Evaluator evaluator, RuntimeChecks checks) {
    /** An index, or the first of a slice. The length is 0 for an index. */
    record Subscript(Real value, int length, Position position) implements Located {
        /** The single indices of a slice. */
        List<Subscript> each() {
            return Lists.build(length, i -> new Subscript(value.plus(i), 0, position));
        }
    }

    List<Subscript> subscripts(List<Expression> indices) {
        return Lists.map(indices, this::subscript);
    }

    List<Subscript> subscriptsOrSlices(List<Expression> indices) {
        return Lists.map(indices, index -> index instanceof Expression.Slice slice ? slice(slice) : subscript(index));
    }

    private Subscript subscript(Expression index) {
        return new Subscript(evaluator.number(index), 0, index.position());
    }

    private Subscript slice(Expression.Slice slice) {
        long from = evaluator.wholeConstant(slice.from(), "the start of a slice");
        long to = evaluator.wholeConstant(slice.to(), "the end of a slice");
        if (to < from) {
            throw slice.error("the slice " + from + ".." + to + " is empty, and an array needs an element.");
        }
        if ((double) to - (double) from >= ModelLimits.ARRAY_SIZE) {
            throw Operand.Array.tooLarge(slice);
        }
        return new Subscript(evaluator.number(slice.from()), (int) (to - from + 1), slice.position());
    }

    /** The part that some indices pick. Those after a slice apply to each of its elements. */
    Operand read(Operand operand, List<Subscript> subscripts, String name, boolean mayGrow) {
        if (subscripts.isEmpty()) {
            return operand;
        }
        Subscript first = subscripts.getFirst();
        Function<Subscript, Operand> part = index ->
                read(element(operand, index, name, mayGrow), subscripts.subList(1, subscripts.size()), name, mayGrow);
        return first.length == 0 ? part.apply(first) : Operand.Array.of(Lists.map(first.each(), part), first);
    }

    /** One element. While an array may grow, as in {@code initial}, an element past its end is unset. */
    private Operand element(Operand operand, Subscript subscript, String name, boolean mayGrow) {
        if (operand == Operand.Unset.UNSET) {
            return operand;
        }
        List<Operand> elements = elements(operand, subscript, name);
        if (subscript.value.isConstant()) {
            int index = constant(subscript, mayGrow ? ModelLimits.ARRAY_SIZE : elements.size(), name);
            return index > elements.size() ? Operand.Unset.UNSET : elements.get(index - 1);
        }
        if (operand.firstUnset().isPresent()) {
            return Operand.Unset.UNSET;
        }
        List<Bool> matches = matches(subscript, operand, name);
        Operand picked = elements.getFirst();
        for (int i = 1; i < elements.size(); i++) {
            picked = Operators.select(matches.get(i), elements.get(i), picked);
        }
        return picked;
    }

    /** An operand with one part replaced. The part keeps its shape, once it has one. */
    Operand write(Operand operand, List<Subscript> subscripts, Operand part, Expression.Name name, boolean mayGrow) {
        if (subscripts.isEmpty()) {
            if (operand != Operand.Unset.UNSET && !operand.lengths().equals(part.lengths())) {
                throw Operand.mismatch(
                        name,
                        "this sets " + operand.described() + " of '" + name.name() + "' to " + part.described()
                                + (part.rank() == 0 ? ". To set each element, use a 'for' loop" : ""));
            }
            return part;
        }
        Subscript subscript = subscripts.getFirst();
        List<Subscript> rest = subscripts.subList(1, subscripts.size());
        if (subscript.length > 0) {
            if (!(part instanceof Operand.Array array) || array.elements().size() != subscript.length) {
                throw Operand.mismatch(
                        subscript, "this sets a slice of " + subscript.length + " to " + part.described());
            }
            Operand written = operand;
            Iterator<Operand> parts = array.elements().iterator();
            for (Subscript index : subscript.each()) {
                written = write(written, Lists.concat(List.of(index), rest), parts.next(), name, mayGrow);
            }
            return written;
        }
        List<Operand> elements =
                new ArrayList<>(operand == Operand.Unset.UNSET ? List.of() : elements(operand, subscript, name.name()));
        evaluator.charge(elements.size() / 32, name);
        if (subscript.value.isConstant()) {
            int index = constant(subscript, mayGrow ? ModelLimits.ARRAY_SIZE : elements.size(), name.name());
            int growth = Math.max(0, index - elements.size());
            evaluator.charge(growth, name);
            elements.addAll(Collections.nCopies(growth, Operand.Unset.UNSET));
            elements.set(index - 1, write(elements.get(index - 1), rest, part, name, mayGrow));
        } else if (operand.firstUnset().isPresent()) {
            throw subscript.error("set all of '" + name.name() + "' before an index that is not a constant.");
        } else {
            List<Bool> matches = matches(subscript, operand, name.name());
            for (int i = 0; i < elements.size(); i++) {
                Operand old = elements.get(i);
                elements.set(i, Operators.select(matches.get(i), write(old, rest, part, name, false), old));
            }
        }
        return Operand.Array.of(elements, name);
    }

    /** A constant index, from 1 to a length. */
    static int constant(Subscript subscript, int length, String name) {
        double index = subscript.value.value();
        if (index != Math.rint(index)) {
            throw subscript.error("an index must be a whole number, and this one is " + index + ".");
        }
        if (index < 1 || index > length) {
            String range = length == ModelLimits.ARRAY_SIZE ? "indices run" : "the indices of " + name + " run";
            throw subscript.error("the index " + NumberDisplay.format(index) + " is out of range: " + range
                    + " from 1 to " + length + ".");
        }
        return (int) index;
    }

    private List<Bool> matches(Subscript subscript, Operand array, String name) {
        evaluator.charge(array.size(), subscript);
        int length = array.lengths().getFirst();
        List<Bool> matches = new ArrayList<>();
        Bool any = subscript.value.graph().bool(false);
        for (int i = 1; i <= length; i++) {
            matches.add(subscript.value.is(i));
            any = any.or(matches.getLast());
        }
        MessageTemplate message = MessageTemplate.of(subscript, name + "[{}]", subscript.value);
        checks.require(any, message, "the index must be a whole number from 1 to " + length, message.values());
        return matches;
    }

    private static List<Operand> elements(Operand operand, Subscript subscript, String name) {
        if (operand instanceof Operand.Array array) {
            return array.elements();
        }
        throw subscript.error("there is one index too many: " + name + " is one number here.");
    }
}
