/* What the host hands to every kernel. Compiled as C and as OpenCL C, with the same layout.
 *
 * A kernel runs over outer_count x inner_count rows, with its lanes along the inner axis. Each
 * operand gives every row some columns; a stride of 0 shares them along that axis. */
#ifndef HORNER_KERNELS_INTERFACE_H
#define HORNER_KERNELS_INTERFACE_H

#ifdef __OPENCL_VERSION__
typedef uchar uint8_t;
typedef int int32_t;
typedef uint uint32_t;
typedef long int64_t;
typedef ulong uint64_t;
#else
#include <stdint.h>
#endif

enum {
    OPERAND_SLOTS = 8,
    INTEGER_SLOTS = 8,
    REAL_SLOTS = 12
};

/* Slots with one meaning in every kernel that has such a thing. A kernel numbers its own from the
 * FIRST_OWN_ ones on. */
enum {
    COEFFICIENTS,
    POINTS, /* or targets; absent where a grid stands in */
    STATUSES,
    FIRST_OWN_OPERAND
};
enum {
    MAP_OFFSET,
    MAP_SCALE,
    MAP_FLOOR, /* see bound_radius in running_bound.h */
    FIRST_OWN_REAL
};

/* The values of horner_row_status. */
enum {
    ROW_OK,
    ROW_NO_ROOT,
    ROW_OUT_OF_RANGE,
    ROW_INEXACT,
    ROW_NO_CONVERGENCE,
    ROW_OVERFLOW,
    ROW_INVALID
};

/* Element (outer, inner, column) is at offset + the sum of each index times its stride. */
typedef struct kernel_layout {
    int64_t offset, outer_stride, inner_stride, column_stride;
    int64_t element_size; /* in bytes; 0 for an absent operand */
} kernel_layout;

/* Reals travel as the bits of the kernel's precision, so an f32 program holds no double. */
typedef uint64_t real_bits;

/* Row (outer, inner) has index i = first + outer * outer_step + inner * inner_step, and the value
 * (base + i * width) / divisor, held within the ends. inner_step is 0 or 1. */
typedef struct kernel_grid {
    int64_t total; /* 0 for no grid */
    int64_t first, outer_step, inner_step;
    real_bits base, width, divisor, reciprocal, low, high;
} kernel_grid;

typedef struct kernel_arguments {
    int64_t outer_count, inner_count;
    int64_t degree;
    int64_t mapped;    /* whether MAP_OFFSET and MAP_SCALE apply */
    int64_t streaming; /* whether results are too large to be worth a place in the cache */
    int64_t integers[INTEGER_SLOTS];
    real_bits reals[REAL_SLOTS];
    kernel_grid grids[2]; /* the real and the imaginary part */
    kernel_layout layouts[OPERAND_SLOTS];
} kernel_arguments;

#endif
