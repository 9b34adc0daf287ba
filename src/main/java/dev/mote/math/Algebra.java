package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Graph;
import dev.mote.program.Real;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Small vectors and matrices of values in a graph. A matrix is a list of rows. Known zeros cost nothing. */
public final class Algebra {
    private Algebra() {}

    public static <T> List<T> each(int count, IntFunction<T> element) {
        return IntStream.range(0, count).mapToObj(element).toList();
    }

    /** start + Σ a·b. */
    public static Real dot(List<Real> a, List<Real> b, Real start) {
        Real sum = start;
        for (int i = 0; i < a.size(); i++) {
            sum = a.get(i).timesPlus(b.get(i), sum);
        }
        return sum;
    }

    /** Σ a·b, of at least one pair. */
    public static Real dot(List<Real> a, List<Real> b) {
        return dot(a, b, a.getFirst().constant(0));
    }

    /** factor·a + b. */
    public static List<Real> scaledPlus(Real factor, List<Real> a, List<Real> b) {
        return each(a.size(), i -> a.get(i).timesPlus(factor, b.get(i)));
    }

    public static List<Real> times(List<List<Real>> matrix, List<Real> vector) {
        return matrix.stream().map(row -> dot(row, vector)).toList();
    }

    /** A symmetric matrix, from each entry (i, j) of its lower triangle. */
    public static List<List<Real>> symmetric(int size, BiFunction<Integer, Integer, Real> entry) {
        List<List<Real>> lower = each(size, i -> each(i + 1, j -> entry.apply(i, j)));
        return each(size, i -> each(size, j -> lower.get(Math.max(i, j)).get(Math.min(i, j))));
    }

    /** I + A·Aᵀ. */
    public static List<List<Real>> identityPlusSquare(List<List<Real>> a, Graph graph) {
        return symmetric(a.size(), (i, j) -> dot(a.get(i), a.get(j), graph.constant(i.equals(j) ? 1 : 0)));
    }

    public static List<Real> select(Bool condition, List<Real> ifTrue, List<Real> ifFalse) {
        return each(ifTrue.size(), i -> condition.select(ifTrue.get(i), ifFalse.get(i)));
    }
}
