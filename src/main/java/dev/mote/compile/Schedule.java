package dev.mote.compile;

import dev.mote.InputException;
import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Works out the passes that take a filter from one row to the next, with their uniforms. One thread owns it. */
public final class Schedule {
    /** A gap may pass a whole number of sub-steps by this share, from round-off, without getting one more. */
    private static final double ROUND_OFF = 0x1p-26;

    /** The row's number is one word of the generator's counter. */
    private static final long MOST_ROWS = 1L << 32;

    private final CheckedModel model;
    private final Prologue initial;
    private final Prologue transition;
    private final Prologue observe;
    private final double[] parameters;
    private final long seed;

    private long row;
    private double time;

    /**
     * What the kernels are told of a row.
     *
     * @param label the time as a message should name it
     * @param observations NaN where blank
     */
    public record Cells(String label, double time, double[] inputs, double[] observations) {}

    private record Prologue(Kernel kernel, Interpreter interpreter) {
        Prologue(Kernel kernel) {
            this(kernel, new Interpreter(kernel.prologue()));
        }
    }

    public Schedule(CheckedModel model, CompiledModel compiled, double[] parameters, long seed) {
        this.model = model;
        this.parameters = parameters.clone();
        this.seed = seed;
        List<Kernel> kernels = compiled.kernels();
        initial = new Prologue(kernels.get(0));
        transition = new Prologue(kernels.get(1));
        observe = new Prologue(kernels.get(2));
    }

    /** The passes for the next row. A refusal leaves the schedule as it was. */
    public List<Pass> next(Cells cells) {
        if (row == MOST_ROWS) {
            throw new InputException("A filter can take at most " + MOST_ROWS + " rows.");
        }
        List<Pass> passes = new ArrayList<>();
        double from = row == 0 ? startTime(cells) : time;
        double gap = cells.time - from;
        if (row == 0) {
            add(passes, initial, from, 0, cells);
        }
        if (model.longestSubStep().isPresent()) {
            int steps = subSteps(from, cells);
            for (int step = 1; step <= steps; step++) {
                add(passes, transition, step == steps ? cells.time : from + gap * step / steps, gap / steps, cells);
            }
            add(passes, observe, cells.time, gap, cells);
        } else {
            add(passes, row == 0 && gap == 0 ? observe : transition, cells.time, gap, cells);
        }
        time = cells.time;
        row++;
        return passes;
    }

    private double startTime(Cells first) {
        double start = model.start().orElse(first.time);
        if (start > first.time) {
            throw model.outline()
                    .start()
                    .orElseThrow()
                    .position()
                    .error("the model starts after the first row, " + first.label + ", which is at time "
                            + Numbers.shown(first.time) + ". Dates count in days from the first row.");
        }
        return start;
    }

    private int subSteps(double from, Cells cells) {
        double gap = cells.time - from;
        double slack = gap * ROUND_OFF + 2 * Math.ulp(Math.max(Math.abs(from), Math.abs(cells.time)));
        double steps = Math.ceil((gap - slack) / model.longestSubStep().orElseThrow());
        if (steps <= Limits.SUB_STEPS) {
            return gap == 0 ? 0 : Math.max(1, (int) steps);
        }
        throw model.outline()
                .longestSubStep()
                .orElseThrow()
                .position()
                .error("the gap of " + Numbers.shown(gap) + " before the row at " + cells.label + " needs "
                        + Numbers.shown(steps) + " sub-steps, and the limit is " + Limits.SUB_STEPS
                        + ". Check 'start' and the units of time.");
    }

    /** Runs a prologue, whose inputs are in the order that {@link KernelCompiler} gives. */
    private void add(List<Pass> passes, Prologue prologue, double now, double elapsed, Cells cells) {
        long[] words = {seed & 0xFFFF_FFFFL, seed >>> 32, passes.size(), row};
        double[] clock = {now, elapsed, row > 0 && passes.isEmpty() ? 1 : 0};
        int count = words.length + clock.length + parameters.length + cells.inputs.length + cells.observations.length;
        long[] inputs = Arrays.copyOf(words, count);
        int next = words.length;
        for (double[] values : new double[][] {clock, parameters, cells.inputs, cells.observations}) {
            for (double value : values) {
                inputs[next++] = Type.F64.encode(value);
            }
        }
        passes.add(new Pass(prologue.kernel, List.of(Pass.Setting.of(prologue.interpreter, inputs))));
    }
}
