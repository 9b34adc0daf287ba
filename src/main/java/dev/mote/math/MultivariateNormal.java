package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The multivariate normal, by a Cholesky factor. A covariance that all particles share is factored once, in float64.
 */
public record MultivariateNormal(List<Real> mean, Matrix covariance) implements Distribution {

    @Override
    public int length() {
        return mean.size();
    }

    @Override
    public List<Requirement> requirements(Use use) {
        Bool symmetric = Cholesky.isSymmetric(covariance);
        Cholesky factor = Cholesky.of(covariance);
        return List.of(
                new Requirement("the covariance must be symmetric", symmetric),
                use == Use.DRAW
                        ? new Requirement("the covariance must be positive semidefinite", factor.semidefinite())
                        : new Requirement("the covariance must be positive definite", factor.definite()));
    }

    @Override
    public List<Real> drawAll(Draws draws) {
        return Cholesky.of(covariance).affine(mean, Lists.build(length(), _ -> draws.gaussian()));
    }

    @Override
    public List<Real> centre() {
        return mean;
    }

    @Override
    public Real logDensity(List<Real> values, List<Bool> present) {
        GaussianTerms parts =
                gaussian(values, present, UnaryOperator.identity()).orElseThrow();
        return Algebra.dot(parts.residuals(), parts.residuals()).fma(-0.5, parts.constant());
    }

    /** An absent value gets a row of the identity and a residual of 0, which leaves the marginal of the others. */
    @Override
    public Optional<GaussianTerms> gaussian(List<Real> values, List<Bool> present, UnaryOperator<Real> spread) {
        Cholesky marginal = Cholesky.of(Matrix.symmetric(length(), (i, j) -> {
            Bool both = present.get(i).and(present.get(j));
            return both.select(spread.apply(covariance.at(i, j)), i == j ? 1 : 0);
        }));
        Real constant = marginal.logDeterminant().negated();
        for (Bool counts : present) {
            constant = constant.minus(counts.select(LogGamma.HALF_LOG_TWO_PI, 0));
        }
        List<Real> distances =
                Lists.build(length(), i -> present.get(i).select(values.get(i).minus(mean.get(i)), 0));
        return Optional.of(new GaussianTerms(marginal.solve(distances), constant));
    }
}
