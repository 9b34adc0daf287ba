// Multinomial and residual resampling, 2 of 4: the sums over a filter's tiles.
//
// Reads:  each tile's Tally, and the prefix sum of the spacings at the last pick.
// Writes: in each Tally, the sums of the earlier tiles; and the filter's number of picks, and their line.
// Launch shape: one work-group for each filter. Each work-item takes a run of tiles.
//
// draw_spacings is generated from the program that the other engines run. The host defines CLOSING_QUAD.

KERNEL void join_tallies(int first_group, int particles, int tiles, int length, __global const int *sums,
                         __global Tally *all_tallies, __global Draw *draws, uint seed_low, uint seed_high, uint row,
                         uint keep, uint force, int first_stream, int period) {
    __local long run_floors[GROUP];
    __local long run_spacings[GROUP];
    __local int picks;
    int filter = first_group + (int) get_group_id(0);
    if (!draws[filter].is_due) {
        return;
    }
    __global Tally *tallies = all_tallies + filter * tiles;
    int run = (tiles + GROUP - 1) / GROUP;
    int end = min(tiles, (ITEM + 1) * run);
    long floors = 0;
    long spacings = 0;
    for (int tile = ITEM * run; tile < end; tile++) {
        floors += tallies[tile].floors;
        spacings += tallies[tile].spacings;
    }
    run_floors[ITEM] = floors;
    run_spacings[ITEM] = spacings;
    barrier(CLK_LOCAL_MEM_FENCE);
    if (ITEM == 0) {
        int runs = (tiles + run - 1) / run;
        for (int i = 1; i < runs; i++) {
            run_floors[i] += run_floors[i - 1];
            run_spacings[i] += run_spacings[i - 1];
        }
        picks = particles - (int) run_floors[runs - 1];
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    floors = ITEM == 0 ? 0 : run_floors[ITEM - 1];
    spacings = ITEM == 0 ? 0 : run_spacings[ITEM - 1];
    for (int tile = ITEM * run; tile < end; tile++) {
        long own_floors = tallies[tile].floors;
        long own_spacings = tallies[tile].spacings;
        tallies[tile].floors = floors;
        tallies[tile].spacings = spacings;
        floors += own_floors;
        spacings += own_spacings;
    }

    // The work-item that has the last pick's tile closes the line.
    int last = max(picks - 1, 0);
    if (ITEM == last / TILE / run) {
        uint closing[4];
        draw_spacings(CLOSING_QUAD, first_stream + filter % period, seed_low, seed_high, row, keep, force,
                      &closing[0], &closing[1], &closing[2], &closing[3]);
        long last_pick = picks == 0 ? 0 : tallies[last / TILE].spacings + sums[filter * tiles * length + last];
        draws[filter].line = span_of(0, last_pick + closing[0], picks);
        draws[filter].picks = picks;
    }
}
