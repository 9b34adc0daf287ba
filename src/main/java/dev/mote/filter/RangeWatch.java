package dev.mote.filter;

import dev.mote.Precision;
import dev.mote.compile.CompiledModel;
import dev.mote.compile.StateKinds;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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

    /** The rows so far whose time was later than the one before. */
    private long moves = -1;

    private double time = Double.NEGATIVE_INFINITY;

    RangeWatch(CompiledModel compiled, Consumer<String> notes) {
        facts = compiled.facts();
        isNarrow = compiled.precision() == Precision.FLOAT32;
        kinds = isNarrow ? compiled.stateKinds() : new StateKinds(new BitSet(), new BitSet(), 0);
        this.notes = notes;
    }

    boolean wantsMoments(long row) {
        return isNarrow && (row % PERIOD == 0 || row == kinds.delay());
    }

    void check(Reading reading, String timeName) {
        moves += reading.row().time() > time ? 1 : 0;
        time = reading.row().time();
        int quantities = facts.columns().size();
        for (int column = 0; column < Math.min(quantities, reading.means().length); column++) {
            checkQuantity(reading, column, timeName);
        }
        for (int i = 0; isNarrow && i < facts.observations().size(); i++) {
            // A simulation holds its observations as further columns.
            boolean isDrawn = reading.means().length > quantities;
            double value =
                    isDrawn ? reading.means()[quantities + i] : reading.row().observations()[i];
            String name = facts.observations().get(i);
            if (value > LARGEST_COUNT && facts.countObservations().contains(name)) {
                tooLarge(name, where(reading, timeName));
            }
        }
    }

    /** The warnings are left out, so that each run that meets their cause gives them. */
    void save(DataOutput out) throws IOException {
        out.writeLong(moves);
    }

    void restore(DataInput in, double lastTime) throws IOException {
        moves = in.readLong();
        time = lastTime;
    }

    private void checkQuantity(Reading reading, int column, String timeName) {
        String name = facts.columns().get(column);
        double mean = reading.means()[column];
        double size = Math.abs(mean);
        double sd = reading.sds()[column];
        // A state that starts from a fixed value has no spread until the noise reaches it.
        boolean shouldSpread = kinds.diffusing().get(column) && moves >= kinds.delay();
        if (!Double.isFinite(size + sd)) {
            warn(
                    name,
                    "At " + where(reading, timeName) + ", '" + name + "' is infinite or too large for a mean and an sd."
                            + (isNarrow ? REMEDY + "." : ""));
        } else if (kinds.counts().get(column) && size + REACH * sd > LARGEST_COUNT) {
            tooLarge(name, where(reading, timeName));
        } else if (shouldSpread
                && reading.ess() > FEWEST_PARTICLES
                && size > 0
                && sd < FEWEST_STEPS * Math.ulp((float) size)) {
            warn(
                    name,
                    "At " + where(reading, timeName) + ", the spread of '" + name + "' (sd " + (float) sd
                            + ") sinks into the rounding of float32, whose numbers near " + (float) mean + " are "
                            + Math.ulp((float) size) + " apart." + REMEDY + ", or measure it from a nearer origin.");
        }
    }

    private static String where(Reading reading, String timeName) {
        return timeName + " " + reading.row().label();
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
