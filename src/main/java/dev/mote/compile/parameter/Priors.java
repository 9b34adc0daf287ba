package dev.mote.compile.parameter;

import dev.mote.InputException;
import dev.mote.compile.model.DistributionCall;
import dev.mote.compile.model.Environment;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.model.ModelParameters;
import dev.mote.language.Declaration.Parameter;
import dev.mote.language.Expression;
import dev.mote.math.Distribution;
import dev.mote.option.Options;
import dev.mote.program.Dependence;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which of a model's numbers are free: those that have a prior and are not held. It is immutable. */
public final class Priors {
    final ModelDefinition model;

    final Map<String, Double> settings;

    /** The parameters, each after those that it reads. */
    final List<Parameter> order = new ArrayList<>();

    private final List<String> names = new ArrayList<>();
    private final List<String> heldDependents = new ArrayList<>();
    private final Set<String> derived = new HashSet<>();

    /**
     * Takes the values that the user has set, and the flat names to hold.
     *
     * @throws InputException if nothing is free, a held number has no value, or priors depend on one another in a circle
     */
    public Priors(ModelDefinition model, Map<String, Double> settings, Set<String> held) {
        this.model = model;
        this.settings = settings;
        Environment env = new Environment(model.syntax);
        env.declareParameters(env.graph::varyingReal);
        for (Parameter parameter : model.syntax.parameters) {
            elementsOf(parameter).forEach(element -> classify(parameter, element, held));
        }
        if (names.isEmpty() && held.isEmpty()) {
            throw new InputException(
                    "No parameter of " + model.name()
                            + " has a prior, so there is nothing to estimate. Give one as in: param noise = 1 ~ half_normal(10)");
        }
        if (names.isEmpty()) {
            throw new InputException("Every parameter that has a prior is held by " + Options.FIX
                    + ", so there is nothing to estimate.");
        }
        sortTopologically(env);
        model.syntax.parameters.forEach(parameter -> findHeldDependent(parameter, env));
    }

    /** The parameters that are held, in whole or in part, though their priors tie them to free ones. */
    public List<String> heldDependents() {
        return Collections.unmodifiableList(heldDependents);
    }

    /** The free numbers' flat names, in the model's order. */
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    public int dimension() {
        return names.size();
    }

    /** All the parameters, as a prologue takes them. Those that a {@link PriorCompiler} will bind are 0. */
    double[] fixedValues() {
        return model.parameters().names().stream()
                .mapToDouble(name -> settings.getOrDefault(name, 0.0))
                .toArray();
    }

    /** Whether a number is computed as the model's text says, perhaps from free ones. */
    boolean isDerived(String element) {
        return derived.contains(element);
    }

    private List<String> elementsOf(Parameter parameter) {
        return model.parameters().elementsOf(parameter);
    }

    private void classify(Parameter parameter, String element, Set<String> held) {
        if (parameter.prior() != null && !held.contains(element)) {
            names.add(element);
        } else if (!settings.containsKey(element)) {
            if (parameter.value() == null) {
                throw parameter.error(
                        "'" + element + "' is held but has no value." + ModelParameters.adviseSetting(element));
            }
            derived.add(element);
        }
    }

    private void findHeldDependent(Parameter parameter, Environment env) {
        Expression prior = parameter.prior();
        List<String> elements = elementsOf(parameter);
        if (prior == null || names.containsAll(elements)) {
            return;
        }
        DistributionCall call = env.evaluator.toScore(prior);
        List<Real> all = env.parameterValues();
        List<Real> free =
                Lists.map(names, name -> all.get(model.parameters().names().indexOf(name)));
        boolean isJoint = call.distribution().parts().getFirst().length() > 0 && !Collections.disjoint(elements, names);
        if (isJoint || Dependence.exists(call.arguments(), free)) {
            heldDependents.add(parameter.id());
        }
    }

    private void sortTopologically(Environment env) {
        List<Parameter> waiting = new ArrayList<>(model.syntax.parameters);
        List<List<Real>> reads = Lists.map(waiting, parameter -> readBy(parameter, env));
        Set<Real> known = new HashSet<>();
        while (!waiting.isEmpty()) {
            int next = 0;
            while (next < waiting.size() && !known.containsAll(reads.get(next))) {
                next++;
            }
            if (next == waiting.size()) {
                Expression.Name name = waiting.getFirst().name();
                throw name.error("the prior of '" + name.name()
                        + "' rests on parameters that depend on one another in a circle.");
            }
            reads.remove(next);
            order.add(waiting.remove(next));
            known.addAll(env.valueOf(order.getLast()).numbers());
        }
    }

    private List<Real> readBy(Parameter parameter, Environment env) {
        List<String> elements = elementsOf(parameter);
        List<Real> results = new ArrayList<>();
        Expression value = parameter.value();
        if (value != null && !Collections.disjoint(elements, derived)) {
            results.addAll(env.evaluator.value(value).numbers());
        }
        Expression prior = parameter.prior();
        if (prior != null && !Collections.disjoint(elements, names)) {
            Distribution distribution = env.density(prior);
            results.add(
                    distribution.logDensity(Collections.nCopies(distribution.dimension(), env.graph.varyingReal())));
        }
        return new Dependence(results, env.parameterValues()).used();
    }
}
