package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;

/**
 * The solution X of A·X = B, by elimination with partial pivoting. Rows are exchanged by selects, which fold where A is constant.
 *
 * @param isRegular whether every pivot stands clear of the rounding errors of the terms that it was summed from
 */
public record GaussianElimination(Matrix solution, Bool isRegular) {
    private static final int SLACK_IN_EPSILONS = 4;

    /** Takes a square A. It calls {@code progress} often, which may throw to stop a graph that grows too large. */
    public static GaussianElimination of(Matrix a, Matrix b, Runnable progress) {
        int n = a.size();
        int width = n + b.row(0).size();
        // A row holds A's entries, then B's, and then for each of A's the sum of its terms' magnitudes.
        List<List<Real>> rows = new ArrayList<>(Lists.build(
                n, i -> Lists.concat(Lists.concat(a.row(i), b.row(i)), Lists.map(a.row(i), Real::abs))));
        Bool isRegular = a.at(0, 0).graph().bool(true);
        for (int k = 0; k < n; k++) {
            for (int i = k + 1; i < n; i++) {
                exchangeIfLarger(rows, k, i);
                progress.run();
            }
            Real pivot = rows.get(k).get(k);
            Real noise = rows.get(k)
                    .get(width + k)
                    .times(SLACK_IN_EPSILONS * n * pivot.format().epsilon());
            isRegular = isRegular.and(pivot.abs().above(noise));
            for (int i = k + 1; i < n; i++) {
                rows.set(i, eliminated(rows.get(i), rows.get(k), k, width));
                progress.run();
            }
        }
        List<List<Real>> x = new ArrayList<>(Lists.map(rows, row -> row.subList(n, width)));
        for (int k = n - 1; k >= 0; k--) {
            Real pivot = rows.get(k).get(k);
            x.set(k, Lists.map(x.get(k), rest -> rest.isZero() ? rest : rest.over(pivot)));
            for (int i = 0; i < k; i++) {
                x.set(i, Algebra.scaledPlus(rows.get(i).get(k).negated(), x.get(k), x.get(i)));
                progress.run();
            }
        }
        return new GaussianElimination(new Matrix(x), isRegular);
    }

    private static void exchangeIfLarger(List<List<Real>> rows, int column, int candidate) {
        List<Real> upper = rows.get(column);
        List<Real> lower = rows.get(candidate);
        if (!lower.get(column).isZero()) {
            Bool isLarger = lower.get(column).abs().above(upper.get(column).abs());
            rows.set(column, Algebra.select(isLarger, lower, upper));
            rows.set(candidate, Algebra.select(isLarger, upper, lower));
        }
    }

    private static List<Real> eliminated(List<Real> row, List<Real> pivotRow, int column, int width) {
        if (row.get(column).isZero()) {
            return row;
        }
        Real factor = row.get(column).over(pivotRow.get(column));
        return Lists.build(
                row.size(),
                j -> (j < width ? j : j - width) <= column
                        ? factor.constant(0)
                        : pivotRow.get(j).timesPlus(j < width ? factor.negated() : factor.abs(), row.get(j)));
    }
}
