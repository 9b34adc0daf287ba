package dev.mote.math;

import dev.mote.program.Real;
import java.util.List;

/** The distribution of e^z for a normal z. */
record LogNormal(Real meanLog, Real sdLog) implements Univariate {
    @Override
    public List<Requirement> requirements(Use use) {
        return List.of(
                Requirement.number("meanlog", meanLog),
                Requirement.number("sdlog", sdLog),
                Requirement.spread("sdlog", sdLog, use));
    }

    @Override
    public Real draw(Draws draws) {
        return Exponentials.exp(new Normal(meanLog, sdLog).draw(draws));
    }

    @Override
    public Real logDensity(Real x) {
        Real log = Logarithms.log(x);
        return Univariate.within(
                x.above(0), new Normal(meanLog, sdLog).logDensity(log).minus(log));
    }
}
