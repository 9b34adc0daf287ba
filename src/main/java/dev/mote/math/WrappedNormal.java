package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Real;
import java.util.List;

/** A normal angle, less its whole turns. */
record WrappedNormal(Real mean, Real sd) implements Circular {
    /** Below this sd, six terms of the sum over turns reach float64's precision. From it on, four of its Fourier series do. */
    private static final double WIDE = 2;

    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(Requirement.number("sd", sd), Requirement.spread("sd", sd, use));
    }

    @Override
    public Real draw(Draws draws) {
        return Trigonometry.wrap(new Normal(mean, sd).draw(draws));
    }

    @Override
    public Real logDensityAt(Real distance) {
        Bool isNarrow = sd.below(WIDE);
        return isNarrow.isAlways(true) ? overTurns(distance) : isNarrow.select(overTurns(distance), fourier(distance));
    }

    /** Beside the nearest turn's term, that of k more turns is exp(−2πk(πk + d) / sd²). */
    private Real overTurns(Real distance) {
        Real rate = sd.squared().dividedInto(-2 * Math.PI).max(-sd.format().largest());
        Real back = Exponentials.exp(distance.subtractedFrom(Math.PI).max(0).times(rate));
        Real on = Exponentials.exp(distance.plus(Math.PI).times(rate));
        Real both = back.times(on);
        Real twiceBack = back.squared().times(both);
        Real others = back.plus(on)
                .plus(on.squared().times(both))
                .plus(twiceBack.times(back).fma(both.squared(), twiceBack));
        return new Normal(sd.constant(0), sd).logDensity(distance).plus(Logarithms.log1p(others));
    }

    /** (1 + 2 Σ ρ^(n²) cos nd) / 2π, with ρ = exp(−sd² / 2). */
    private Real fourier(Real distance) {
        Real twiceCosine = Trigonometry.cos(distance).times(2);
        Real before = distance.constant(2);
        Real current = twiceCosine;
        Real rho = Exponentials.exp(sd.squared().times(-0.5));
        Real step = rho;
        Real coefficient = rho;
        Real sum = current.times(rho);
        for (int n = 2; n <= 4; n++) {
            Real next = twiceCosine.fma(current, before.negated());
            before = current;
            current = next;
            step = step.times(rho.squared());
            coefficient = coefficient.times(step);
            sum = current.fma(coefficient, sum);
        }
        return Logarithms.log1p(sum).minus(2 * LogGamma.HALF_LOG_TWO_PI);
    }
}
