/* What the host hands to entry.h beside the kernel_arguments. Compiled as C and as OpenCL C. */
#ifndef HORNER_KERNELS_OPENCL_INTERFACE_H
#define HORNER_KERNELS_OPENCL_INTERFACE_H

#include "kernels/interface.h"

/* A tile is CHAINS * CHAIN_STEP neighbouring rows. `tile_items` neighbouring work-items share it,
 * with their chains interleaved, so that they read neighbouring addresses together. Counts have 32
 * bits because GPUs divide wider numbers slowly. */
typedef struct launch_shape {
    int64_t offsets[OPERAND_SLOTS]; /* in bytes, from each buffer to element (0, 0, 0) */
    uint32_t tiles;                 /* 0 asks for the probe */
    uint32_t inner_tiles;           /* tiles along the inner axis */
    uint32_t tile_items;
    uint32_t tiles_an_item;
} launch_shape;

/* The probe's checks. Each has operands a, b and c of its own in memory, so that a compiler cannot
 * share a product between two: some fuse a product with a sum only if it has no other use. */
enum {
    CHECK_PRODUCT_ERROR,      /* of a b */
    CHECK_UNFUSED_SUM,        /* a b + c, rounded twice */
    CHECK_UNFUSED_DIFFERENCE, /* c - a b, rounded twice */
    CHECK_SUM_ERROR,          /* of a + b */
    CHECK_NEAREST,            /* a - b */
    CHECK_SUBNORMAL,          /* a b c */
    CHECK_COUNT
};

/* The reals in the probe's buffer. Check k finds its operands from k * PROBE_OPERANDS on. */
enum {
    PROBE_OPERANDS = 3,
    PROBE_RESULTS = CHECK_COUNT * PROBE_OPERANDS,
    /* 0, until a launch finds that the device ended its loops early. */
    PROBE_CUT_SHORT = PROBE_RESULTS + CHECK_COUNT,
    PROBE_REALS
};

/* The operands of copy_rows.h, and its integers. */
enum {
    LISTED_ROWS, /* int64_t: outer * LINE_LENGTH + inner, in SPREAD_ROWS */
    SPREAD_ROWS,
    PACKED_ROWS
};

enum {
    LINE_LENGTH,
    SCATTERS /* 1 to copy from PACKED_ROWS to SPREAD_ROWS; 0 for the other way */
};

#endif
