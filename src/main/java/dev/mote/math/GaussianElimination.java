package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;

/** Solves A·X = B by the factors P·A = L·U, with partial pivoting. Rows are exchanged by selects, which fold where A is constant. */
public final class GaussianElimination {
    private final int size;
    private final Runnable progress;

    /** In the order of P. Each holds L below the diagonal and U from it on, and then a row of B. */
    private final List<List<Real>> rows;

    /** Takes a square A. It runs {@code progress} often, which may throw to stop a graph that grows too large. */
    public GaussianElimination(Matrix a, Matrix b, Runnable progress) {
        this.progress = progress;
        size = a.size();
        rows = new ArrayList<>(Lists.build(size, i -> Lists.concat(a.row(i), b.row(i))));
        for (int k = 0; k < size; k++) {
            for (int i = k + 1; i < size; i++) {
                exchangeIfLarger(k, i);
                progress.run();
            }
            for (int i = k + 1; i < size; i++) {
                eliminate(k, i);
                progress.run();
            }
        }
    }

    public Matrix solution() {
        return substituted(Lists.map(rows, row -> row.subList(size, row.size())));
    }

    /**
     * Whether rounding alone cannot explain the determinant. The factors are exact for a matrix within n·ε·|L|·|U| of P·A, and a
     * change E moves the log-determinant by trace((L·U)⁻¹·E). The test does not depend on the units of the unknowns.
     */
    public Bool isRegular() {
        Real zero = at(0, 0).constant(0);
        Matrix inverse = substituted(
                Matrix.of(size, size, (i, j) -> zero.constant(i == j ? 1 : 0)).rows());
        Matrix lower = Matrix.of(size, size, (i, j) -> j < i ? at(i, j).abs() : zero.constant(i == j ? 1 : 0));
        Matrix upperColumns = Matrix.of(size, size, (j, i) -> j < i ? zero : at(i, j).abs());
        Bool hasPivots = zero.graph().bool(true);
        Real sensitivity = zero;
        for (int i = 0; i < size; i++) {
            hasPivots = hasPivots.and(at(i, i).abs().above(0));
            for (int j = 0; j < size; j++) {
                Real magnitude = Algebra.dot(lower.row(i), upperColumns.row(j));
                sensitivity = magnitude.timesPlus(inverse.at(j, i).abs(), sensitivity);
                progress.run();
            }
        }
        return hasPivots.and(sensitivity.below(1 / (size * zero.format().epsilon())));
    }

    /** U⁻¹·L⁻¹ times some rows. */
    private Matrix substituted(List<List<Real>> given) {
        List<List<Real>> x = new ArrayList<>(given);
        for (int k = 0; k < size; k++) {
            for (int i = k + 1; i < size; i++) {
                subtract(x, i, k);
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            Real pivot = at(k, k);
            x.set(k, Lists.map(x.get(k), rest -> rest.isZero() ? rest : rest.over(pivot)));
            for (int i = 0; i < k; i++) {
                subtract(x, i, k);
            }
        }
        return new Matrix(x);
    }

    private void subtract(List<List<Real>> x, int row, int known) {
        x.set(row, Algebra.scaledPlus(at(row, known).negated(), x.get(known), x.get(row)));
        progress.run();
    }

    private void exchangeIfLarger(int column, int candidate) {
        List<Real> upper = rows.get(column);
        List<Real> lower = rows.get(candidate);
        if (!lower.get(column).isZero()) {
            Bool isLarger = lower.get(column).abs().above(upper.get(column).abs());
            rows.set(column, Algebra.select(isLarger, lower, upper));
            rows.set(candidate, Algebra.select(isLarger, upper, lower));
        }
    }

    private void eliminate(int column, int row) {
        if (!at(row, column).isZero()) {
            List<Real> own = new ArrayList<>(rows.get(row));
            own.set(column, at(row, column).over(at(column, column)));
            for (int j = column + 1; j < size; j++) {
                own.set(j, at(column, j).timesPlus(own.get(column).negated(), own.get(j)));
            }
            rows.set(row, own);
        }
    }

    private Real at(int row, int column) {
        return rows.get(row).get(column);
    }
}
