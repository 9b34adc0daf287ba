package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.engine.Span;
import dev.mote.engine.simd.x86.Gather;
import dev.mote.engine.simd.x86.ParentSearch;
import dev.mote.engine.simd.x86.RunningShares;
import dev.mote.engine.simd.x86.TrueLanes;
import dev.mote.engine.simd.x86.VectorUnit;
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
    public void findAncestors(Brood brood, int[] shares, Strata strata) {
        Span span = brood.span();
        // The last end that counts lies inside the offspring's tile, so the low 32 bits are all of it.
        search.layOut((int) span.start(), (int) span.whole(), (int) span.fraction(), shares, brood.slot(), brood.others());
        search.search(strata.points().segment(), strata.firstPoint(), brood.firstParent(), brood.others(), strata.point(brood.first()), strata.point(brood.end() - 1));
    }

    @Override
    public void finishAncestors(int count) {
        int[] ancestors = search.ancestors();
        Arrays.fill(ancestors, count, Loop.roundUp(count), ancestors[count - 1]);
    }

@Override public int listTrue(Reals memory, int at, int count, int[] indices) { return trueLanes.run(memory.segment(), at, count, indices); }
}
