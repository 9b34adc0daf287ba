package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.language.Declaration.Parameter;
import dev.mote.language.Expression;
import dev.mote.language.SpellChecker;
import dev.mote.language.SyntaxTree;
import dev.mote.option.Audience;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A model's parameters: their shapes, and their values once a user's settings are applied. */
public final class ModelParameters {
    private final SyntaxTree syntax;

    /** The flat name of each number of each parameter. */
    private final Map<String, List<String>> elements = new LinkedHashMap<>();

    ModelParameters(SyntaxTree syntax, Map<String, Operand> declared) {
        this.syntax = syntax;
        declared.forEach((name, value) -> elements.put(name, value.columnNames(name)));
    }

    /** The flat names, such as b2 for b[2]. */
    public List<String> names() {
        return Lists.flatMap(elements.values(), own -> own);
    }

    /** Every value with its name, for a message. */
    public String describe(double[] values) {
        return String.join(", ", pairs(names(), values));
    }

    public static List<String> pairs(List<String> names, double[] values) {
        return Lists.build(values.length, i -> names.get(i) + " = " + NumberDisplay.format(values[i]));
    }

    public boolean hasPrior(String element) {
        return namesWhere(parameter -> parameter.prior() != null).contains(element);
    }

    public List<String> elementsOf(Parameter parameter) {
        return elements.getOrDefault(parameter.id(), List.of());
    }

    public List<String> namesWhere(Predicate<Parameter> test) {
        return Lists.flatMap(Lists.filter(syntax.parameters, test), this::elementsOf);
    }

    /** The tuning numbers' names. They are among the {@link #names}. */
    public List<String> tunes() {
        return namesWhere(Parameter::isTune);
    }

    /**
     * Expands a setting to flat names. It names a parameter, b2 or b[2], with one value for each element or for all.
     */
    public Map<String, Double> setting(String name, double[] values) {
        String typed = Normalizer.normalize(name, Normalizer.Form.NFC).replace(" ", "");
        String flat = flattened(typed);
        List<String> covered = elements.getOrDefault(typed, names().contains(flat) ? List.of(flat) : List.of());
        if (covered.isEmpty()) {
            throw new InputException("The model has no parameter '" + name + "'." + advice(typed));
        }
        if (values.length != 1 && values.length != covered.size()) {
            throw new InputException("The parameter '" + name + "' takes " + covered.size()
                    + (covered.size() == 1 ? " value" : " values") + ", not " + values.length + ".");
        }
        Map<String, Double> setting = new HashMap<>();
        for (int i = 0; i < covered.size(); i++) {
            double value = values[values.length == 1 ? 0 : i];
            if (!Double.isFinite(value)) {
                throw new InputException("The parameter '" + name + "' must be a finite number, not " + value + ".");
            }
            setting.put(covered.get(i), value);
        }
        return setting;
    }

    /** Every value, in the order of {@link #names}. A default that reads another parameter follows its setting. */
    public double[] values(Map<String, Double> settings) {
        Environment env = new Environment(syntax);
        env.declareParameters((parameter, lengths) -> {
            Expression.Name name = parameter.name();
            Expression written = parameter.value();
            int earlierChecks = env.checks.tests.size();
            List<Real> defaults =
                    written == null ? List.of() : env.evaluator.value(written).numbers();
            List<Real> own = new ArrayList<>();
            for (String element : elementsOf(parameter)) {
                Double set = settings.get(element);
                if (set == null && defaults.isEmpty()) {
                    throw name.error("'" + element + "' has a prior but no value." + adviseSetting(element));
                }
                own.add(set != null ? env.graph.constant(set) : defaults.get(defaults.size() == 1 ? 0 : own.size()));
                if (!own.getLast().isConstant() || Double.isNaN(own.getLast().value())) {
                    throw name.error("the value of '" + element + "' does not come out as a number.");
                }
            }
            if (!settings.keySet().containsAll(elementsOf(parameter))) {
                requirePassed(env.checks.tests.subList(earlierChecks, env.checks.tests.size()));
            }
            if (parameter.isTune() && (own.size() > 1 || !(own.getFirst().value() > 0))) {
                throw name.error("the tuning number '" + name.name() + "' must be one positive number.");
            }

            return Operand.filled(lengths, own.iterator()::next, name);
        });
        return env.parameterValues().stream().mapToDouble(Real::value).toArray();
    }

    /** All the values are constants here, so a check that has not folded away has failed. */
    private static void requirePassed(List<RuntimeChecks.Check> checks) {
        if (!checks.isEmpty()) {
            RuntimeChecks.Check failed = checks.getFirst();
            String what = failed.message().filledIn(number -> NumberDisplay.format(number.value()));
            throw failed.message().error(what + ": " + failed.problem() + ".");
        }
    }

    public static String adviseSetting(String element) {
        return " Give it one with "
                + Audience.choose("--set " + element + "=VALUE.", "Model.with(\"" + element + "\", value).");
    }

    /** Such as m1_2, for m[1][2] or m[1,2]. */
    public static String flattened(String name) {
        return name.replace("][", "_").replace(",", "_").replace("[", "").replace("]", "");
    }

    private String advice(String name) {
        if (syntax.constants.stream().anyMatch(constant -> constant.id().equals(name))) {
            return " It is a const: declare it with 'param' to set it.";
        }
        String suggestion = SpellChecker.suggestion(name, elements.keySet());
        return elements.isEmpty()
                ? " It declares none."
                : suggestion + " It has: " + String.join(", ", elements.keySet()) + ".";
    }
}
