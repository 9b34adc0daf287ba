// Radix selection, 2 of 2: the next digit of each rank's value is the first at which the histogram's sum reaches the rank.
//
// Reads:  the histograms, and the Searches so far. `given` has each rank, and then its place in the result.
// Writes: the next Searches, zeros in the next pass's histograms, and in the last pass the selected values.
// Launch shape: one work-group for each rank of each column. GROUP divides DIGITS.

KERNEL void choose_digits(int first_group, int pass, int ranks, __global const ulong *given,
                          __global const Search *searches, __global Search *next_searches,
                          __global const ulong *histograms, __global ulong *next_histograms, __global real *selected,
                          long stride) {
    __local word prefixes[MAX_RANKS];
    __local int found;
    __local GroupSums shared;
    int group = first_group + (int) get_group_id(0);
    int column = group / ranks;
    int own = group % ranks;
    int distinct = distinct_prefixes(searches + column * ranks, own + 1, pass, prefixes, &found);
    ulong prefix = prefixes[distinct - 1];
    ulong rank = pass == 0 ? given[2 * own] : searches[group].rank;
    int first = ITEM * (DIGITS / GROUP);
    __global const ulong *histogram = histograms + (column * ranks + distinct - 1) * DIGITS;
    ulong sum = 0;
    for (int digit = first; digit < first + DIGITS / GROUP; digit++) {
        sum += histogram[digit];
        next_histograms[group * DIGITS + digit] = 0;
    }
    ulong total;
    sum = sum_before(sum, &total, &shared);
    for (int digit = first; digit < first + DIGITS / GROUP; digit++) {
        if (sum < rank && rank - sum <= histogram[digit]) {
            Search next = {prefix << DIGIT_BITS | digit, rank - sum};
            next_searches[group] = next;
            if (pass == BITS / DIGIT_BITS - 1) {
                selected[column * stride + given[2 * own + 1]] = value_of((word) next.prefix);
            }
        }
        sum += histogram[digit];
    }
}
