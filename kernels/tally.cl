// Multinomial and residual resampling, 1 of 4: the floors and the spacings of each tile.
//
// Reads:  the filter's record of the row before, and the prefix sums of the shares at every level.
// Writes: whether each filter is due. Where it is: each tile's Tally, and the prefix sums within the tile of the
//         particles' floors and of the picks' spacings.
// Launch shape: one work-group for each tile of each filter.
//
// draw_spacings is generated from the program that the other engines run.

KERNEL void tally(int first_group, int filters, __global const real *records, long first_record, real ess_below,
                  __global const int *shares, __global const long *level_table, int depth, int tiles,
                  __global int *floors, __global int *sums, __global Tally *tallies, __global Draw *draws,
                  int has_floors, uint seed_low, uint seed_high, uint row, uint keep, uint force,
                  int first_stream, int period) {
    __local int running[LENGTH];
    __local int totals[GROUP];
    __local long levels[3 * MOST_LEVELS];
    __local Span own;
    __local int decision;
    int group = first_group + (int) get_group_id(0);
    int tile = group % tiles;
    Tree tree = {shares, levels, depth, group / tiles};
    for (int i = ITEM; i < 3 * depth; i += GROUP) {
        levels[i] = level_table[i];
    }
    if (ITEM == 0) {
        decision = decide(records + first_record + tree.filter, filters, ess_below);
        if (tile == 0) {
            draws[tree.filter].is_due = decision == RESAMPLE;
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (decision != RESAMPLE) {
        return;
    }

    if (ITEM == 0) {
        own = span_of_particles(tree, tile);
    }
    int stream = first_stream + tree.filter % period;
    INDEPENDENT
    for (int k = 0; k < EACH / 4; k++) {
        int quad = ITEM + k * GROUP;
        uint spacings[4];
        draw_spacings(tile * (LENGTH / 4) + quad, stream, seed_low, seed_high, row, keep, force, &spacings[0],
                      &spacings[1], &spacings[2], &spacings[3]);
#pragma unroll
        for (int member = 0; member < 4; member++) {
            running[quad + member * (LENGTH / 4)] = spacings[member];
        }
    }
    scan(false, running, totals);
    Span span = own;
    __global const int *own_shares = shares_of(tree, 0, tile);
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        sums[group * LENGTH + i] = running[i];
        if (i == LENGTH - 1) {
            tallies[group].spacings = running[i];
        }
        long length = position(span, own_shares[i]) - position(span, i == 0 ? 0 : own_shares[i - 1]);
        running[i] = has_floors ? (int) (length >> STRATUM_BITS) : 0;
    }
    scan(false, running, totals);
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        floors[group * LENGTH + i] = running[i];
    }
    if (ITEM == 0) {
        tallies[group].span = span;
        tallies[group].floors = running[LENGTH - 1];
    }
}
