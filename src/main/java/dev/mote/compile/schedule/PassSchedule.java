package dev.mote.compile.schedule;

import dev.mote.InputException;
import dev.mote.compile.model.CompiledModel;
import dev.mote.compile.model.CompiledModel.Role;
import dev.mote.compile.model.KernelCompiler;
import dev.mote.compile.model.ModelDefinition;
import dev.mote.compile.model.NumberDisplay;
import dev.mote.program.BatchPrologue;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Plans the passes that take a filter from one row to the next, with their uniforms. One thread owns it. */
public final class PassSchedule {

    /** The row's number is one word of the generator's counter. */
    private static final long MAX_ROWS = 1L << 32;

    /** The inputs before the parameters: the generator's four words, t, dt and whether to reset. */
    static final int FIRST_PARAMETER = 7;

    private final ModelDefinition model;
    private final CompiledModel compiled;
    private final Map<Role, BatchPrologue> prologues = new EnumMap<>(Role.class);
    private final int[] tuneInputs;
    private final Optional<SubSteps> subSteps;

    private double[] firstParameters = {};

    /** Each parameter's bits, for each filter or for all. */
    private long[][] parameters = {};

    private long seed;
    private long row;
    private double time;

    /**
     * A row's time as messages name it and as a number, its inputs, and its observations, which are NaN where blank.
     */
    public record RowValues(String label, double time, double[] inputs, double[] observations) {}

    public PassSchedule(ModelDefinition model, CompiledModel compiled, double[] parameters, long seed) {
        this(model, compiled, List.of(parameters.clone()), seed);
    }

    /** Takes the parameters of all the filters, or of each. */
    public PassSchedule(ModelDefinition model, CompiledModel compiled, List<double[]> parameters, long seed) {
        this.model = model;
        this.compiled = compiled;
        subSteps = model.syntax
                .maxSubStep()
                .map(every -> new SubSteps(every, model.maxSubStep().orElseThrow()));
        restart(parameters, seed);
        for (Role role : Role.values()) {
            compiled.kernel(role).ifPresent(kernel -> prologues.put(role, new BatchPrologue(kernel.prologue())));
        }
        List<String> names = model.parameters().names();
        tuneInputs = model.parameters().tunes().stream()
                .mapToInt(tune -> FIRST_PARAMETER + names.indexOf(tune))
                .toArray();
    }

    /** Goes back to before the first row, with the parameters of all the filters, or of each. */
    public void restart(List<double[]> sets, long newSeed) {
        firstParameters = sets.getFirst();
        parameters = new long[firstParameters.length][];
        Arrays.setAll(parameters, index -> RowPasses.across(sets, index));
        seed = newSeed;
        resumeAfter(0, 0);
    }

    /** Resumes after a number of rows, the last of them at a given time. */
    public void resumeAfter(long rows, double lastTime) {
        row = rows;
        time = lastTime;
    }

    /** The passes for the next row. A refusal leaves the schedule as it was. */
    public RowPasses next(RowValues cells) {
        if (row == MAX_ROWS) {
            throw new InputException("A filter can take at most " + MAX_ROWS + " rows.");
        }
        List<RowPasses.Call> calls = new ArrayList<>();
        double from = row == 0 ? startTime(cells) : time;
        double gap = cells.time - from;
        boolean moves = row > 0 || gap > 0;
        if (!moves && prologues.containsKey(Role.INITIAL_OBSERVE)) {
            add(calls, Role.INITIAL_OBSERVE, from, 0, cells);
        } else {
            if (row == 0) {
                add(calls, Role.INITIAL, from, 0, cells);
            }
            int steps = subSteps.map(own -> own.count(from, cells.time, cells.label))
                    .orElse(0);
            for (int step = 1; step <= steps; step++) {
                add(calls, Role.TRANSITION, step == steps ? cells.time : from + gap * step / steps, gap / steps, cells);
            }
            boolean isWhole = moves && model.maxSubStep().isEmpty();
            add(calls, isWhole ? Role.TRANSITION : Role.OBSERVE, cells.time, gap, cells);
        }
        List<RowPasses.Call> lookahead = new ArrayList<>();
        if (moves && prologues.containsKey(Role.LOOKAHEAD)) {
            add(lookahead, Role.LOOKAHEAD, cells.time, gap, cells);
        }
        time = cells.time;
        row++;
        return new RowPasses(calls, lookahead, tuneInputs, parameters);
    }

    /** A note, once the rows so far have given uneven steps to a transition that takes no account of their length. */
    public Optional<String> unevenStepsNote() {
        return subSteps.filter(_ -> !compiled.facts().readsElapsedTime())
                .flatMap(SubSteps::unevenness)
                .map(found ->
                        found + " 'transition' reads no dt, so it treats them all alike. Scale its rates by dt, or"
                                + " choose an 'every' that divides the gaps.");
    }

    private double startTime(RowValues first) {
        double start = model.start().orElse(first.time);
        if (start > first.time) {
            throw model.syntax
                    .start()
                    .orElseThrow()
                    .error("the model starts after the first row, " + first.label + ", which is at time "
                            + NumberDisplay.format(first.time) + ". Dates count in days from the first row.");
        }
        return start;
    }

    /** Lists a prologue's inputs, in the order that {@link KernelCompiler} gives. */
    static long[] inputs(long seed, long row, double[] clock, double[] parameters, RowValues cells) {
        long[] words = {seed & 0xFFFF_FFFFL, seed >>> 32, 0, row};
        int count = words.length + clock.length + parameters.length + cells.inputs.length + cells.observations.length;
        long[] inputs = Arrays.copyOf(words, count);
        int next = words.length;
        for (double[] values : new double[][] {clock, parameters, cells.inputs, cells.observations}) {
            for (double value : values) {
                inputs[next++] = Type.F64.encode(value);
            }
        }
        return inputs;
    }

    private void add(List<RowPasses.Call> calls, Role role, double now, double elapsed, RowValues cells) {
        double[] clock = {now, elapsed, row > 0 && calls.isEmpty() ? 1 : 0};
        BatchPrologue prologue = Objects.requireNonNull(prologues.get(role));
        long[] inputs = inputs(seed, row, clock, firstParameters, cells);
        calls.add(new RowPasses.Call(compiled.kernel(role).orElseThrow(), prologue, inputs));
    }
}
