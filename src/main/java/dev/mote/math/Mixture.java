package dev.mote.math;

import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** A mixture of components of one length, with one weight each. The weights are divided by their sum. */
public record Mixture(List<Real> weights, List<Distribution> components) implements Distribution {
    @Override
    public Kind kind() {
        return Collections.min(Lists.map(components, Distribution::kind));
    }

    @Override
    public int length() {
        return components.getFirst().length();
    }

    @Override
    public boolean isCircular() {
        return components.stream().allMatch(Distribution::isCircular);
    }

    @Override
    public boolean hasFullDimension() {
        return components.stream().allMatch(Distribution::hasFullDimension);
    }

    @Override
    public Support support() {
        return components.stream()
                .map(Distribution::support)
                .reduce(Support::union)
                .orElseThrow();
    }

    /** Those of the weights. Each component has its own. */
    @Override
    public List<Requirement> requirements(Use use) {
        Categorical choice = new Categorical(weights);
        return List.of(
                new Requirement("no weight may be negative", choice.noneNegative()),
                Requirement.positive("the sum of the weights", choice.total()));
    }

    @Override
    public List<Real> drawAll(Draws draws) {
        return choose(new Categorical(weights).draw(draws), component -> component.drawAll(draws));
    }

    @Override
    public List<Real> centre() {
        return choose(new Categorical(weights).typical(), Distribution::centre);
    }

    private List<Real> choose(Real picked, Function<Distribution, List<Real>> valuesOf) {
        List<Real> values = valuesOf.apply(components.getFirst());
        for (int component = 1; component < components.size(); component++) {
            values = Algebra.select(picked.is(component + 1), valuesOf.apply(components.get(component)), values);
        }
        return values;
    }

    @Override
    public Real logDensity(List<Real> values, List<Bool> present) {
        return mixed(component -> component.logDensity(values, present));
    }

    @Override
    public Real logDensityOfDraw(List<Real> values, List<Bool> present) {
        return mixed(component -> component.logDensityOfDraw(values, present));
    }

    private Real mixed(Function<Distribution, Real> logDensityOf) {
        Real total = new Categorical(weights).total();
        List<Real> terms = new ArrayList<>();

        for (int i = 0; i < components.size(); i++) {
            Real weight = weights.get(i);
            Real term = logDensityOf.apply(components.get(i)).plus(Logarithms.log(weight.over(total)));
            terms.add(Univariate.within(weight.above(0), term));
        }
        return Exponentials.logSumExp(terms);
    }
}
