// The cumulative weights of a batch, one filter's after another's, as Cloud.cumulativeWeights defines them.
//
// Reads:  each filter's record, the tiles' CDFs at every level, and the Spans of a tree of two levels.
// Writes: a 0, and then the end of the interval of each of the first `slots` slots.
// Launch shape: one work-group for each tile of each filter.

KERNEL void cumulative_weights(int first_group, int filters, __global const real *records, __global const int *cdf,
                               __global const long *level_table, int depth, int tiles, int length,
                               __global const Span *spans, int slots, __global long *cumulative) {
    __local long levels[3 * MAX_LEVELS];
    __local Interval own;
    int group = first_group + (int) get_group_id(0);
    int tile = group % tiles;
    Tree tree = {cdf, levels, depth, group / tiles};
    bool is_alive = records[WEIGHT_SUM * filters + tree.filter] > 0;
    copy_levels(levels, level_table, depth);
    barrier(CLK_LOCAL_MEM_FENCE);
    if (ITEM == 0) {
        own = depth == 2 ? spans[group + tree.filter].interval : leaf_interval(tree, tile);
        if (group == 0) {
            cumulative[0] = 0;
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    Interval interval = own;
    long particles = levels[0];
    __global const int *tile_cdf = cdf_of(tree, 0, tile);
    for (int i = ITEM; i < min(length, slots - group * length); i += GROUP) {
        long end = is_alive ? position(interval, tile_cdf[i]) : min(tile * TILE + i + 1L, particles) << STRATUM_BITS;
        cumulative[1 + group * length + i] = (tree.filter * particles << STRATUM_BITS) + end;
    }
}
