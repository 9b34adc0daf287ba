// Stratified and systematic resampling, as ResamplingRequest defines them, in the filters where it is due.
//
// Reads:  the filter's previous record, its Spans if it has several tiles, and the tiles' CDFs.
// Writes: the ancestor of each offspring. The padding of a last tile gets valid ones too.
// Launch shape: one work-group for each tile of offspring of each filter. So all have about the same work, even when
//         one particle holds all the weight.
//
// strata_uniforms is generated from ResamplingRequest.UNIFORMS.

// Offspring whose parents lie in more tiles than this search for them one by one.
#define MAX_PARENT_TILES 8

typedef struct {
    Interval intervals[MAX_PARENT_TILES];
    uint uniforms[LENGTH + 1];
    int starts[LENGTH + 1];
    int marks[LENGTH + GROUP];
} ResampleMemory;

// How many of this tile's `count` points lie below a position, which is measured from its first stratum.
INLINE int points_below(long at, int count, __local const uint *uniforms) {
    int within = (int) clamp(at, 0L, (long) count << STRATUM_BITS);
    int stratum = within >> STRATUM_BITS;
    return stratum + (uniforms[stratum] < (within & ((1 << STRATUM_BITS) - 1)) ? 1 : 0);
}

// Each of some parents in one tile marks the place where its offspring begin. One with none marks a spare place.
INLINE void mark(__global const int *cdf, Interval interval, int low, int high, int first_parent, int count,
                 __local const uint *uniforms, __local int *starts, __local int *marks) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (ITEM == 0) {
        starts[low] = points_below(position(interval, low == 0 ? 0 : cdf[low - 1]), count, uniforms);
    }
    for (int i = low + ITEM; i <= high; i += GROUP) {
        starts[i + 1] = points_below(position(interval, cdf[i]), count, uniforms);
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int i = low + ITEM; i <= high; i += GROUP) {
        int start = starts[i];
        int childless = (starts[i + 1] - start - 1) >> 31;
        marks[start + (childless & (LENGTH + ITEM - start))] = first_parent + i;
    }
}

// Fills one tile of ancestors, which all lie from `first` to `last`. `spans` are the filter's.
INLINE void resample_tile(Tree tree, int tile, int first, int last, __global const Span *spans, __global int *ancestors,
                          bool systematic, int stream, RANDOM_PARAMETERS, __local ResampleMemory *memory) {
    __local uint *uniforms = memory->uniforms;
    __local int *marks = memory->marks;
    if (systematic) {
        uint u[4];
        strata_uniforms(0, stream, RANDOM_ARGUMENTS, &u[0], &u[1], &u[2], &u[3]);
        for (int i = ITEM; i < LENGTH; i += GROUP) {
            uniforms[i] = u[0];
        }
    } else {
        INDEPENDENT
        for (int k = 0; k < EACH / 4; k++) {
            int block = ITEM + k * GROUP;
            uint u[4];
            strata_uniforms(tile * (LENGTH / 4) + block, stream, RANDOM_ARGUMENTS, &u[0], &u[1], &u[2], &u[3]);
#pragma unroll
            for (int member = 0; member < 4; member++) {
                uniforms[block + member * (LENGTH / 4)] = u[member];
            }
        }
    }
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        marks[i] = 0;
    }
    if (ITEM == 0) {
        uniforms[LENGTH] = 0;
    }
    int count = members_of(tree, 0, tile);
    long origin = (long) tile * TILE << STRATUM_BITS;
    int parent_tiles = last / TILE - first / TILE + 1;
    for (int i = ITEM; i < min(parent_tiles, MAX_PARENT_TILES); i += GROUP) {
        Interval interval = tree.depth == 1 ? root_interval(tree) : spans[first / TILE + i].interval;
        interval.start -= origin;
        memory->intervals[i] = interval;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (parent_tiles > MAX_PARENT_TILES) {
        for (int i = ITEM; i < count; i += GROUP) {
            marks[i] = locate(tree, origin + ((long) i << STRATUM_BITS) + uniforms[i]);
        }
        parent_tiles = 0;
    }
    for (int i = 0; i < parent_tiles; i++) {
        int base = (first / TILE + i) * TILE;
        mark(cdf_of(tree, 0, base / TILE), memory->intervals[i], max(first - base, 0), min(last - base, TILE - 1), base,
             count, uniforms, memory->starts, marks);
    }
    // Ancestors are sorted, so a prefix maximum fills the places between the marks.
    scan(true, marks, memory->starts);
    for (int i = ITEM; i < LENGTH; i += GROUP) {
        ancestors[i] = marks[i];
    }
}

#ifndef FUSED
KERNEL void resample(int first_group, DECISION_PARAMETERS, __global const int *cdf, __global const long *level_table,
                     int depth, int tiles, __global const Span *all_spans, __global int *ancestors, int systematic,
                     RANDOM_PARAMETERS, int first_stream, int period) {
    __local ResampleMemory memory;
    __local int bounds[2];
    __local long levels[3 * MAX_LEVELS];
    __local int decision;
    int group = first_group + (int) get_group_id(0);
    int tile = group % tiles;
    Tree tree = {cdf, levels, depth, group / tiles};
    __global const Span *spans = all_spans + tree.filter * (tiles + 1);
    copy_levels(levels, level_table, depth);
    if (ITEM == 0) {
        decision = decide(DECISION_ARGUMENTS(tree.filter));
        bounds[0] = depth == 1 ? 0 : spans[tile].first_parent;
        bounds[1] = depth == 1 ? level_table[0] - 1 : spans[tile + 1].first_parent;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (decision == RESAMPLE) {
        resample_tile(tree, tile, bounds[0], bounds[1], spans, ancestors + group * LENGTH, systematic,
                      first_stream + tree.filter % period, RANDOM_ARGUMENTS, &memory);
    }
}
#endif
