package dev.mote.filter;

import dev.mote.Precision;
import dev.mote.compile.CompiledModel;
import dev.mote.compile.StateKinds;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Warns, once for each name, when numbers outrun their format. */
final class RangeWatch {
    /** Float32 holds every whole number up to this one. */
    private static final double LARGEST_COUNT = 0x1p24;

    /** A state's sd should span at least this many steps of its rounding. */
    private static final double FEWEST_STEPS = 10;

    /** Below this ESS, a small spread is the weights' doing. */
    private static final double FEWEST_PARTICLES = 10;

    /** A count's particles reach about this many sds from their mean. */
    private static final double REACH = 4;

    /** Moments cost time, so a run that does not need them takes them at one row in this many. */
    private static final int PERIOD = 16;

    private static final String REMEDY = " Use --precision 64";

    private final CompiledModel.Facts facts;
    private final boolean isNarrow;
    private final StateKinds kinds;
    private final Consumer<String> notes;
    private final Set<String> warned = new HashSet<>();

    RangeWatch(CompiledModel compiled, Consumer<String> notes) {
        facts = compiled.facts();
        isNarrow = compiled.precision() == Precision.FLOAT32;
        kinds = isNarrow ? compiled.stateKinds() : new StateKinds(new BitSet(), new BitSet());
        this.notes = notes;
    }

    boolean wantsMoments(long row) {
        return isNarrow && (row % PERIOD == 0 || row == 1);
    }

    void check(Reading reading, String timeName) {
        double[] observations = reading.row().observations();
        for (int i = 0; isNarrow && i < observations.length; i++) {
            if (observations[i] > LARGEST_COUNT
                    && facts.countObservations().contains(facts.observations().get(i))) {
                tooLarge(
                        facts.observations().get(i),
                        timeName + " " + reading.row().label());
            }
        }
        for (int column = 0; column < reading.means().length; column++) {
            String name = facts.columns().get(column);
            double size = Math.abs(reading.means()[column]);
            double sd = reading.sds()[column];
            if (!Double.isFinite(size + sd)) {
                warn(
                        name,
                        "At " + timeName + " " + reading.row().label() + ", '" + name
                                + "' is infinite or too large for a mean and an sd." + (isNarrow ? REMEDY + "." : ""));
            } else if (kinds.counts().get(column) && size + REACH * sd > LARGEST_COUNT) {
                tooLarge(name, timeName + " " + reading.row().label());
            } else if (kinds.diffusing().get(column)
                    && reading.ess() > FEWEST_PARTICLES
                    && size > 0
                    && sd < FEWEST_STEPS * Math.ulp((float) size)) {
                warn(
                        name,
                        "At " + timeName + " " + reading.row().label() + ", the spread of '" + name + "' (sd "
                                + (float) sd
                                + ") sinks into the rounding of float32, whose numbers near "
                                + (float) reading.means()[column] + " are "
                                + Math.ulp((float) size) + " apart." + REMEDY
                                + ", or measure it from a nearer origin.");
            }
        }
    }

    private void tooLarge(String name, String where) {
        warn(
                name,
                "At " + where + ", the count '" + name
                        + "' passes 2^24 = 16777216, beyond which float32 skips whole numbers." + REMEDY + ".");
    }

    private void warn(String name, String warning) {
        if (warned.add(name)) {
            notes.accept(warning);
        }
    }
}
