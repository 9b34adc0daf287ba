package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.List;

/**
 * The normal distribution of an array, through the Cholesky factor of its covariance. A covariance that is the same for
 * all particles is factored once per row, in float64.
 *
 * @param covariance square, and as long as the mean
 */
public record MultivariateNormal(List<Real> mean, List<List<Real>> covariance) implements Distribution {
    /** How far, as a share of the variances, rounding may leave a covariance from symmetric or semidefinite. */
    private static final int SLACK_IN_EPSILONS = 64;

    /**
     * A lower triangular factor. A direction with no variance left gives a column of zeros.
     *
     * @param semidefinite whether the factor's square is the matrix
     * @param definite whether each direction has some variance, too
     */
    private record Cholesky(List<List<Real>> rows, Bool semidefinite, Bool definite) {
        static Cholesky of(List<List<Real>> matrix) {
            List<List<Real>> rows = new ArrayList<>();
            Bool semidefinite = matrix.getFirst().getFirst().graph().truth(true);
            Bool definite = semidefinite;
            for (int i = 0; i < matrix.size(); i++) {
                List<Real> row = new ArrayList<>();
                rows.add(row);
                for (int j = 0; j <= i; j++) {
                    Real rest = lessProducts(matrix.get(i).get(j), row, rows.get(j), j);
                    Real variance = matrix.get(i).get(i);
                    Real slack = matrix.get(j).get(j).times(slack(rest));
                    if (j == i) {
                        Bool positive = rest.above(slack.over(SLACK_IN_EPSILONS));
                        semidefinite = semidefinite.and(variance.isFinite()).and(rest.atLeast(slack.negated()));
                        definite = definite.and(positive);
                        row.add(positive.select(rest.sqrt(), 0));
                    } else {
                        Real pivot = rows.get(j).get(j);
                        semidefinite = semidefinite.and(
                                pivot.above(0).or(rest.squared().atMost(slack.times(variance))));
                        row.add(isZero(rest) ? rest : pivot.above(0).select(rest.over(pivot), 0));
                    }
                }
            }
            return new Cholesky(rows, semidefinite, definite);
        }
    }

    @Override
    public int length() {
        return mean.size();
    }

    @Override
    public List<Requirement> requirements(Use use) {
        Bool symmetric = mean.getFirst().graph().truth(true);
        for (int i = 0; i < length(); i++) {
            for (int j = 0; j < i; j++) {
                Real lower = covariance.get(i).get(j);
                Real upper = covariance.get(j).get(i);
                if (lower.node() != upper.node()) {
                    Real scale = covariance
                            .get(i)
                            .get(i)
                            .abs()
                            .sqrt()
                            .times(covariance.get(j).get(j).abs().sqrt());
                    Real gap = lower.minus(upper).abs();
                    // Equal entries pass even beside an infinite or NaN variance, which has its own message.
                    symmetric = symmetric.and(gap.is(0).or(gap.atMost(scale.times(slack(gap)))));
                }
            }
        }
        Cholesky factor = Cholesky.of(covariance);
        return List.of(
                new Requirement("the covariance must be symmetric", symmetric),
                use == Use.DRAW
                        ? new Requirement("the covariance must be positive semidefinite", factor.semidefinite)
                        : new Requirement("the covariance must be positive definite", factor.definite));
    }

    @Override
    public List<Real> drawAll(Draws draws) {
        List<Real> noise = new ArrayList<>();
        List<Real> values = new ArrayList<>();
        for (List<Real> row : Cholesky.of(covariance).rows) {
            noise.add(draws.next(Noise.NORMAL));
            values.add(mean.get(values.size()).minus(lessProducts(row.getFirst().constant(0), row, noise, row.size())));
        }
        return values;
    }

    @Override
    public Real logDensity(List<Real> values, List<Bool> present) {
        // An absent value gets a row of the identity and a residual of 0, which leaves the marginal of the others.
        List<List<Real>> marginal = new ArrayList<>();
        for (int i = 0; i < length(); i++) {
            List<Real> row = new ArrayList<>();
            for (int j = 0; j <= i; j++) {
                row.add(present.get(i)
                        .and(present.get(j))
                        .select(covariance.get(i).get(j), i == j ? 1 : 0));
            }
            marginal.add(row);
        }
        List<Real> whitened = new ArrayList<>();
        Real constant = mean.getFirst().constant(0);
        Real squares = constant;
        for (List<Real> row : Cholesky.of(marginal).rows) {
            int i = whitened.size();
            Real residual = present.get(i).select(values.get(i).minus(mean.get(i)), 0);
            whitened.add(
                    lessProducts(residual, row, whitened, i).times(row.get(i).into(1)));
            squares = whitened.get(i).fma(whitened.get(i), squares);
            constant = constant.minus(Logarithms.log(row.get(i)))
                    .minus(present.get(i).select(LogGamma.HALF_LOG_TWO_PI, 0));
        }
        return squares.fma(-0.5, constant);
    }

    /** start − Σ a·b over the first few pairs. Known zeros cost nothing, so a banded covariance stays cheap. */
    private static Real lessProducts(Real start, List<Real> a, List<Real> b, int count) {
        Real rest = start;
        for (int k = 0; k < count; k++) {
            if (!isZero(a.get(k)) && !isZero(b.get(k))) {
                rest = a.get(k).negated().fma(b.get(k), rest);
            }
        }
        return rest;
    }

    private static boolean isZero(Real value) {
        return value.isConstant() && value.value() == 0;
    }

    private static double slack(Real value) {
        return SLACK_IN_EPSILONS * value.node().type().epsilon();
    }
}
