package dev.mote.engine.simd;

import dev.mote.program.Layout;
import java.util.Arrays;

/**
 * The fixed loops in Java. Each parent marks the place where its offspring begin, with no branch on how many it has,
 * and a running maximum fills the places between.
 */
final class JavaRoutines implements Routines {
    private final Loop runningSum;
    private final Loop runningMaximum;
    private final int[] start = new int[1];
    private final int[] ancestors = new int[Layout.TILE];

    JavaRoutines(Vectors vectors) {
        runningSum = vectors.loop(Scan.SUM);
        runningMaximum = vectors.loop(Scan.MAXIMUM);
    }

    @Override
    public void gather(Reals target, int at, Reals source, int base, int[] indices, int count) {
        target.gather(at, source, base, indices, count);
    }

    @Override
    public void runningShares(Reals memory, int at, int count, double scale, int[] shares, int to) {
        memory.round(at, count, scale, shares, to);
        start[0] = to;
        runningSum.run(shares, start, count);
    }

    @Override
    public int[] beginAncestors() {
        Arrays.fill(ancestors, 0);
        return ancestors;
    }

    /** Where one parent's offspring end, the next one's begin. A parent with none is overwritten by the next. */
    @Override
    public void findAncestors(Brood brood, int[] shares, Strata strata) {
        ancestors[brood.first()] = brood.firstParent();
        for (int i = 0; i < brood.others(); i++) {
            ancestors[strata.pointsBelow((int) brood.span().position(shares[brood.slot() + i]))] = brood.firstParent() + 1 + i;
        }
    }

    @Override
    public void finishAncestors(int count) {
        start[0] = 0;
        runningMaximum.run(ancestors, start, Loop.roundUp(count));
    }

@Override public int listTrue(Reals memory, int at, int count, int[] indices) { return memory.listTrue(at, count, indices); }
}
