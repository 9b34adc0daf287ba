// Copies or clears 32-bit words. Many runs of them share a launch, so that a block's new arrays are cleared at once, and its short
// results leave in one transfer.
//
// Reads:  `count` words of `from`, unless it clears.
// Writes: as many of `to`.
// Launch shape: one work-group for each `span` words.

KERNEL void copy_words(int first_group, long count, int span, int clears, __global const uint *from, __global uint *to) {
    long first = (long) (first_group + (int) get_group_id(0)) * span;
    int length = (int) min((long) span, count - first);
    for (int i = ITEM; i < length; i += GROUP) {
        to[first + i] = clears ? 0 : from[first + i];
    }
}
