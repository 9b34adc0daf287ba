package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.engine.Span;
import dev.mote.engine.simd.x86.Gather;
import dev.mote.engine.simd.x86.ParentSearch;
import dev.mote.engine.simd.x86.RunningShares;
import dev.mote.engine.simd.x86.TrueLanes;
import dev.mote.engine.simd.x86.VectorUnit;
import dev.mote.program.Layout;
import java.util.Arrays;

/** The fixed loops in machine code. */
final class MachineRoutines implements Routines {
    private final Gather gather;
    private final TrueLanes trueLanes;
    private final RunningShares runningShares;
    private final ParentSearch search;

    MachineRoutines(VectorUnit unit, Precision precision) {
        gather = new Gather(unit, precision);
        trueLanes = new TrueLanes(precision);
        runningShares = new RunningShares(unit, precision);
        search = new ParentSearch(unit, Span.STRATUM_BITS);
    }

    @Override
    public void gather(Reals target, int at, Reals source, int base, int[] indices, int count) {
        gather.run(target.segment(), at, source.segment(), base, indices, count);
    }

    /** The scale goes in the gap that a pool leaves before each slot. */
    @Override
    public void runningShares(Reals memory, int at, int count, double scale, int[] shares, int to) {
        memory.set(at - 1, scale);
        runningShares.run(memory.segment(), at, count, shares, to);
    }

    @Override
    public int[] beginAncestors() {
        return search.ancestors();
    }

    @Override
    public void findAncestors(Brood brood, Cursor parents, Strata strata) {
        int others = brood.lastParent - brood.firstParent;
        // The ends that count lie inside the offspring's tile, so their low 32 bits are all of them.
        search.layOut(
                (int) (parents.start - brood.origin),
                (int) parents.whole,
                (int) parents.fraction,
                parents.shares,
                parents.slot + brood.firstParent,
                others);
        search.search(
                strata.points().segment(),
                strata.firstPoint(),
                parents.tile * Layout.TILE + brood.firstParent,
                others,
                strata.point(brood.first),
                strata.point(brood.end - 1));
    }

    @Override
    public void finishAncestors(int count) {
        int[] ancestors = search.ancestors();
        Arrays.fill(ancestors, count, Loop.roundUp(count), ancestors[count - 1]);
    }

    @Override
    public int listTrue(Reals memory, int at, int count, int[] indices) {
        return trueLanes.run(memory.segment(), at, count, indices);
    }
}
