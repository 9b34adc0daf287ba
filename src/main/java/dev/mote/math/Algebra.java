package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;

/** Operations on vectors of values in a graph. Known zeros cost nothing. */
public final class Algebra {
    private Algebra() {}

    public static Real sum(Real start, List<Real> terms) {
        Real sum = start;
        for (Real term : terms) {
            sum = sum.plus(term);
        }
        return sum;
    }

    /** The sum of the terms from each one on, and then 0. */
    static List<Real> suffixSums(List<Real> terms) {
        List<Real> sums = new ArrayList<>(List.of(terms.getFirst().constant(0)));
        for (Real term : terms.reversed()) {
            sums.add(sums.getLast().plus(term));
        }
        return sums.reversed();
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
        return Lists.build(a.size(), i -> a.get(i).timesPlus(factor, b.get(i)));
    }

    public static List<Real> select(Bool condition, List<Real> ifTrue, List<Real> ifFalse) {
        return Lists.build(ifTrue.size(), i -> condition.select(ifTrue.get(i), ifFalse.get(i)));
    }
}
