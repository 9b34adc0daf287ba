package dev.mote.compile;

import dev.mote.program.Interpreter;
import dev.mote.program.Kernel;
import dev.mote.program.Pass;
import dev.mote.program.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The passes that take a filter to one row. */
public final class Step {
    /** Pass numbers are part of the generator's key. These keep a row's passes apart, whatever their count. */
    private static final int LOOKAHEAD_PASS = 1 << 29;

    private static final int PASSES_PER_PILOT = 1 << 17;

    private final List<Call> calls;
    private final @Nullable Call lookahead;
    private final int[] tunePlaces;
    private final List<double[]> parameters;

    /** A kernel, its prologue, and that one's inputs. */
    record Call(Kernel kernel, Interpreter prologue, long[] inputs) {
        /** The place of the pass number among the inputs. */
        static final int PASS = 2;
    }

    /**
     * One filter's tuning numbers.
     *
     * @param scored those under which the proposal scores its draws, if it does
     */
    public record Tuning(double[] drawn, double[] scored) {}

    Step(List<Call> calls, @Nullable Call lookahead, int[] tunePlaces, List<double[]> parameters) {
        this.parameters = parameters;
        this.calls = calls;
        this.lookahead = lookahead;
        this.tunePlaces = tunePlaces;
    }

    /** What runs before resampling, if anything does: at a first row {@code initial}, and then the look-ahead. */
    public List<Pass> lookahead() {
        List<Pass> passes = new ArrayList<>();
        if (lookahead != null) {
            for (int i = 0; i < early(); i++) {
                passes.add(pass(calls.get(i), i, List.of()));
            }
            passes.add(pass(lookahead, LOOKAHEAD_PASS, List.of()));
        }
        return passes;
    }

    /**
     * The passes that move and weigh the particles.
     *
     * @param pilot 0 for the draws that are kept. Each number up to 4000 gives independent ones.
     * @param tunings one for each filter, or none for the model's own numbers
     */
    public List<Pass> passes(int pilot, List<Tuning> tunings) {
        List<Pass> passes = new ArrayList<>();
        for (int i = early(); i < calls.size(); i++) {
            passes.add(pass(calls.get(i), pilot * PASSES_PER_PILOT + i, tunings));
        }
        return passes;
    }

    private int early() {
        return lookahead != null && calls.getFirst().kernel.name().equals("initial") ? 1 : 0;
    }

    private Pass pass(Call call, int number, List<Tuning> tunings) {
        List<Pass.Setting> settings = new ArrayList<>();
        for (int filter = 0; filter < Math.max(parameters.size(), tunings.size()); filter++) {
            double[] own = parameters.get(parameters.size() == 1 ? 0 : filter);
            if (filter > 0 && tunings.isEmpty() && own == parameters.get(filter - 1)) {
                settings.add(settings.getLast());
                continue;
            }
            long[] inputs = Arrays.copyOf(call.inputs, call.inputs.length + tunePlaces.length);
            inputs[Call.PASS] = number;
            for (int i = 0; i < own.length; i++) {
                inputs[Schedule.FIRST_PARAMETER + i] = Type.F64.encode(own[i]);
            }
            for (int tune = 0; tune < tunePlaces.length && !tunings.isEmpty(); tune++) {
                inputs[tunePlaces[tune]] = Type.F64.encode(tunings.get(filter).drawn[tune]);
                inputs[call.inputs.length + tune] = Type.F64.encode(tunings.get(filter).scored[tune]);
            }
            settings.add(Pass.Setting.of(call.prologue, inputs));
        }
        return new Pass(call.kernel, settings);
    }
}
