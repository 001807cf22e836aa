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

/* The reals in the probe's buffer. The host writes the first four. */
enum {
    PROBE_A,
    PROBE_B,
    PROBE_C,
    PROBE_TINY,
    PROBE_PRODUCT_ERROR, /* of a b */
    PROBE_UNFUSED,       /* a b + c, rounded twice */
    PROBE_SUM_ERROR,     /* of a + tiny */
    PROBE_NEAREST,       /* a - tiny */
    PROBE_SUBNORMAL,     /* tiny b / 2 */
    PROBE_CUT_SHORT,     /* 0, until a launch finds that the device ended its loops early */
    PROBE_REALS
};

#endif
