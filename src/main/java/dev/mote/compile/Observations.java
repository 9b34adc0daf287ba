package dev.mote.compile;

import dev.mote.language.Expression;
import dev.mote.language.Position;
import dev.mote.language.Statement;
import dev.mote.math.Distribution;
import dev.mote.math.Draws;
import dev.mote.program.Bool;
import dev.mote.program.KernelBuilder;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Compiles what {@code observe} adds to the log-weight, and finds the columns that it scores. */
final class Observations {
    private final Scope scope;
    private final Watch watch;
    private final Evaluator evaluator;
    private final KernelBuilder kernel;
    private final Purpose purpose;

    /** Each scored column's cell, in the order in which the prologue takes them. NaN is blank. */
    private final Map<String, Real> cells = new LinkedHashMap<>();

    private final Set<String> counts = new HashSet<>();
    private Real logWeight;
    private boolean hasFactor;

    Observations(Globals globals, KernelBuilder kernel, Purpose purpose) {
        this.purpose = purpose;
        this.scope = globals.scope;
        this.watch = globals.watch;
        this.evaluator = globals.evaluator;
        this.kernel = kernel;
        logWeight = kernel.graph().constant(0);
    }

    List<String> columns() {
        return List.copyOf(cells.keySet());
    }

    /** The columns that are scored as counts. */
    Set<String> counts() {
        return Set.copyOf(counts);
    }

    /** The sum of the terms. */
    Real logWeight() {
        return logWeight;
    }

    boolean hasFactor() {
        return hasFactor;
    }

    /** In a simulation, the draw for each column. */
    List<Real> drawn() {
        return purpose == Purpose.SIMULATION ? List.copyOf(cells.values()) : List.of();
    }

    void factor(Statement.Factor factor) {
        if (purpose == Purpose.SIMULATION) {
            throw factor.position()
                    .error(
                            "a model with 'factor' cannot be simulated: a factor is a weight, and nothing can be drawn from it.");
        }
        Real value = evaluator.number(factor.value());
        hasFactor = true;
        addTerm(value, new Phrase(factor.position(), "factor {}", List.of(value)));
    }

    /** Scores some columns, or in a simulation draws them. */
    void add(Statement.Sample sample, Draws draws) {
        Expression.Name name = sample.target().name();
        Scope.Binding binding = scope.findDeclared(name.name());
        if (binding != null && binding.role() != Scope.Role.OBSERVATION) {
            throw name.position()
                    .error("'" + name.name() + "' is " + binding.role().words + ", and in 'observe' the left of '~'"
                            + " names a column of the data. Give it a name of its own, and map that with --column.");
        }
        List<Indexing.Subscript> subscripts =
                evaluator.indexing().subscripts(sample.target().indices());
        String stem = stem(name, subscripts);
        int length = length(sample.distribution());
        List<Integer> lengths = length == 0 ? List.of() : List.of(length);
        List<String> columns = Operand.columnNames(length > 0 && !subscripts.isEmpty() ? stem + "_" : stem, lengths);

        Operand value =
                purpose == Purpose.SIMULATION ? draw(sample, columns, draws) : score(sample, stem, columns, lengths);
        Operand before = binding == null ? Operand.Unset.HOLE : binding.value();
        scope.declare(
                name.name(), Scope.Role.OBSERVATION, evaluator.indexing().write(before, subscripts, value, name, true));
    }

    private Operand draw(Statement.Sample sample, List<String> columns, Draws draws) {
        Position position = sample.target().name().position();
        Laws.Law law = evaluator.laws().resolve(sample.distribution(), Distribution.Use.DRAW);
        List<Real> values = law.distribution().drawAll(draws);
        for (int i = 0; i < values.size(); i++) {
            if (cells.put(columns.get(i), watch.note(values.get(i), law.phrase(), "")) != null) {
                throw position.error("a model that scores '" + columns.get(i) + "' twice cannot be simulated.");
            }
        }
        watch.requireNumbers(values, law.phrase());
        for (Real value : values) {
            watch.require(value.isFinite(), law.phrase(), "the draw is infinite, which no data file can hold", values);
        }
        if (law.distribution().kind() == Distribution.Kind.COUNT) {
            counts.addAll(columns);
        }
        return Operand.filled(law.lengths(), values.iterator()::next, position);
    }

    private Operand score(Statement.Sample sample, String stem, List<String> columns, List<Integer> lengths) {
        Expression.Name name = sample.target().name();
        List<Real> values = new ArrayList<>();
        List<Bool> present = new ArrayList<>();
        Bool anyPresent = kernel.graph().truth(false);
        for (String column : columns) {
            values.add(cells.computeIfAbsent(column, _ -> kernel.hostReal()));
            present.add(values.getLast().isNumber());
            anyPresent = anyPresent.or(present.getLast());
        }
        Laws.Law law =
                watch.where(anyPresent, () -> evaluator.laws().resolve(sample.distribution(), Distribution.Use.SCORE));
        if (law.distribution().kind() == Distribution.Kind.COUNT) {
            counts.addAll(columns);
        }
        Operand observed = Operand.filled(lengths, values.iterator()::next, name.position());
        Phrase phrase = law.phrase().after(Phrase.labelled(name.position(), stem + " = ", observed), " under ");
        addTerm(anyPresent.select(law.distribution().logDensity(values, present), 0), phrase);
        return observed;
    }

    /** Which cells decide whether a distribution's faults count depends on its length, so that is found first. */
    private int length(Expression distribution) {
        Bool never = kernel.graph().truth(false);
        return watch.where(never, () -> evaluator.laws().resolve(distribution, Distribution.Use.SCORE))
                .distribution()
                .length();
    }

    private static String stem(Expression.Name name, List<Indexing.Subscript> subscripts) {
        StringJoiner stem = new StringJoiner("_", name.name(), "");
        for (Indexing.Subscript subscript : subscripts) {
            if (!subscript.value().isConstant()) {
                throw subscript.position().error("the index of an observation must be a constant: it names a column.");
            }
            stem.add(Integer.toString(Indexing.constant(subscript, Limits.ARRAY_SIZE, name.name())));
        }
        return stem.toString();
    }

    private void addTerm(Real term, Phrase phrase) {
        watch.noteTerm(watch.note(term, phrase, ""), phrase);
        watch.require(term.below(Double.POSITIVE_INFINITY), phrase, "the weight is infinite", List.of(term));
        logWeight = logWeight.plus(term);
        evaluator.charge(1, phrase.position());
    }
}
