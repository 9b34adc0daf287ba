package dev.mote.compile.model;

import dev.mote.InputException;
import dev.mote.language.Expression.Name;
import dev.mote.language.SpellChecker;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The symbol table: the names that a block can see, and the current value of each. */
public final class Scope {
    /** What a name is, in the words that messages use. */
    public enum Role {
        /** {@code t}, {@code dt}, {@code pi} and {@code inf}, which a user's own names may replace. */
        BUILT_IN("built in"),
        CONSTANT("a const"),
        PARAMETER("a parameter"),
        TUNE("a tuning number"),
        INPUT("an input"),
        STATE("a state"),
        LOCAL("a local"),
        PROPOSED("a proposed value"),
        COUNTER("a loop's counter"),
        OBSERVATION("an observation"),
        REPORT("a report");

        final String words;

        Role(String words) {
            this.words = words;
        }
    }

    /** What a name stands for. */
    public record Binding(Role role, Operand value) {}

    /** The innermost level comes first. */
    private final Deque<Map<String, Binding>> levels = new ArrayDeque<>(List.of(new LinkedHashMap<>()));

    /** For names that exist but cannot be read here, the reason. */
    private final Map<String, String> withheld = new HashMap<>();

    private @Nullable Block block;

    /** In {@code initial} a state's array may grow, and only in {@code propose} may a tuning number be read. */
    void setBlock(@Nullable Block current) {
        block = current;
    }

    /** Runs something, and then restores the names that last for the whole kernel. */
    public <T> T restoring(Supplier<T> compilation) {
        Map<String, Binding> before = new LinkedHashMap<>(levels.getLast());
        T result = compilation.get();
        levels.removeLast();
        levels.addLast(before);
        return result;
    }

    /** Compiles a function's body, which has locals of its own and sees none of its caller's. */
    <T> T withoutLocals(Supplier<T> compilation) {
        List<Map<String, Binding>> outer = List.copyOf(levels);
        levels.clear();
        levels.addAll(List.of(new LinkedHashMap<>(), outer.getLast()));
        try {
            return compilation.get();
        } finally {
            levels.clear();
            levels.addAll(outer);
        }
    }

    /** Whether a name's shape is still being found, so that parts of it may be unset. */
    boolean isGrowing(@Nullable Binding binding) {
        return binding != null
                && (binding.role == Role.OBSERVATION || (binding.role == Role.STATE && block == Block.INITIAL));
    }

    @Nullable
    Binding find(String name) {
        for (Map<String, Binding> level : levels) {
            Binding binding = level.get(name);
            if (binding != null) {
                return binding;
            }
        }
        return null;
    }

    /** What the user has declared under a name. */
    @Nullable
    Binding findDeclared(String name) {
        Binding binding = find(name);
        return binding == null || binding.role == Role.BUILT_IN ? null : binding;
    }

    Binding lookUp(Name name) {
        Binding binding = find(name.name());
        if (binding != null && binding.role == Role.TUNE && block != Block.PROPOSE) {
            throw name.error("'" + name.name()
                    + "' is a tuning number, which only 'propose' can read. A filter changes it, so"
                    + " the model itself must not depend on it.");
        }
        if (binding != null) {
            return binding;
        }
        String reason = withheld.get(name.name());
        if (reason != null) {
            throw name.error("'" + name.name() + "' " + reason);
        }
        String advice = SpellChecker.suggestion(name.name(), names());
        throw name.error("unknown name '" + name.name() + "'."
                + (advice.isEmpty() ? " Declare it with param, const, input or let." : advice));
    }

    List<String> names() {
        return Lists.flatMap(levels, level -> List.copyOf(level.keySet()));
    }

    /** Adds a name that lasts for the whole kernel. */
    public void declare(String name, Role role, Operand value) {
        // Columns follow the order of declaration, so a name must not inherit the place of the built-in it replaces.
        if (findDeclared(name) == null) {
            levels.getLast().remove(name);
        }
        levels.getLast().put(name, new Binding(role, value));
    }

    /** The same, for a name that must be new. */
    public void declareNew(Name name, Role role, Operand value) {
        Binding earlier = findDeclared(name.name());
        if (earlier != null) {
            throw taken(name, earlier);
        }
        declare(name.name(), role, value);
    }

    /** Adds a name that lasts until the innermost level is left. */
    void declareLocal(String name, Role role, Operand value) {
        levels.getFirst().put(name, new Binding(role, value));
    }

    public void update(String name, Operand value) {
        for (Map<String, Binding> level : levels) {
            if (level.computeIfPresent(name, (_, old) -> new Binding(old.role, value)) != null) {
                return;
            }
        }
    }

    /** The names in some roles, with their values, in the order of their declaration. */
    Map<String, Operand> inRole(Role... roles) {
        Map<String, Operand> found = new LinkedHashMap<>();
        levels.getLast().forEach((name, binding) -> {
            if (Arrays.asList(roles).contains(binding.role)) {
                found.put(name, binding.value);
            }
        });
        return found;
    }

    /** The numbers of all the names in some roles, in that order. */
    public List<Real> numbers(Role... roles) {
        return Lists.flatMap(inRole(roles).values(), Operand::numbers);
    }

    /** Replaces what {@link #numbers} gives. */
    public void setNumbers(List<Real> numbers, Role... roles) {
        Iterator<Real> next = numbers.iterator();
        inRole(roles).forEach((name, old) -> update(name, old.refilled(next::next)));
    }

    void withhold(String name, String reason) {
        withheld.put(name, reason);
    }

    void enter() {
        levels.addFirst(new LinkedHashMap<>());
    }

    void leave() {
        for (String name : levels.removeFirst().keySet()) {
            withhold(name, "is gone here: it lasts only to the end of the block or loop that made it.");
        }
    }

    static InputException taken(Name name, Binding earlier) {
        return name.error("'" + name.name() + "' is already " + earlier.role.words + ". Pick another name.");
    }
}
