// What the kernels of weighted radix selection share. It reads and writes nothing, and is not launched.
//
// A pass finds one more digit of the key of each rank's value, from the highest: weigh_digits makes a histogram of the
// weights under each distinct prefix, and choose_digits finds each rank's bin. The host defines DIGIT_BITS and MAX_RANKS,
// and sorts the ranks, so their prefixes are sorted too.

#define DIGITS (1 << DIGIT_BITS)
#define SIGN ((word) 1 << (BITS - 1))
#define INFINITE ((SIGN - 1) >> MANTISSA_BITS << MANTISSA_BITS)
#define MANTISSA_BITS (BITS == 64 ? 52 : 23)

// How far one rank's search has come: the digits so far, and the rank among the values whose keys start with them.
typedef struct {
    ulong prefix;
    ulong rank;
} Search;

// An unsigned integer in the order of OrderedBits.
INLINE word key_of(real value) {
    word bits = as_word(value);
    word size = bits & ~SIGN;
    bits = size > INFINITE ? INFINITE | (word) 1 << (MANTISSA_BITS - 1) : size == 0 ? 0 : bits;
    return (bits & SIGN) != 0 ? ~bits : bits | SIGN;
}

INLINE real value_of(word key) {
    return as_real((key & SIGN) != 0 ? key & ~SIGN : ~key);
}

// Lists the distinct prefixes of the first searches, and returns their number. All work-items call it together.
INLINE int distinct_prefixes(__global const Search *searches, int count, int pass, __local word *prefixes,
                             __local int *found) {
    for (int i = ITEM; i < count; i += GROUP) {
        prefixes[i] = pass == 0 ? 0 : (word) searches[i].prefix;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (ITEM == 0) {
        int distinct = 1;
        for (int i = 1; i < count; i++) {
            if (prefixes[i] != prefixes[distinct - 1]) {
                prefixes[distinct++] = prefixes[i];
            }
        }
        *found = distinct;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    return *found;
}
