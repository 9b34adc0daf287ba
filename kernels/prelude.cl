// Opens every program. It reads and writes nothing, and is not launched.
//
// The host defines BITS, the width of a real (a 32-bit program holds no double); LENGTH, the members of a tile (a power
// of two from 64 to 1024); and GROUP, the work-items of a work-group (a power of two, at most LENGTH / 4).
// It defines FUSED in filter_rows, which takes the functions of other files without their kernels.
//
// A kernel's first parameter is the number of its launch's first work-group. KernelSignature rewrites the others, so that
// a pointer may lie anywhere in a buffer.
//
// No work-group waits on another. Work-item i takes the members i, i + GROUP, i + 2 GROUP... of its tile, so that
// accesses coalesce. No result depends on GROUP.

#pragma OPENCL FP_CONTRACT OFF

#if BITS == 64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
typedef double real;
typedef ulong word;
#define LARGEST DBL_MAX
#define as_real as_double
#define as_word as_ulong
#else
typedef float real;
typedef uint word;
#define LARGEST FLT_MAX
#define as_real as_float
#define as_word as_uint
#endif

#define TILE 1024
#define EACH (LENGTH / GROUP)
#define FAN (GROUP < 16 ? GROUP : 16)
#define PARTS (GROUP / FAN)
#define ITEM ((int) get_local_id(0))
#ifndef INLINE  // Oclgrind cannot run what inlining leaves behind, so its build options define this as "static".
#define INLINE static inline __attribute__((always_inline))
#endif
#define KERNEL __kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))

// A tile's record, as in WeightSummary. Each column has a centre, then an offset, then a variance.
#define MAX_LOG_WEIGHT 0
#define WEIGHT_SUM 1
#define SQUARED_SUM 2
#define CENTRE(column) (3 + 3 * (column))

// Marks a loop with independent iterations. A CPU runs a tile as one work-item, and vectorises the loop. A GPU unrolls
// it, which keeps the private arrays in registers.
#if GROUP == 1 && defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety) vectorize_width(16)")
#elif EACH <= 16
#define INDEPENDENT _Pragma("unroll")
#else
#define INDEPENDENT
#endif

// The parameters of the resampling generator.
#define RANDOM_PARAMETERS uint seed_low, uint seed_high, uint row, uint and_mask, uint or_mask
#define RANDOM_ARGUMENTS seed_low, seed_high, row, and_mask, or_mask
