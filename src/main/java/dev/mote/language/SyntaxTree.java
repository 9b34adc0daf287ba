package dev.mote.language;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model's declarations, sorted by kind. */
public final class SyntaxTree {
    public final List<Declaration.Constant> constants = new ArrayList<>();
    public final List<Declaration.Parameter> parameters = new ArrayList<>();
    public final List<Declaration.Input> inputs = new ArrayList<>();
    public final List<Declaration.Reset> resets = new ArrayList<>();
    public final List<Declaration.Report> reports = new ArrayList<>();

    public final Map<String, Declaration.Function> functions = new LinkedHashMap<>();

    private final ModelText text;
    private final Map<String, Declaration.Block> blocks = new HashMap<>();
    private Declaration.@Nullable Start start;

    public SyntaxTree(ModelText text) {
        this.text = text;
        for (Declaration declaration : Parser.parse(text)) {
            switch (declaration) {
                case Declaration.Constant constant -> constants.add(constant);
                case Declaration.Parameter parameter -> parameters.add(parameter);
                case Declaration.Function function -> {
                    if (functions.putIfAbsent(function.id(), function) != null) {
                        throw function.error("'" + function.id() + "' is already a function. Pick another name.");
                    }
                }
                case Declaration.Input input -> inputs.add(input);
                case Declaration.Reset reset -> resets.add(reset);
                case Declaration.Report report -> reports.add(report);
                case Declaration.Start time -> {
                    requireFirst(start == null, time.position(), "start");
                    start = time;
                }
                case Declaration.Block block ->
                    requireFirst(blocks.putIfAbsent(block.name(), block) == null, block.position(), block.name());
            }
        }
        if (blocks.isEmpty() && parameters.isEmpty()) {
            throw position("initial")
                    .error("there is no model here. One has the blocks initial { }, transition { } and observe { }.");
        }
        if (has("lookahead") && !has("initial")) {
            throw position("lookahead").error("'lookahead' needs a model with states, which 'initial' sets.");
        }
        if (has("propose") && maxSubStep().isPresent()) {
            throw position("propose").error("'propose' cannot be used with 'transition every'.");
        }
        if (has("transition") && !has("initial")) {
            throw position("transition")
                    .error("a transition needs an 'initial' block, which says what the states are.");
        }
    }

    public boolean has(String block) {
        return blocks.containsKey(block);
    }

    public Optional<Expression> start() {
        return Optional.ofNullable(start).map(Declaration.Start::time);
    }

    public Optional<Expression> maxSubStep() {
        Declaration.Block transition = blocks.get("transition");
        return Optional.ofNullable(transition == null ? null : transition.every());
    }

    /** A block's statements. A block that is left out has none. */
    public List<Statement> body(String block) {
        Declaration.Block found = blocks.get(block);
        return found == null ? List.of() : found.body();
    }

    public Position position(String block) {
        Declaration.Block found = blocks.get(block);
        return found == null ? new Position(text, 1, 1) : found.position();
    }

    /** Where a state, report, parameter or input first appears. */
    public Position declarationOf(String name) {
        return Stream.of(targets("initial"), reports, parameters, inputs)
                .<Named>flatMap(List::stream)
                .filter(named -> named.id().equals(name))
                .findFirst()
                .orElseThrow()
                .position();
    }

    /** Whether a declaration or any block's statement gives the name a meaning. */
    public boolean declares(String name) {
        Stream<Named> declared =
                Stream.of(constants, parameters, inputs, reports).flatMap(List::stream);
        return Stream.concat(declared, blocks.values().stream().flatMap(block -> targets(block.body())))
                .anyMatch(named -> named.id().equals(name));
    }

    /** The names that a block sets or scores without {@code let}. */
    public List<Statement.Target> targets(String block) {
        return targets(body(block)).filter(target -> !target.isLet()).toList();
    }

    private static Stream<Statement.Target> targets(List<Statement> statements) {
        return statements.stream().flatMap(statement -> switch (statement) {
            case Statement.Loop loop -> targets(loop.body());
            case Statement.Assign assign -> Stream.of(assign.target());
            case Statement.Sample sample -> Stream.of(sample.target());
            case Statement.Factor _ -> Stream.empty();
        });
    }

    private static void requireFirst(boolean isFirst, Position position, String keyword) {
        if (!isFirst) {
            throw position.error("a model has only one '" + keyword + "'. Merge this with the one above.");
        }
    }
}
