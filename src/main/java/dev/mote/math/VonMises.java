package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import dev.mote.program.Routine;
import dev.mote.program.Type;
import java.util.List;

/**
 * The von Mises distribution, with the density exp(κ·cos(x − mean)) / 2π·I₀(κ). It is drawn by rejection from a wrapped Cauchy
 * distribution, as Best and Fisher do, in half-angles so that nothing cancels at a large κ.
 */
record VonMises(Real mean, Real kappa) implements Circular {
    private static final RejectionSampler SAMPLER =
            new RejectionSampler("von_mises", 1, List.of(Noise.UNIFORM, Noise.UNIFORM), VonMises::attempt);
    private static final Routine LOG_BESSEL = Routine.unary("log_scaled_bessel", VonMises::logScaledBessel);

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(new Requirement(
                "kappa must be finite and not negative",
                kappa.atLeast(0).and(kappa.atMost(kappa.format().largest()))));
    }

    @Override
    public Real draw(Draws draws) {
        List<Real> noise = List.of(draws.next(Noise.UNIFORM), draws.next(Noise.UNIFORM));
        return Trigonometry.wrap(SAMPLER.draw(kappa.graph().bool(true), kappa, List.of(kappa), noise, draws)
                .plus(mean));
    }

    @Override
    public Real logDensityAt(Real distance) {
        Real constant = LOG_BESSEL.apply(kappa).subtractedFrom(-2 * LogGamma.HALF_LOG_TWO_PI);
        return Trigonometry.sin(distance.times(0.5)).squared().times(-2).fma(kappa, constant);
    }

    /** log(e^−κ·I₀(κ)), from its power series or its asymptotic one. The second errs by about e^(−2κ). */
    private static Real logScaledBessel(Real kappa) {
        int limit = kappa.format() == Type.F64 ? 20 : 10;
        Real quarterSquare = kappa.min(limit).squared().times(0.25);
        Real inverse = kappa.max(limit).dividedInto(0.125);
        Real power = kappa.constant(1);
        Real asymptotic = power;
        for (int k = 2 * limit; k > 0; k--) {
            power = power.times(1.0 / (k * k)).fma(quarterSquare, 1);
            asymptotic = asymptotic.times((2.0 * k - 1) * (2 * k - 1) / k).fma(inverse, 1);
        }
        Real small = Logarithms.log(power.times(Exponentials.exp(kappa.negated())));
        return kappa.below(limit)
                .select(small, Logarithms.log(asymptotic.over(kappa.sqrt())).minus(LogGamma.HALF_LOG_TWO_PI));
    }

    /** The envelope is proportional to 1 / c, for c = offset + 2κ·sin²(θ/2), and c·e^(1 − c) is the chance of accepting. */
    private static Real attempt(Routine.Parameters inputs) {
        Real kappa = inputs.real();
        Real offset =
                kappa.squared().plus(0.25).sqrt().plus(kappa).dividedInto(0.25).plus(0.5);
        Real angle = inputs.real().minus(0.5).times(Math.PI);
        Real across = Trigonometry.sin(angle)
                .times(offset.times(0.5).over(offset.fma(0.5, kappa)).sqrt());
        Real along = Trigonometry.cos(angle).abs();
        Real c = across.squared()
                .over(along.fma(along, across.squared()))
                .times(2)
                .fma(kappa, offset);
        Bool accepts = inputs.real().atMost(c.times(Exponentials.exp(c.subtractedFrom(1))));
        return accepts.select(Trigonometry.atan2(across, along).times(2), Double.NaN);
    }
}
