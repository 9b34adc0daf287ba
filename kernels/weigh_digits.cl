// Radix selection, 1 of 2: the weight of each next digit, among the values whose keys start with a rank's prefix.
//
// Reads:  the column's Searches and values, and the cumulative weights of the values that match.
// Writes: it adds to a histogram for each distinct prefix of each column. They start as zeros.
// Launch shape: one work-group for each of the `runs` of `span` values of each column.

// There are more distinct prefixes than this mostly in the last passes, where few values match any.
#define LOCAL_HISTOGRAMS 8

KERNEL void weigh_digits(int first_group, int pass, int ranks, int count, int runs, int span,
                         __global const real *columns, long stride, __global const ulong *cumulative,
                         __global const Search *searches, __global ulong *all_histograms) {
    __local ulong bins[LOCAL_HISTOGRAMS * DIGITS];
    __local word prefixes[MAX_RANKS];
    __local int found;
    int group = first_group + (int) get_group_id(0);
    int column = group / runs;
    int first = group % runs * span;
    __global const real *values = columns + column * stride + first;
    __global ulong *histograms = all_histograms + column * ranks * DIGITS;
    int distinct = distinct_prefixes(searches + column * ranks, ranks, pass, prefixes, &found);
    int kept = min(distinct, LOCAL_HISTOGRAMS) * DIGITS;
    clear_bins(bins, kept);

    // Neighbours often share a bin, above all in the first pass. A work-item adds a run of them at once.
    int bin = 0;
    ulong weight = 0;
    for (int i = ITEM; i < min(span, count - first); i += GROUP) {
        word digits = key_of(values[i]) >> (BITS - DIGIT_BITS * (pass + 1));
        word prefix = digits >> DIGIT_BITS;
        int low = 0;
        for (int left = distinct; left > 1; left -= left / 2) {
            low += prefixes[low + left / 2] <= prefix ? left / 2 : 0;
        }
        if (prefixes[low] == prefix) {
            int own = low * DIGITS + (int) (digits & (DIGITS - 1));
            if (own != bin) {
                add_to_bin(histograms, bins, kept, bin, weight);
                bin = own;
                weight = 0;
            }
            weight += cumulative[first + i + 1] - cumulative[first + i];
        }
    }
    add_to_bin(histograms, bins, kept, bin, weight);
    flush_bins(histograms, bins, kept);
}
