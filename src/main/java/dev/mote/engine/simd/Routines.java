package dev.mote.engine.simd;

import dev.mote.Precision;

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

    /** Finds the ancestors of a brood, which follows those done so far. It may spoil those of later offspring. */
    void findAncestors(Brood brood, Cursor parents, Strata strata);

    void finishAncestors(int count);

    /**
     * Some consecutive offspring whose parents lie in one tile.
     *
     * <p>It is changed in place, like the {@link Cursor} at the parents' tile, so that a tile allocates nothing. */
    final class Brood {
        /** Where the offspring's tile starts on the line. */
        long origin;

        int firstParent;
        int lastParent;
        int first;

        /** The offspring after the last. */
        int end;
    }
}
