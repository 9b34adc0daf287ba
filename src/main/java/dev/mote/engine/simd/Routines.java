package dev.mote.engine.simd;

import dev.mote.Precision;
import dev.mote.engine.Span;

/** The loops that are the same for every model, in a backend's form. One worker owns them. */
sealed interface Routines permits JavaRoutines, MachineRoutines {
    static Routines of(Backend backend, Precision precision) {
        return switch (backend) {
            case Vectors vectors -> new JavaRoutines(vectors);
            case MachineCode code -> new MachineRoutines(code.unit(), precision);
        };
    }

    /** As {@link Reals#gather}, for a multiple of {@link Loop#WIDEST} indices that never fall. */
    void gather(Reals target, int at, Reals source, int base, int[] indices, int count);

    /** As {@link Reals#listTrue}. */
int listTrue(Reals memory, int at, int count, int[] indices);

/** Scales a slot's weights, rounds each to a whole number, and stores their running sum. */
    void runningShares(Reals memory, int at, int count, double scale, int[] shares, int to);

    /** Begins a tile of offspring, and returns the array that will start with their ancestors. */
    int[] beginAncestors();

    /** Finds the ancestors of the offspring after those done so far. It may spoil those of later ones. */
    void findAncestors(Brood brood, int[] shares, Strata strata);

    void finishAncestors(int count);

    /**
     * Some consecutive offspring whose parents lie in one tile.
     *
     * @param span the parents' tile's, measured from the offspring's tile
     * @param slot where the first parent's running share is
     * @param others the parents after the first
     * @param end the offspring after the last
     */
    record Brood(Span span, int slot, int firstParent, int others, int first, int end) {}
}
