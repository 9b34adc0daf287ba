package dev.mote.engine.simd;

/** One part of a plan, before a {@link Backend} has made it runnable. */
sealed interface Draft permits Draft.Sweep, Single, Export, PackedLoop {
    /**
     * A segment's loop.
     *
     * @param offsets the operands', and then the results'
     * @param lanes how many it runs over, or 0 for those of the run
     * @param outlook the lane from which it asks for the {@link Outlook}, or −1
     */
    record Sweep(Segment segment, int[] offsets, int lanes, int outlook) implements Draft {
        int resultOffset(int result) {
            return offsets[segment.operands().size() + result];
        }
    }
}
