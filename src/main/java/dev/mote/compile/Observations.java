package dev.mote.compile;

import dev.mote.language.Expression;
import dev.mote.language.Statement;
import dev.mote.math.Distribution;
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

    /** Each scored column's cell, in the order in which the prologue takes them. NaN is blank. */
    private final Map<String, Real> cells = new LinkedHashMap<>();

    private final Set<String> counts = new HashSet<>();
    private Real logWeight;
    private boolean hasFactor;

    Observations(Globals globals, KernelBuilder kernel) {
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

    void factor(Statement.Factor factor) {
        Real value = evaluator.number(factor.value());
        hasFactor = true;
        add(value, new Phrase(factor.position(), "factor {}", List.of(value)));
    }

    void score(Statement.Sample sample) {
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
        add(anyPresent.select(law.distribution().logDensity(values, present), 0), phrase);

        Operand before = binding == null ? Operand.Unset.HOLE : binding.value();
        scope.declare(
                name.name(),
                Scope.Role.OBSERVATION,
                evaluator.indexing().write(before, subscripts, observed, name, true));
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

    private void add(Real term, Phrase phrase) {
        watch.noteTerm(watch.note(term, phrase, ""), phrase);
        watch.require(term.below(Double.POSITIVE_INFINITY), phrase, "the weight is infinite", List.of(term));
        logWeight = logWeight.plus(term);
        evaluator.charge(1, phrase.position());
    }
}
