// Stratified and systematic resampling, in the filters where it is due.
//
// Reads:  the filter's record of the row before, and the prefix sums of the shares at every level.
// Writes: the ancestor of each offspring. The padding of a last tile gets valid ones too.
// Launch shape: one work-group for each tile of offspring of each filter. So all have about the same work, even when
//         one particle holds all the weight.
//
// The weights are laid end to end over N strata, each 2^20 long, and offspring j descends from the particle that covers
// the point j 2^20 + u. strata_uniforms is generated from the generator's program.

// Offspring whose parents lie in more tiles than this search for them one by one.
#define MOST_PARENT_TILES 8

// The particle that covers a point, by a binary search at each level.
INLINE int locate(Tree tree, long point) {
    Span span = whole_line(tree);
    int tile = 0;
    for (int level = tree.depth - 1; level >= 0; level--) {
        __global const int *shares = shares_of(tree, level, tile);
        int member = 0;
        for (int left = members_of(tree, level, tile); left > 1; left -= left / 2) {
            member += position(span, shares[member + left / 2 - 1]) <= point ? left / 2 : 0;
        }
        if (level > 0) {
            span = descend(tree, level, tile, span, member);
        }
        tile = tile * TILE + member;
    }
    return tile;
}

// How many of this tile's `count` points lie below a position, which is measured from its first stratum.
INLINE int points_below(long at, int count, __local const uint *uniforms) {
    int within = (int) clamp(at, 0L, (long) count << STRATUM_BITS);
    int stratum = within >> STRATUM_BITS;
    return stratum + (uniforms[stratum] < (within & ((1 << STRATUM_BITS) - 1)) ? 1 : 0);
}

// Each of some parents in one tile marks the place where its offspring begin. One with none marks a spare place.
INLINE void mark(__global const int *shares, Span span, int low, int high, int first_parent, int count,
                 __local const uint *uniforms, __local int *begins, __local int *marks) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (ITEM == 0) {
        begins[low] = points_below(position(span, low == 0 ? 0 : shares[low - 1]), count, uniforms);
    }
    for (int i = low + ITEM; i <= high; i += GROUP) {
        begins[i + 1] = points_below(position(span, shares[i]), count, uniforms);
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int i = low + ITEM; i <= high; i += GROUP) {
        int begin = begins[i];
        int childless = (begins[i + 1] - begin - 1) >> 31;
        marks[begin + (childless & (LENGTH + ITEM - begin))] = first_parent + i;
    }
}

KERNEL void resample(int first_group, int filters, __global const real *records, long first_record, real ess_below,
                     __global const int *shares, __global const long *level_table, int depth, int tiles,
                     __global int *ancestors, int systematic, uint seed_low, uint seed_high, uint row, uint keep,
                     uint force, int first_stream, int period) {
    __local uint uniforms[LENGTH + 1];
    __local int begins[LENGTH + 1];
    __local int marks[LENGTH + GROUP];
    __local Span spans[MOST_PARENT_TILES];
    __local int outermost[2];
    __local long levels[3 * MOST_LEVELS];
    __local int decision;
    int group = first_group + (int) get_group_id(0);
    int tile = group % tiles;
    Tree tree = {shares, levels, depth, group / tiles};
    for (int i = ITEM; i < 3 * depth; i += GROUP) {
        levels[i] = level_table[i];
    }
    if (ITEM == 0) {
        decision = decide(records + first_record + tree.filter, filters, ess_below);
        uniforms[LENGTH] = 0;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (decision != RESAMPLE) {
        return;
    }

    int stream = first_stream + tree.filter % period;
    if (systematic) {
        uint u[4];
        strata_uniforms(0, stream, seed_low, seed_high, row, keep, force, &u[0], &u[1], &u[2], &u[3]);
        for (int i = ITEM; i < LENGTH; i += GROUP) {
            uniforms[i] = u[0];
        }
    } else {
        INDEPENDENT
        for (int k = 0; k < EACH / 4; k++) {
            int quad = ITEM + k * GROUP;
            uint u[4];
            strata_uniforms(tile * (LENGTH / 4) + quad, stream, seed_low, seed_high, row, keep, force, &u[0],
                            &u[1], &u[2], &u[3]);
#pragma unroll
            for (int member = 0; member < 4; member++) {
                uniforms[quad + member * (LENGTH / 4)] = u[member];
            }
        }
    }
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        marks[i] = 0;
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    int count = members_of(tree, 0, tile);
    long origin = (long) tile * TILE << STRATUM_BITS;
    for (int end = ITEM; end < 2; end += GROUP) {
        int stratum = end * (count - 1);
        outermost[end] = locate(tree, origin + ((long) stratum << STRATUM_BITS) + uniforms[stratum]);
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    int first = outermost[0];
    int last = outermost[1];
    int parent_tiles = last / TILE - first / TILE + 1;
    if (parent_tiles > MOST_PARENT_TILES) {
        for (int i = ITEM; i < count; i += GROUP) {
            marks[i] = locate(tree, origin + ((long) i << STRATUM_BITS) + uniforms[i]);
        }
        parent_tiles = 0;
    }
    for (int i = ITEM; i < parent_tiles; i += GROUP) {
        Span span = span_of_particles(tree, first / TILE + i);
        span.start -= origin;
        spans[i] = span;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int i = 0; i < parent_tiles; i++) {
        int base = (first / TILE + i) * TILE;
        mark(shares_of(tree, 0, base / TILE), spans[i], max(first - base, 0), min(last - base, TILE - 1), base, count,
             uniforms, begins, marks);
    }
    // Ancestors never fall, so a running maximum fills the places between the marks.
    scan(true, marks, begins);
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        ancestors[group * LENGTH + i] = marks[i];
    }
}
