// Sums of 64-bit integers modulo 2^64, which are the same in any order. It is not launched.
//
// OpenCL 1.2 has only 32-bit atomics. So an addition is one for each half, and whichever makes the low half wrap adds the
// carry. The halves agree only after all additions, so nothing may read them before a barrier or the end of the launch.

#ifdef __ENDIAN_LITTLE__
#define LOW_HALF 0
#else
#define LOW_HALF 1
#endif

#define ADD_HALVES(space) \
    volatile space uint *halves = (volatile space uint *) sum; \
    uint low = (uint) amount; \
    uint high = (uint) (amount >> 32); \
    if (low != 0) { \
        high += atomic_add(halves + LOW_HALF, low) + low < low ? 1 : 0; \
    } \
    if (high != 0) { \
        atomic_add(halves + 1 - LOW_HALF, high); \
    }

INLINE void add_global(__global ulong *sum, ulong amount) {
    ADD_HALVES(__global)
}

INLINE void add_local(__local ulong *sum, ulong amount) {
#if GROUP == 1
    *sum += amount;
#else
    ADD_HALVES(__local)
#endif
}

// A work-group keeps the first `kept` bins of a histogram in local memory. All its work-items call the next two together.
INLINE void clear_bins(__local ulong *bins, int kept) {
    for (int i = ITEM; i < kept; i += GROUP) {
        bins[i] = 0;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
}

INLINE void flush_bins(__global ulong *histogram, __local const ulong *bins, int kept) {
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int i = ITEM; i < kept; i += GROUP) {
        add_global(histogram + i, bins[i]);
    }
}

INLINE void add_to_bin(__global ulong *histogram, __local ulong *bins, int kept, long bin, ulong amount) {
    if (bin < kept) {
        add_local(bins + bin, amount);
    } else {
        add_global(histogram + bin, amount);
    }
}

typedef struct {
    ulong items[GROUP];
    ulong parts[PARTS];
} GroupSums;

// Returns the sum of the earlier work-items' values, and gives that of all. They call it together, and it has three barriers.
INLINE ulong sum_before(ulong own, ulong *total, __local GroupSums *shared) {
#if GROUP == 1
    *total = own;
    return 0;
#else
    barrier(CLK_LOCAL_MEM_FENCE);
    shared->items[ITEM] = own;
    barrier(CLK_LOCAL_MEM_FENCE);
    if (ITEM < PARTS) {
        ulong sum = 0;
        for (int k = 0; k < FAN; k++) {
            ulong item = shared->items[ITEM * FAN + k];
            shared->items[ITEM * FAN + k] = sum;
            sum += item;
        }
        shared->parts[ITEM] = sum;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    ulong before = shared->items[ITEM];
    ulong all = 0;
    for (int part = 0; part < PARTS; part++) {
        before += part < ITEM / FAN ? shared->parts[part] : 0;
        all += shared->parts[part];
    }
    *total = all;
    return before;
#endif
}

// Adds every work-item's value to one sum. They call it together.
INLINE void add_from_group(__global ulong *sum, ulong own, __local GroupSums *shared) {
    ulong total;
    sum_before(own, &total, shared);
    if (ITEM == 0) {
        add_global(sum, total);
    }
}
