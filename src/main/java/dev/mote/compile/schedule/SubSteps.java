package dev.mote.compile.schedule;

import dev.mote.compile.model.ModelLimits;
import dev.mote.compile.model.NumberDisplay;
import dev.mote.language.Expression;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Cuts gaps into the equal steps of {@code transition every}, and notices when they are uneven. */
final class SubSteps {
    /** A gap may pass a whole number of steps by this fraction of one without getting another, as times are often rounded. */
    private static final double SLACK = 0.01;

    private final Expression declaration;
    private final double longest;
    private int firstCount;
    private double firstLength;
    private boolean countVaries;
    private boolean lengthVaries;
    private @Nullable String unevenness;

    SubSteps(Expression declaration, double longest) {
        this.declaration = declaration;
        this.longest = longest;
    }

    /** The number of steps from one time to that of a row. */
    int count(double from, double to, String label) {
        double gap = to - from;
        double slack = Math.max(SLACK * longest, 2 * Math.ulp(Math.max(Math.abs(from), Math.abs(to))));
        double steps = Math.max(1, Math.ceil((gap - slack) / longest));
        if (!(steps <= ModelLimits.SUB_STEPS)) {
            throw declaration.error(
                    "the gap of " + NumberDisplay.format(gap) + " before the row at " + label + " needs "
                            + NumberDisplay.format(steps) + " sub-steps, and the limit is " + ModelLimits.SUB_STEPS
                            + ". Check 'start' and the units of time.");
        }
        if (gap == 0) {
            return 0;
        }
        compare((int) steps, gap / steps, label);
        return (int) steps;
    }

    /** The first sign that gaps differ in their steps' number and length. Gaps of whole steps, as where rows are absent, give none. */
    Optional<String> unevenness() {
        return Optional.ofNullable(unevenness);
    }

    private void compare(int count, double length, String label) {
        if (firstCount == 0) {
            firstCount = count;
            firstLength = length;
        }
        countVaries |= count != firstCount;
        lengthVaries |= Math.abs(length - firstLength) > 2 * SLACK * longest;
        if (countVaries && lengthVaries && unevenness == null) {
            unevenness = "The sub-steps vary in number and length: the first gap takes " + firstCount + " of "
                    + NumberDisplay.format(firstLength) + ", and the one before " + label + " takes " + count + " of "
                    + NumberDisplay.format(length) + ".";
        }
    }
}
