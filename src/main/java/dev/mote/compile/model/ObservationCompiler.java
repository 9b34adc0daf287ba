package dev.mote.compile.model;

import dev.mote.language.Expression.Name;
import dev.mote.language.Located;
import dev.mote.language.Position;
import dev.mote.language.SpellChecker;
import dev.mote.language.Statement;
import dev.mote.math.Algebra;
import dev.mote.math.Distribution;
import dev.mote.math.Draws;
import dev.mote.math.GaussianTerms;
import dev.mote.math.IndependentElements;
import dev.mote.option.Options;
import dev.mote.program.Bool;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Compiles what {@code observe} adds to the log-weight, and finds the columns that it scores. */
public final class ObservationCompiler {
    private final Environment env;
    private final RuntimeChecks checks;
    private final ObserveMode mode;
    private final Supplier<Real> nextCell;

    /** Each scored column's cell, in the order in which the prologue takes them. NaN is blank. */
    private final Map<String, Real> cells = new LinkedHashMap<>();

    private final Set<String> counts = new HashSet<>();
    private final Set<String> angles = new HashSet<>();
    private final List<Term> terms = new ArrayList<>();
    private boolean hasFactor;
    private boolean isClosed;

    /** One term of the log-weight. A {@code factor} has no distribution. */
    public record Term(
            Position position,
            Real logDensity,
            @Nullable Distribution distribution,
            List<Real> values,
            List<Bool> present)
            implements Located {
        public Optional<GaussianTerms> gaussian() {
            return gaussian(UnaryOperator.identity());
        }

        public Optional<GaussianTerms> gaussian(UnaryOperator<Real> spread) {
            return distribution == null ? Optional.empty() : distribution.gaussian(values, present, spread);
        }
    }

    ObservationCompiler(Environment env, ObserveMode mode, Supplier<Real> nextCell) {
        this.nextCell = nextCell;
        this.mode = mode;
        this.env = env;
        checks = env.checks;
    }

    List<String> columns() {
        return List.copyOf(cells.keySet());
    }

    Set<String> counts() {
        return Set.copyOf(counts);
    }

    Set<String> angles() {
        return Set.copyOf(angles);
    }

    public Real logWeight() {
        return Algebra.sum(env.graph.constant(0), Lists.map(terms, Term::logDensity));
    }

    public List<Term> terms() {
        return List.copyOf(terms);
    }

    /** Runs something, and forgets the terms that it adds. */
    <T> T forgetting(Supplier<T> compilation) {
        int before = terms.size();
        T result = compilation.get();
        terms.subList(before, terms.size()).clear();
        return result;
    }

    public List<Real> cells() {
        return List.copyOf(cells.values());
    }

    /** Whether the row adds anything to the weight. */
    public Bool anyTerm() {
        Bool any = env.graph.bool(hasFactor);
        for (Real cell : cells.values()) {
            any = any.or(cell.isNumber());
        }
        return any;
    }

    /** Refuses from now on any column that has not been scored yet. */
    public void closeColumns() {
        isClosed = true;
    }

    boolean hasFactor() {
        return hasFactor;
    }

    /** In a simulation, the draw for each column. */
    List<Real> drawn() {
        return mode == ObserveMode.SIMULATION ? List.copyOf(cells.values()) : List.of();
    }

    void factor(Statement.Factor factor) {
        if (mode == ObserveMode.SIMULATION) {
            throw factor.error(
                    "a model with 'factor' cannot be simulated: a factor is a weight, and nothing can be drawn from it.");
        }
        Real value = env.evaluator.number(factor.value());
        hasFactor = true;
        addTerm(
                new Term(factor.position(), value, null, List.of(), List.of()),
                MessageTemplate.of(factor, "factor {}", value));
    }

