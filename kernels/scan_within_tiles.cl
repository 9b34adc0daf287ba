// Multinomial and residual resampling, 1 of 4. draw_spacings is generated from Spacings.GENERATOR.
//
// Reads:  the filter's previous record, and the tiles' CDFs at every level.
// Writes: whether each filter is due. Where it is: the TileSums, and the prefix sums within each tile of the particles'
//         floors and of the draws' spacings.
// Launch shape: one work-group for each tile of each filter.

KERNEL void scan_within_tiles(int first_group, DECISION_PARAMETERS, __global const int *cdf,
                              __global const long *level_table, int depth, int tiles, __global int *floors,
                              __global int *spacing_sums, __global TileSums *tile_sums, __global Draws *draws,
                              int has_floors, RANDOM_PARAMETERS, int first_stream, int period) {
    __local int prefix[LENGTH];
    __local int totals[GROUP];
    __local long levels[3 * MAX_LEVELS];
    __local Interval own;
    __local int decision;
    int group = first_group + (int) get_group_id(0);
    int tile = group % tiles;
    Tree tree = {cdf, levels, depth, group / tiles};
    copy_levels(levels, level_table, depth);
    if (ITEM == 0) {
        decision = decide(DECISION_ARGUMENTS(tree.filter));
        if (tile == 0) {
            draws[tree.filter].is_due = decision == RESAMPLE;
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (decision != RESAMPLE) {
        return;
    }

    if (ITEM == 0) {
        own = leaf_interval(tree, tile);
    }
    int stream = first_stream + tree.filter % period;
    INDEPENDENT
    for (int k = 0; k < EACH / 4; k++) {
        int block = ITEM + k * GROUP;
        uint e[4];
        draw_spacings(tile * (LENGTH / 4) + block, stream, RANDOM_ARGUMENTS, &e[0], &e[1], &e[2], &e[3]);
#pragma unroll
        for (int member = 0; member < 4; member++) {
            prefix[block + member * (LENGTH / 4)] = e[member];
        }
    }
    scan(false, prefix, totals);
    Interval interval = own;
    __global const int *tile_cdf = cdf_of(tree, 0, tile);
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        spacing_sums[group * LENGTH + i] = prefix[i];
        if (i == LENGTH - 1) {
            tile_sums[group].spacings = prefix[i];
        }
        long length = position(interval, tile_cdf[i]) - position(interval, i == 0 ? 0 : tile_cdf[i - 1]);
        prefix[i] = has_floors ? (int) (length >> STRATUM_BITS) : 0;
    }
    scan(false, prefix, totals);
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        floors[group * LENGTH + i] = prefix[i];
    }
    if (ITEM == 0) {
        tile_sums[group].interval = interval;
        tile_sums[group].floors = prefix[LENGTH - 1];
    }
}
