// One pass of a model over the particles: it gathers each from its ancestor, propagates it, and weights it.
//
// Reads:  the filter's previous record, the pass's uniforms, and each particle's ancestor or log-weight, and its
//         columns in `before`.
// Writes: each particle's log-weight, and its columns in `after`. A row's later passes work in place.
//         Also whether the filter was resampled, and in a row that postpones resampling, whether that is due.
// Launch shape: one work-group for each tile of each filter. The padding of a last tile is moved too, and never read.
//
// draw_noise and move are generated from the model. Four particles share each of the NOISE blocks of random words, so
// one work-item takes all four.

INLINE void step_tile(STEP_PARAMETERS) {
    bool resampled = opens_row && decision == RESAMPLE;
    real shift = opens_row ? last_max : 0;
    int first = first_slot + tile * LENGTH;

#if GROUP == 1
    // A CPU gathers slowly on its vector lanes, and keeps a tile in its cache. So there, the particles come in first.
    for (int column = 0; opens_row && column < COLUMNS_READ; column++) {
        for (int slot = first; slot < first + LENGTH; slot++) {
            after[column * stride + slot] = before[column * stride + (resampled ? first_slot + ancestors[slot] : slot)];
        }
    }
    for (int slot = first; resampled && slot < first + LENGTH; slot++) {
        log_weights[slot] = shift;
    }
    before = after;
    resampled = false;
#endif

#if GROUP == 1 && IS_SMALL
    INDEPENDENT
#endif
    for (int block = ITEM; block < LENGTH / 4; block += GROUP) {
        real noise[4 * NOISE + 1];
        draw_noise(uniforms, stream, tile * (LENGTH / 4) + block, noise);
#if GROUP == 1 && IS_SMALL
#pragma unroll
#else
#pragma unroll 1
#endif
        for (int member = 0; member < 4; member++) {
            int place = block + member * (LENGTH / 4);
            int slot = first + place;
            int source = resampled ? first_slot + ancestors[slot] : slot;
            real log_weight = resampled ? 0 : log_weights[slot] - shift;
            real columns[COLUMNS_READ + COLUMNS_WRITTEN + 1];
#pragma unroll
            for (int column = 0; column < COLUMNS_READ; column++) {
                columns[column] = before[column * stride + source];
            }
            log_weights[slot] = move(uniforms, stream, tile * TILE + place, log_weight, noise, columns);
#pragma unroll
            for (int column = 0; column < COLUMNS_WRITTEN; column++) {
                after[column * stride + slot] = columns[column];
            }
            // The next member's noise moves to the front: an index that varied would push the array out of registers.
#pragma unroll
            for (int i = 0; i < 4 * NOISE - 1; i++) {
                noise[i] = noise[i + 1];
            }
        }
    }
}

#ifndef FUSED
KERNEL void step_particles(int first_group, DECISION_PARAMETERS, int opens_row, int tiles,
                           __global const word *restrict all_uniforms, int uniform_spacing, int first_if_postponed,
                           __global int *resampled, __global const int *restrict ancestors,
                           __global real *restrict log_weights, __global const real *before, __global real *after,
                           long stride, int first_stream, int period) {
    __local int decision;
    __local real last_max;
    __local word copies[COPIED_UNIFORMS];
    int group = first_group + (int) get_group_id(0);
    int filter = group / tiles;
    if (ITEM == 0) {
        decision = decide(DECISION_ARGUMENTS(filter));
        last_max = records[first_record + filter];
        if (timing == POSTPONING && group % tiles == 0) {
            postponed[filter] = decision == POSTPONE;
        }
        if (opens_row && group % tiles == 0) {
            resampled[filter] = decision == RESAMPLE;
        }
    }
    // In the few passes whose uniforms depend on the decision, each work-item makes it. That spares all others a barrier.
    bool postpones = first_if_postponed >= 0 && decide(DECISION_ARGUMENTS(filter)) == POSTPONE;
    __global const word *given = all_uniforms + (postpones ? first_if_postponed : filter * uniform_spacing);
    UNIFORM_SPACE const word *uniforms = copy_uniforms(given, UNIFORMS, copies);
    barrier(CLK_LOCAL_MEM_FENCE);
    if (decision != HALT) {
        step_tile(uniforms, first_stream + filter % period, filter * tiles * LENGTH, group % tiles, opens_row, decision,
                  last_max, ancestors, log_weights, before, after, stride);
    }
}
#endif
