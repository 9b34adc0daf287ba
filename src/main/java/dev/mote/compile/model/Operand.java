package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.language.Located;
import dev.mote.math.Matrix;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The compile-time value of an expression: a scalar, or an array of scalars. No array exists at run time. */
public sealed interface Operand {
    /** One number. */
    record Scalar(Real real) implements Operand {}

    /** An element that {@code initial} has not set yet. */
    enum Unset implements Operand {
        UNSET
    }

    /** An array, with its count of numbers and its number of indices. */
    record Array(List<Operand> elements, int size, int rank) implements Operand {
        static Array of(List<Operand> elements, Located position) {
            long size = 0;
            int rank = 0;
            for (Operand element : elements) {
                size += element.size();
                rank = Math.max(rank, element.rank());
            }
            if (size > ModelLimits.ARRAY_SIZE || rank >= ModelLimits.ARRAY_RANK) {
                throw tooLarge(position);
            }
            return new Array(List.copyOf(elements), (int) size, rank + 1);
        }

        static InputException tooLarge(Located position) {
            return position.error("an array may hold at most " + ModelLimits.ARRAY_SIZE + " numbers, under at most "
                    + ModelLimits.ARRAY_RANK + " indices.");
        }
    }

    default int size() {
        return 1;
    }

    default int rank() {
        return 0;
    }

    /** An operand with the given lengths, whose numbers come from a supplier, the last index running fastest. */
    static Operand filled(List<Integer> lengths, Supplier<Real> numbers, Located position) {
        if (lengths.isEmpty()) {
            return new Scalar(numbers.get());
        }
        double size = 1;
        for (int length : lengths) {
            size *= length;
        }
        if (size > ModelLimits.ARRAY_SIZE) {
            throw Array.tooLarge(position);
        }
        List<Integer> inner = lengths.subList(1, lengths.size());
        return Array.of(Lists.build(lengths.getFirst(), _ -> filled(inner, numbers, position)), position);
    }

    static InputException mismatch(Located position, String detail) {
        return position.error("the shapes do not match: " + detail + ".");
    }

    /** The length under each index. It is empty for one number. */
    default List<Integer> lengths() {
        List<Integer> lengths = new ArrayList<>();
        for (Operand part = this; part instanceof Array array; part = array.elements.getFirst()) {
            lengths.add(array.elements.size());
        }
        return lengths;
    }

    /** The numbers that are set, in order. */
    default List<Real> numbers() {
        return switch (this) {
            case Scalar scalar -> List.of(scalar.real);
            case Array array -> Lists.flatMap(array.elements, Operand::numbers);
            case Unset _ -> List.of();
        };
    }

    /** An array of one or two indices. A vector is one column. */
    default Matrix matrix() {
        return new Matrix(Lists.map(((Array) this).elements, Operand::numbers));
    }

    /** An operand of this shape with other numbers. */
    default Operand refilled(Supplier<Real> numbers) {
        return this instanceof Array array
                ? new Array(Lists.map(array.elements, element -> element.refilled(numbers)), array.size, array.rank)
                : new Scalar(numbers.get());
    }

    default Operand map(UnaryOperator<Real> function) {
        Iterator<Real> numbers = numbers().iterator();
        return refilled(() -> function.apply(numbers.next()));
    }

    /** The first element that is not set, as in {@code [2][1]}. A row shorter than the others lacks elements too. */
    default Optional<String> firstUnset() {
        if (!(this instanceof Array array)) {
            return this == Unset.UNSET ? Optional.of("") : Optional.empty();
        }
        Operand largest = array.elements.getFirst();
        for (Operand element : array.elements) {
            largest = element.size() > largest.size() ? element : largest;
        }
        for (int i = 0; i < array.elements.size(); i++) {
            Operand element = array.elements.get(i);
            Optional<String> hole = element.firstUnset();
            if (hole.isPresent() || !element.lengths().equals(largest.lengths())) {
                return Optional.of("[" + (i + 1) + "]" + hole.orElse(""));
            }
        }
        return Optional.empty();
    }

    default String described() {
        return describe(lengths());
    }

    static String describe(List<Integer> lengths) {
        if (lengths.isEmpty()) {
            return "one number";
        }
        String sizes = String.join(" by ", Lists.map(lengths, String::valueOf));
        return lengths.size() == 1 ? "an array of " + sizes : "a " + sizes + " array";
    }

    default List<String> columnNames(String name) {
        return columnNames(name, lengths());
    }

    /** The name of each number as a column: x[2] is x2, and m[1][2] is m1_2. */
    static List<String> columnNames(String name, List<Integer> lengths) {
        List<String> names = List.of(name);
        for (int depth = 0; depth < lengths.size(); depth++) {
            String joint = depth == 0 ? "" : "_";
            int length = lengths.get(depth);
            names = Lists.flatMap(names, start -> Lists.build(length, i -> start + joint + (i + 1)));
        }
        return names;
    }
}