    /** Scores some columns, or in a simulation draws them. */
    void add(Statement.Sample sample, Draws draws) {
        Name name = sample.target().name();
        Scope.Binding binding = env.scope.findDeclared(name.name());
        if (binding != null && binding.role() != Scope.Role.OBSERVATION) {
            throw name.error("'" + name.name() + "' is " + binding.role().words + ", and in 'observe' the left of '~'"
                    + " names a column of the data. Give it a name of its own, and map that with " + Options.COLUMN
                    + ".");
        }
        List<Indexing.Subscript> subscripts =
                env.evaluator.indexing.subscripts(sample.target().indices());
        String stem = stem(name, subscripts);
        // Its faults count only if a cell is present. The cells depend on its length, so that is found unchecked.
        DistributionCall unchecked =
                checks.where(env.graph.bool(false), () -> env.evaluator.toScore(sample.distribution()));
        Distribution shape = unchecked.distribution();
        List<Integer> lengths = unchecked.lengths();
        List<String> columns =
                Operand.columnNames(lengths.isEmpty() || subscripts.isEmpty() ? stem : stem + "_", lengths);

        if (shape.kind() == Distribution.Kind.COUNT) {
            counts.addAll(columns);
        }
        if (shape.isCircular()) {
            angles.addAll(columns);
        }
        Operand value =
                mode == ObserveMode.SIMULATION ? draw(sample, columns, draws) : score(sample, stem, columns, lengths);
        Operand before = binding == null ? Operand.Unset.UNSET : binding.value();
        env.scope.declare(
                name.name(),
                Scope.Role.OBSERVATION,
                env.evaluator.indexing.write(before, subscripts, value, name, true));
    }

    private Operand draw(Statement.Sample sample, List<String> columns, Draws draws) {

        DistributionCall call = env.evaluator.toDraw(sample.distribution());
        List<Real> values = call.distribution().drawAll(draws);
        for (int i = 0; i < values.size(); i++) {
            if (cells.put(columns.get(i), checks.note(values.get(i), call.message())) != null) {
                throw sample.target().error("a model that scores '" + columns.get(i) + "' twice cannot be simulated.");
            }
        }
        checks.requireNumbers(values, call.message());
        for (Real value : values) {
            checks.require(
                    value.isFinite(), call.message(), "the draw is infinite, which no data file can hold", values);
        }

        return Operand.filled(call.lengths(), values.iterator()::next, sample.target());
    }

    private Operand score(Statement.Sample sample, String stem, List<String> columns, List<Integer> lengths) {
        Name name = sample.target().name();
        List<Real> values = new ArrayList<>();
        List<Bool> present = new ArrayList<>();
        Bool anyPresent = env.graph.bool(false);
        for (String column : columns) {
            if (isClosed && !cells.containsKey(column)) {
                throw name.error("'lookahead' can score only the columns that 'observe' does, and '" + column
                        + "' is none of them." + SpellChecker.suggestion(column, cells.keySet()));
            }
            values.add(cells.computeIfAbsent(column, _ -> nextCell.get()));
            present.add(values.getLast().isNumber());
            anyPresent = anyPresent.or(present.getLast());
        }
        DistributionCall call = checks.where(anyPresent, () -> env.evaluator.toScore(sample.distribution(), present));

        Operand observed = Operand.filled(lengths, values.iterator()::next, name);
        if (call.distribution() instanceof IndependentElements elements) {
            for (int i = 0; i < values.size(); i++) {
                Distribution part = elements.parts().get(i);
                List<Real> cell = List.of(values.get(i));
                addTerm(
                        new Term(
                                name.position(),
                                present.get(i).select(part.logDensity(cell), 0),
                                part,
                                cell,
                                List.of(present.get(i))),
                        call.message().scoring(MessageTemplate.of(name, columns.get(i) + " = {}", values.get(i))));
            }
        } else {
            MessageTemplate message = call.message().scoring(MessageTemplate.labelled(name, stem + " = ", observed));
            Real logDensity = anyPresent.select(call.distribution().logDensity(values, present), 0);
            addTerm(new Term(name.position(), logDensity, call.distribution(), values, present), message);
        }
        return observed;
    }

    private static String stem(Name name, List<Indexing.Subscript> subscripts) {
        StringJoiner stem = new StringJoiner("_", name.name(), "");
        for (Indexing.Subscript subscript : subscripts) {
            if (!subscript.value().isConstant()) {
                throw subscript.error("the index of an observation must be a constant: it names a column.");
            }
            stem.add(Integer.toString(Indexing.constant(subscript, ModelLimits.ARRAY_SIZE, name.name())));
        }
        return stem.toString();
    }

    private void addTerm(Term added, MessageTemplate message) {
        Real term = added.logDensity;
        checks.noteTerm(checks.note(term, message), message);
        checks.require(term.below(Double.POSITIVE_INFINITY), message, "the weight is infinite", List.of(term));
        terms.add(added);
        env.evaluator.charge(1, message);
    }
}
