package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;

/**
 * A lower triangular factor L of a symmetric matrix. A zero pivot gives a column of zeros. Known
 * zeros cost nothing, so a banded matrix stays cheap.
 *
 * @param semidefinite whether L·Lᵀ is the matrix
 * @param definite whether every pivot is positive, too
 */
public record Cholesky(List<List<Real>> rows, Bool semidefinite, Bool definite) {
    /** How far, relative to the variances, rounding may leave a matrix from symmetric or semidefinite. */
    private static final int SLACK_IN_EPSILONS = 64;

    /** Factors a matrix, of which it reads the lower triangle. */
    public static Cholesky of(Matrix matrix) {
        List<List<Real>> rows = new ArrayList<>();
        Bool semidefinite = matrix.at(0, 0).graph().bool(true);
        Bool definite = semidefinite;
        for (int i = 0; i < matrix.size(); i++) {
            List<Real> row = new ArrayList<>();
            rows.add(row);
            for (int j = 0; j <= i; j++) {
                Real rest = lessProducts(matrix.at(i, j), row, rows.get(j), j);
                Real variance = matrix.at(i, i);
                Real slack = matrix.at(j, j).times(slack(rest));
                if (j == i) {
                    Bool positive = rest.above(slack.over(SLACK_IN_EPSILONS));
                    semidefinite = semidefinite.and(variance.isFinite()).and(rest.atLeast(slack.negated()));
                    definite = definite.and(positive);
                    row.add(positive.select(rest.sqrt(), 0));
                } else {
                    Real pivot = rows.get(j).get(j);
                    semidefinite =
                            semidefinite.and(pivot.above(0).or(rest.squared().atMost(slack.times(variance))));
                    row.add(rest.isZero() ? rest : pivot.above(0).select(rest.over(pivot), 0));
                }
            }
        }
        return new Cholesky(rows, semidefinite, definite);
    }

    /** Whether a square matrix is its own transpose, but for rounding. */
    public static Bool isSymmetric(Matrix matrix) {
        Bool symmetric = matrix.at(0, 0).graph().bool(true);
        for (int i = 0; i < matrix.size(); i++) {
            for (int j = 0; j < i; j++) {
                Real lower = matrix.at(i, j);
                Real upper = matrix.at(j, i);
                if (lower.node() != upper.node()) {
                    Real scale = matrix.at(i, i)
                            .abs()
                            .sqrt()
                            .times(matrix.at(j, j).abs().sqrt());
                    Real gap = lower.minus(upper).abs();
                    // Equal entries pass even beside an infinite or NaN variance, which has its own message.
                    symmetric = symmetric.and(gap.is(0).or(gap.atMost(scale.times(slack(gap)))));
                }
            }
        }
        return symmetric;
    }

    /** centre + L·x. */
    public List<Real> affine(List<Real> centre, List<Real> x) {
        Real zero = x.getFirst().constant(0);
        return Lists.build(rows.size(), i -> centre.get(i).minus(lessProducts(zero, rows.get(i), x, i + 1)));
    }

    /** L⁻¹·b. */
    public List<Real> solve(List<Real> b) {
        List<Real> x = new ArrayList<>();
        for (List<Real> row : rows) {
            int i = x.size();
            Real rest = lessProducts(b.get(i), row, x, i);
            x.add(rest.isZero() ? rest : rest.times(row.get(i).reciprocal()));
        }
        return x;
    }

    /** L⁻ᵀ·b. */
    public List<Real> solveTransposed(List<Real> b) {
        List<Real> x = new ArrayList<>(b);
        for (int i = rows.size() - 1; i >= 0; i--) {
            x.set(i, x.get(i).times(rows.get(i).get(i).reciprocal()));
            for (int j = 0; j < i; j++) {
                x.set(j, rows.get(i).get(j).negated().timesPlus(x.get(i), x.get(j)));
            }
        }
        return x;
    }

    public Real logDeterminant() {
        Real sum = rows.getFirst().getFirst().constant(0);
        for (List<Real> row : rows) {
            sum = sum.plus(Logarithms.log(row.getLast()));
        }
        return sum;
    }

    static double slack(Real value) {
        return SLACK_IN_EPSILONS * value.node().type().epsilon();
    }

    /** start − Σ a·b over the first few pairs. */
    private static Real lessProducts(Real start, List<Real> a, List<Real> b, int count) {
        Real rest = start;
        for (int k = 0; k < count; k++) {
            rest = a.get(k).negated().timesPlus(b.get(k), rest);
        }
        return rest;
    }
}
