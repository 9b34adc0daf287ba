// What the four kernels of multinomial and residual resampling share. Spacings, on the host, defines the schemes.
// It reads and writes nothing.
//
// In order, they are tally.cl, join.cl, count.cl and ancestors.cl. Only the first is built for a precision and a tile
// length, so the others take `length` as an argument, and the decision to resample from the filter's Draw. Their GROUP
// divides every length.

// One for each tile. The two sums are the tile's own until join.cl makes them those of the filter's earlier tiles.
typedef struct {
    Span span;
    long floors;
    long spacings;
} Tally;

// One for each filter.
typedef struct {
    Span line;
    int picks;
    int is_due;
} Draw;

// How many of one or more values, which never fall, are at most a limit.
INLINE int at_most(__global const int *values, int count, long limit) {
    int low = 0;
    for (int left = count; left > 1; left -= left / 2) {
        low += values[low + left / 2 - 1] <= limit ? left / 2 : 0;
    }
    return low + (values[low] <= limit ? 1 : 0);
}
