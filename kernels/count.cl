// Multinomial and residual resampling, 3 of 4: the offspring up to and including each particle.
//
// Reads:  the filter's Draw and Tallies, and the prefix sums within each tile of the shares, floors and spacings.
// Writes: the counts, in place of the floors. The padding of a last tile gets N.
// Launch shape: one work-group for each tile of particles of each filter. Each particle takes one search, however many
//         offspring it has.

// Maps a particle's end, less a stratum for each floor so far, onto the picks' line.
INLINE long reach_of(Span line, long end, long floors) {
    long rest = end - (floors << STRATUM_BITS);
    long start = position(line, rest >> STRATUM_BITS);
    long length = position(line, (rest >> STRATUM_BITS) + 1) - start;
    return start + ((length * (rest & ((1 << STRATUM_BITS) - 1))) >> STRATUM_BITS);
}

// The last of some tiles of picks that starts within a reach.
INLINE int tile_of_picks(__global const Tally *tallies, int first, int count, long reach) {
    int tile = first;
    for (int left = count; left > 1; left -= left / 2) {
        tile += tallies[tile + left / 2].spacings <= reach ? left / 2 : 0;
    }
    return tile;
}

KERNEL void count_offspring(int first_group, int tiles, int length, __global const int *shares,
                            __global const int *sums, __global const Tally *all_tallies, __global const Draw *draws,
                            __global int *counts) {
    __local int outermost[2];
    int group = first_group + (int) get_group_id(0);
    int filter = group / tiles;
    Draw draw = draws[filter];
    if (!draw.is_due) {
        return;
    }
    __global const Tally *tallies = all_tallies + filter * tiles;
    Tally own = all_tallies[group];
    for (int end = ITEM; end < 2; end += GROUP) {
        int slot = group * length + end * (length - 1);
        long reach = reach_of(draw.line, position(own.span, shares[slot]), own.floors + counts[slot]);
        outermost[end] = tile_of_picks(tallies, 0, tiles, reach);
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    for (int done = 0; done < length; done += GROUP) {
        int slot = group * length + done + ITEM;
        long floors = own.floors + counts[slot];
        long reach = reach_of(draw.line, position(own.span, shares[slot]), floors);
        int tile = tile_of_picks(tallies, outermost[0], outermost[1] - outermost[0] + 1, reach);
        int within = at_most(sums + (filter * tiles + tile) * length, length, reach - tallies[tile].spacings);
        counts[slot] = (int) floors + min(tile * TILE + within, draw.picks);
    }
}
