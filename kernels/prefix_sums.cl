// Inclusive prefix sums of columns of 64-bit integers, in two launches. The first finds the total of each run of `span`
// values, and the second, with `scans` set, scans each run from the totals of those before it.
//
// Reads:  the values, and in the second launch the totals.
// Writes: the totals, or in the second launch the values.
// Launch shape: one work-group for each of the `runs` of each column. `span` is a multiple of LENGTH.

KERNEL void prefix_sums(int first_group, int scans, int count, int runs, int span, __global ulong *columns,
                        __global ulong *totals) {
    __local ulong tile[LENGTH];
    __local GroupSums shared;
    int group = first_group + (int) get_group_id(0);
    int run = group % runs;
    __global ulong *values = columns + (long) (group / runs) * count + (long) run * span;
    int length = min(span, count - run * span);
    __global const ulong *terms = scans ? totals + group - run : values;
    ulong own = 0;
    for (int i = ITEM; i < (scans ? run : length); i += GROUP) {
        own += terms[i];
    }
    ulong carry;
    sum_before(own, &carry, &shared);
    if (!scans && ITEM == 0) {
        totals[group] = carry;
    }
    for (int done = 0; done < (scans ? length : 0); done += LENGTH) {
        for (int i = ITEM; i < LENGTH; i += GROUP) {
            tile[i] = done + i < length ? values[done + i] : 0;
        }
        barrier(CLK_LOCAL_MEM_FENCE);
        ulong sum = 0;
        for (int k = 0; k < EACH; k++) {
            sum += tile[ITEM * EACH + k];
        }
        ulong total;
        sum = carry + sum_before(sum, &total, &shared);
        carry += total;
        for (int k = 0; k < EACH; k++) {
            sum += tile[ITEM * EACH + k];
            tile[ITEM * EACH + k] = sum;
        }
        barrier(CLK_LOCAL_MEM_FENCE);
        for (int i = ITEM; i < min(LENGTH, length - done); i += GROUP) {
            values[done + i] = tile[i];
        }
    }
}
