// The resampling line, on which the weights are laid end to end over N strata. Span, on the host, defines it.
//
// Reads: the prefix sums of the shares at every level. It writes nothing, and any work-item may call it alone.

#define STRATUM_BITS 20

// Four levels of 1024 hold more particles than an int can count.
#define MOST_LEVELS 4

// The stretch of the line that a tile covers. Its running shares map onto it exactly.
typedef struct {
    long start;
    long whole;
    long fraction;
} Span;

// One filter's tree. Each level has three entries in `levels`: its members, its first share, and a filter's shares.
typedef struct {
    __global const int *shares;
    __local const long *levels;
    int depth;
    int filter;
} Tree;

INLINE Span span_of(long start, long end, int total) {
    long divisor = max(total, 1);
    long whole = (end - start) / divisor;
    long rest = end - start - whole * divisor;
    Span span = {start, whole, ((rest << 32) + divisor - 1) / divisor};
    return span;
}

INLINE long position(Span span, long running_share) {
    return span.start + running_share * span.whole + ((running_share * span.fraction) >> 32);
}

INLINE int members_of(Tree tree, int level, int tile) {
    return min(TILE, (int) tree.levels[3 * level] - tile * TILE);
}

INLINE __global const int *shares_of(Tree tree, int level, int tile) {
    return tree.shares + tree.levels[3 * level + 1] + tree.filter * tree.levels[3 * level + 2] + tile * TILE;
}

// The span of a member of a tile, which is itself a tile of the level below.
INLINE Span descend(Tree tree, int level, int tile, Span span, int member) {
    __global const int *shares = shares_of(tree, level, tile);
    long start = position(span, member == 0 ? 0 : shares[member - 1]);
    int below = tile * TILE + member;
    int total = shares_of(tree, level - 1, below)[members_of(tree, level - 1, below) - 1];
    return span_of(start, position(span, shares[member]), total);
}

INLINE Span whole_line(Tree tree) {
    int top = tree.depth - 1;
    return span_of(0, tree.levels[0] << STRATUM_BITS, shares_of(tree, top, 0)[members_of(tree, top, 0) - 1]);
}

INLINE Span span_of_particles(Tree tree, int tile) {
    Span span = whole_line(tree);
    for (int level = tree.depth - 1; level > 0; level--) {
        int member = tile >> (10 * (level - 1));
        span = descend(tree, level, member / TILE, span, member % TILE);
    }
    return span;
}
