package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.List;
import java.util.function.BiFunction;

/** An array of independent numbers, whose distributions are of one family. */
public record IndependentElements(List<Distribution> parts) implements Distribution {

    @Override
    public Kind kind() {
        return parts.getFirst().kind();
    }

    @Override
    public int length() {
        return parts.size();
    }

    @Override
    public boolean isCircular() {
        return parts.getFirst().isCircular();
    }

    @Override
    public Support support() {
        return parts.stream().map(Distribution::support).reduce(Support::union).orElseThrow();
    }

    /** None, as each part has its own. */
    @Override
    public List<Requirement> requirements(Use use) {
        return List.of();
    }

    @Override
    public List<Real> drawAll(Draws draws) {
        return Lists.flatMap(parts, part -> part.drawAll(draws));
    }

    @Override
    public List<Real> centre() {
        return Lists.flatMap(parts, Distribution::centre);
    }

    @Override
    public Real logDensity(List<Real> values, List<Bool> present) {
        return sum(values, present, Distribution::logDensity);
    }

    @Override
    public Real logDensityOfDraw(List<Real> values, List<Bool> present) {
        return sum(values, present, Distribution::logDensityOfDraw);
    }

    private Real sum(List<Real> values, List<Bool> present, BiFunction<Distribution, List<Real>, Real> logDensity) {
        return Algebra.sum(
                values.getFirst().constant(0),
                Lists.build(
                        parts.size(),
                        i -> present.get(i).select(logDensity.apply(parts.get(i), List.of(values.get(i))), 0)));
    }
}
