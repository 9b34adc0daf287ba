// Takes filters of one tile through many rows in one launch. Each row has the stages of resample.cl, step.cl and weigh.cl.
//
// Reads:  a script that FusedRows writes, and each filter's record of the row before the first.
// Writes: what those three kernels would, with a record for each row.
// Launch shape: one work-group for each filter.
//
// The script opens with the number of rows. A row is its ROW_WORDS and then its passes. A pass is its PASS_WORDS and then
// its uniforms. any_step is generated, and calls one of the model's copies of step_tile.

enum {
    GENERATION, PREVIOUS_RECORD, OWN_RECORD, THRESHOLD, LOG_WEIGHT_COLUMN, TIMING, SYSTEMATIC, RANDOM,
    MOMENTS = RANDOM + 5, PASSES, ROW_WORDS
};
enum { STEP, UNIFORM_COUNT, SETTINGS, SETTINGS_IF_POSTPONED, PASS_WORDS };

KERNEL void filter_rows(int first_group, __global const word *script, int filters, __global real *records,
                        __global int *postponed, __global int *resampled, __global const long *level_table,
                        __global int *cdf, __global int *ancestors, __global real *log_weights, __global real *even,
                        __global real *odd, long stride, int first_stream, int period) {
    __local long levels[3 * MAX_LEVELS];
    __local ResampleMemory resampling;
    __local WeighMemory weighing;
    __local word copies[COPIED_UNIFORMS];
    int filter = first_group + (int) get_group_id(0);
    int stream = first_stream + filter % period;
    int slot = filter * LENGTH;
    Tree tree = {cdf, levels, 1, filter};
    copy_levels(levels, level_table, 1);
    __global const word *next = script + 1;
    for (int left = script[0]; left > 0; left--) {
        barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
        __global const word *row = next;
        __global const real *previous = records + row[PREVIOUS_RECORD] + filter;
        __global real *after = row[GENERATION] == 0 ? even : odd;
        int decision = decide(previous, filters, as_real(row[THRESHOLD]), (int) row[LOG_WEIGHT_COLUMN], row[TIMING],
                              postponed + filter);
        if (ITEM == 0 && row[TIMING] == POSTPONING) {
            postponed[filter] = decision == POSTPONE;
        }
        if (ITEM == 0) {
            resampled[filter] = decision == RESAMPLE;
        }
        real last_max = previous[MAX_LOG_WEIGHT];
        int count = members_of(tree, 0, 0);
        if (decision == RESAMPLE) {
            __global const word *random = row + RANDOM;
            resample_tile(tree, 0, 0, count - 1, 0, ancestors + slot, row[SYSTEMATIC], stream, random[0], random[1],
                          random[2], random[3], random[4], &resampling);
        }
        next += ROW_WORDS;
        for (int pass = 0; pass < (int) row[PASSES]; pass++) {
            int uniform_count = next[UNIFORM_COUNT];
            int settings = next[SETTINGS];
            int setting = decision == POSTPONE && next[SETTINGS_IF_POSTPONED] ? settings : settings > 1 ? filter : 0;
            __global const word *given = next + PASS_WORDS + setting * uniform_count;
            UNIFORM_SPACE const word *uniforms = copy_uniforms(given, uniform_count, copies);
            barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
            if (decision != HALT) {
                __global const real *before = pass > 0 ? after : row[GENERATION] == 0 ? odd : even;
                any_step(next[STEP], uniforms, stream, slot, 0, pass == 0, decision, last_max, ancestors, log_weights,
                         before, after, stride);
            }
            next += PASS_WORDS + (settings + next[SETTINGS_IF_POSTPONED]) * uniform_count;
            barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
        }
        weigh_tile(count, log_weights + slot, after + slot, stride, cdf + slot, records + row[OWN_RECORD] + filter,
                   filters, row[MOMENTS], &weighing);
    }
}
