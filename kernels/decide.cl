// What a filter does at the start of a row, as ResamplingRequest defines it. It is not launched.
//
// Reads: the filter's record of the row before, and whether that row postponed its resampling.
//
// is_perplexity_below is generated from ResamplingCriterion.PERPLEXITY_BELOW.

#define DECISION_PARAMETERS int filters, __global const real *records, long first_record, real threshold, \
    int log_weight_column, int timing, __global int *postponed
#define DECISION_ARGUMENTS(filter) \
    records + first_record + (filter), filters, threshold, log_weight_column, timing, postponed + (filter)

// ResamplingRequest.Timing.
enum { AT_ONCE, POSTPONING, AS_POSTPONED };

enum { HALT, KEEP, RESAMPLE, POSTPONE };

// The record's fields are `filters` apart. With no column of log-weights, the threshold is for the ESS.
INLINE int decide(__global const real *record, int filters, real threshold, int log_weight_column, int timing,
                  __global const int *postponed) {
    real weight_sum = record[WEIGHT_SUM * filters];
    if (!(weight_sum > 0)) {
        return HALT;
    }
    bool is_due;
    if (timing == AS_POSTPONED) {
        is_due = *postponed;
    } else if (log_weight_column < 0) {
        is_due = weight_sum * weight_sum < threshold * record[SQUARED_SUM * filters];
    } else {
        __global const real *centre = record + (long) CENTRE(log_weight_column) * filters;
        is_perplexity_below(threshold, record[MAX_LOG_WEIGHT], weight_sum, centre[0], centre[filters], &is_due);
    }
    return !is_due ? KEEP : timing == POSTPONING ? POSTPONE : RESAMPLE;
}
