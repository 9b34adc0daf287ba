package dev.mote.engine.simd.x86;

/**
 * A place in one of a function's three arrays.
 *
 * @param array 0, 1 or 2
 * @param moves whether the loop's position is added
 */
record Address(int array, int bytes, boolean moves) {
    Address plus(int more) {
        return new Address(array, bytes + more, moves);
    }
}
